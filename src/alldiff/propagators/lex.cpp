#include "alldiff/propagators/post.hpp"

namespace alldiff::engine {
namespace {

/// Only the first place where left may be smaller can be narrowed: to "at most", or to "less" if
/// the places after it cannot be in order (Frisch et al. 2002).
class LexOrder final : public Propagator {
 public:
  LexOrder(Views left, Views right, bool strict)
      : left_(std::move(left)), right_(std::move(right)), strict_(strict) {}

  void declare(Needs& needs) const override {
    for (View x : left_) needs.on_min(x);
    for (View y : right_) needs.on_max(y);
  }

  Status propagate(Store& store) override {
    for (std::size_t i = 0; i < left_.size(); ++i) {
      const Value margin = store.min(left_[i]) < store.max(right_[i]) && doomed(store, i + 1);
      if (!store.set_max(left_[i], store.max(right_[i]) - margin, rule(i, margin, 0)) ||
          !store.set_min(right_[i], store.min(left_[i]) + margin, rule(i, margin, 1))) {
        return Status::failed;
      }
      if (store.min(left_[i]) < store.max(right_[i])) return Status::consistent;
    }
    return strict_ ? fail(store, left_.size() * 4) : Status::consistent;
  }

  void explain(Explanation& why) override {
    const std::size_t i = why.detail() / 4;
    const Value margin = why.detail() / 2 % 2;
    add_context(why, i, margin);
    if (why.is_failure()) return;
    if (why.detail() % 2 == 0) {
      why.add(right_[i].at_most(Wide{left_[i].value_in(why.conclusion())} + margin));
    } else {
      why.add(left_[i].at_least(Wide{right_[i].value_in(why.conclusion())} - margin));
    }
  }

  void describe(const Store& store, std::uint32_t detail, BoundRule& rule) const override {
    const std::size_t i = detail / 4;
    const Value margin = detail / 2 % 2;
    Explanation now(store, kNever, std::nullopt, detail, rule.premises);
    add_context(now, i, margin);
    detail % 2 == 0 ? rule.at_least(-left_[i], -right_[i], margin)
                    : rule.at_least(right_[i], left_[i], margin);
  }

 private:
  /// That left[i] + margin must be at most right[i].
  void add_context(Explanation& why, std::size_t i, Value margin) const {
    for (std::size_t j = 0; j < i; ++j) add_gap(why, j, 0);
    for (std::size_t j = i + 1; margin == 1 && j < left_.size(); ++j) {
      const bool greater = why.min(left_[j]) > why.max(right_[j]);
      add_gap(why, j, greater ? 1 : 0);
      if (greater) break;
    }
  }

  [[nodiscard]] Reason rule(std::size_t place, Value margin, std::size_t side) const {
    return because(place * 4 + margin * 2 + side);
  }

  /// Whether the places from `first` on are sure to be out of order.
  [[nodiscard]] bool doomed(const Store& store, std::size_t first) const {
    for (std::size_t j = first; j < left_.size(); ++j) {
      if (store.min(left_[j]) != store.max(right_[j])) {
        return store.min(left_[j]) > store.max(right_[j]);
      }
    }
    return strict_;
  }

  /// That left[j] is at least right[j] + margin.
  void add_gap(Explanation& why, std::size_t j, Value margin) const {
    why.add_max(right_[j]);
    why.add(left_[j].at_least(why.max(right_[j]) + margin));
  }

  Views left_, right_;
  bool strict_;
};

}  // namespace

void post_lex(Engine& engine, Views left, Views right, bool strict) {
  if (left.size() != right.size()) strict = left.size() > right.size();
  left.resize(std::min(left.size(), right.size()));
  right.resize(left.size());
  engine.post<LexOrder>(std::move(left), std::move(right), strict);
}

}  // namespace alldiff::engine
