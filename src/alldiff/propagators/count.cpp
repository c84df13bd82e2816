#include "alldiff/propagators/post.hpp"

namespace alldiff::engine {
namespace {

/// `total` of the terms equal `value`. Domain consistent on the terms, bound consistent on the
/// total.
class Occurrences final : public Propagator {
 public:
  Occurrences(Views terms, Value value, View total)
      : terms_(std::move(terms)), value_(value), total_(total) {}

  void declare(Needs& needs) const override {
    needs.on_bounds(total_);
    for (View x : terms_) needs.on_any(x);
  }

  Status propagate(Store& store) override {
    Value sure = 0;
    Value possible = 0;
    for (View x : terms_) {
      const bool may = store.contains(x, value_);
      possible += may;
      sure += may && store.fixed(x);
    }
    if (!store.set_min(total_, sure, because(kAtLeast)) ||
        !store.set_max(total_, possible, because(kAtMost))) {
      return Status::failed;
    }
    if (sure == possible) return Status::entailed;
    const bool full = store.max(total_) == sure;
    if (!full && store.min(total_) < possible) return Status::consistent;
    open_.clear();
    for (std::size_t i = 0; i < terms_.size(); ++i) {
      if (!store.fixed(terms_[i]) && store.contains(terms_[i], value_)) open_.push_back(i);
    }
    for (std::size_t i : open_) {
      if (!(full ? store.remove(terms_[i], value_, because(i * kRules + kFull))
                 : store.assign(terms_[i], value_, because(i * kRules + kNeeded)))) {
        return Status::failed;
      }
    }
    return Status::consistent;
  }

  void explain(Explanation& why) override {
    const std::uint32_t rule = why.detail() % kRules;
    const std::size_t own = rule >= kFull ? why.detail() / kRules : terms_.size();
    const bool by_takers = rule == kAtLeast || rule == kFull;
    if (rule == kFull || rule == kNeeded) why.add_min(by_takers ? -total_ : total_);
    const Value bound = rule == kFull     ? why.max(total_)
                        : rule == kNeeded ? why.min(total_)
                                          : total_.value_in(why.conclusion());
    Value wanted = by_takers ? bound : std::ssize(terms_) - bound;
    for (std::size_t i = 0; i < terms_.size() && wanted > 0; ++i) {
      const View x = terms_[i];
      const bool may = why.contains(x, value_);
      if (i == own || (by_takers ? !may || !why.fixed(x) : may)) continue;
      why.add(by_takers ? x.equals(value_) : x.differs(value_));
      --wanted;
    }
  }

 private:
  enum Rule : std::uint8_t { kAtLeast, kAtMost, kFull, kNeeded, kRules };

  Views terms_;
  Value value_;
  View total_;
  std::vector<std::size_t> open_;
};

}  // namespace

void post_count(Engine& engine, Views terms, Value value, View total) {
  Store& store = engine.store();
  std::erase_if(terms, [&](View x) { return !store.contains(x, value); });
  // Where the total is also counted, as in a magic sequence, a copy keeps the two roles apart.
  if (std::any_of(terms.begin(), terms.end(), [&](View x) { return x.var() == total.var(); })) {
    const View copy = engine.add_variable(Interval{0, std::ssize(terms)});
    post_equality(engine, copy, total, kAlways, kNeverTrue);
    total = copy;
  }
  engine.post<Occurrences>(std::move(terms), value, total);
}

void post_count_within(Engine& engine, Views terms, Value value, Interval limits) {
  if (limits.contains(Interval{0, std::ssize(terms)})) return;
  post_count(engine, std::move(terms), value, engine.add_variable(limits));
}

}  // namespace alldiff::engine
