#include "alldiff/propagators/post.hpp"

namespace alldiff::engine {
namespace {

/// Bound consistent. A minimum is the maximum of the negated views.
class MaximumOf final : public Propagator {
 public:
  MaximumOf(Views terms, View maximum) : terms_(std::move(terms)), maximum_(maximum) {}

  void declare(Needs& needs) const override {
    needs.priority = terms_.size() <= 2 ? Priority::constant : Priority::linear;
    needs.on_bounds(maximum_);
    for (View x : terms_) needs.on_bounds(x);
  }

  Status propagate(Store& store) override {
    Value highest = -kLimit;
    std::size_t leader = 0;
    for (std::size_t i = 0; i < terms_.size(); ++i) {
      if (!store.set_max(terms_[i], store.max(maximum_), rule(kCapped, i))) return Status::failed;
      highest = std::max(highest, store.max(terms_[i]));
      if (store.min(terms_[i]) > store.min(terms_[leader])) leader = i;
    }
    if (!store.set_min(maximum_, store.min(terms_[leader]), rule(kLifted, leader)) ||
        !store.set_max(maximum_, highest, rule(kOutOfReach, 0))) {
      return Status::failed;
    }
    std::size_t only = terms_.size();
    for (std::size_t i = 0; i < terms_.size(); ++i) {
      if (store.max(terms_[i]) >= store.min(maximum_) && std::exchange(only, i) != terms_.size()) {
        return Status::consistent;
      }
    }
    return status(only == terms_.size() ||
                  store.set_min(terms_[only], store.min(maximum_), rule(kOnlySupport, only)));
  }

  void explain(Explanation& why) override {
    const std::size_t i = why.detail() / kRules;
    const Atom atom = why.conclusion();
    switch (why.detail() % kRules) {
      case kCapped:
        return why.add(maximum_.at_most(terms_[i].value_in(atom)));
      case kLifted:
        return why.add(terms_[i].at_least(maximum_.value_in(atom)));
      case kOutOfReach:
        for (View x : terms_) why.add(x.at_most(maximum_.value_in(atom)));
        return;
      default:
        Value needed = terms_[i].value_in(atom);
        for (std::size_t j = 0; j < terms_.size(); ++j) {
          if (j != i) needed = std::max(needed, why.max(terms_[j]) + 1);
        }
        why.add(maximum_.at_least(needed));
        for (std::size_t j = 0; j < terms_.size(); ++j) {
          if (j != i) why.add(terms_[j].at_most(needed - 1));
        }
    }
  }

 private:
  enum Rule : std::uint8_t { kCapped, kLifted, kOutOfReach, kOnlySupport, kRules };

  [[nodiscard]] Reason rule(Rule which, std::size_t i) const { return because(i * kRules + which); }

  Views terms_;
  View maximum_;
};

}  // namespace

void post_maximum(Engine& engine, Views terms, View maximum) {
  if (terms.empty()) return engine.refute();
  engine.post<MaximumOf>(std::move(terms), maximum);
}

}  // namespace alldiff::engine
