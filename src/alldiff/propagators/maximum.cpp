#include "alldiff/propagators/post.hpp"
#include "alldiff/propagators/two_watches.hpp"

namespace alldiff::engine {
namespace {

/// Bound consistent. A minimum is the maximum of the negated views.
class MaximumOf final : public Propagator {
 public:
  MaximumOf(Engine& engine, Views terms, View maximum)
      : engine_(engine),
        terms_(std::move(terms)),
        maximum_(maximum),
        is_long_(terms_.size() >= engine.thresholds().incremental_terms) {
    for (std::size_t i = 0; is_long_ && i < terms_.size(); ++i)
      engine.store().listen(terms_[i], changes_, i, true);
  }

  void declare(Needs& needs) const override {
    needs.priority = terms_.size() <= 2 ? Priority::constant : Priority::linear;
    needs.counts_own_ticks = is_long_;
    needs.on_bounds(maximum_);
    for (View x : terms_) needs.on_bounds(x);
  }

  Status propagate(Store& store) override {
    if (is_long_) {
      for (std::uint32_t i : store.take(changes_)) {
        if (!store.set_min(maximum_, store.min(terms_[i]), rule(kLifted, i))) return Status::failed;
      }
      if (is_at_rest(store)) return Status::consistent;
    }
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

  void describe(const Store& store, std::uint32_t detail, BoundRule& rule) const override {
    const std::size_t i = detail / kRules;
    switch (detail % kRules) {
      case kCapped:
        return rule.at_least(-terms_[i], -maximum_);
      case kLifted:
        return rule.at_least(maximum_, terms_[i]);
      case kOutOfReach:
        for (View x : terms_) rule.at_least(-maximum_, -x);
        return;
      default:
        Value others = -kLimit;
        for (std::size_t j = 0; j < terms_.size(); ++j) {
          if (j == i) continue;
          others = std::max(others, store.max(terms_[j]) + 1);
          rule.given(terms_[j].at_most(store.max(terms_[j])));
        }
        rule.given(maximum_.at_least(others));
        rule.at_least(terms_[i], maximum_);
    }
  }

 private:
  enum Rule : std::uint8_t { kCapped, kLifted, kOutOfReach, kOnlySupport, kRules };

  /// Whether, with the maximum lifted by the terms that have risen, a full run would narrow
  /// nothing.
  [[nodiscard]] bool is_at_rest(Store& store) {
    const Interval bounds = store.bounds(maximum_);
    bool at_rest = !store.thorough() && cap_ == static_cast<Word>(bounds.hi);
    for (std::size_t tries = terms_.size(); at_rest && store.max(terms_[top_]) < bounds.hi;
         at_rest = --tries > 0)
      top_ = top_ + 1 == terms_.size() ? 0 : top_ + 1;
    const auto may_reach = [&](std::size_t i) { return store.max(terms_[i]) >= bounds.lo; };
    if (at_rest &&
        (store.min(terms_[top_]) >= bounds.lo || supports_.find(terms_.size(), may_reach)))
      return true;
    store.set(cap_, static_cast<Word>(bounds.hi));
    engine_.add_ticks(4 * terms_.size());
    return false;
  }

  [[nodiscard]] Reason rule(Rule which, std::size_t i) const { return because(i * kRules + which); }

  Engine& engine_;
  Views terms_;
  View maximum_;

  bool is_long_;
  Changes changes_;
  Word cap_ = static_cast<Word>(kMaxValue);  // trailed: what the terms are known to be at most
  std::size_t top_ = 0;                      // a term that can be as large as the maximum
  TwoWatches supports_;
};

}  // namespace

void post_maximum(Engine& engine, Views terms, View maximum) {
  if (terms.empty()) return engine.refute();
  engine.post<MaximumOf>(engine, std::move(terms), maximum);
}

}  // namespace alldiff::engine
