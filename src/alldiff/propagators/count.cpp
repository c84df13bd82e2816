#include "alldiff/propagators/count.hpp"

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
      if (!(full ? store.remove(terms_[i], value_, because(i * kCountRules + kFull))
                 : store.assign(terms_[i], value_, because(i * kCountRules + kNeeded)))) {
        return Status::failed;
      }
    }
    return Status::consistent;
  }

  void explain(Explanation& why) override {
    explain_count(why, terms_, {value_, total_}, static_cast<CountRule>(why.detail() % kCountRules),
                  why.detail() / kCountRules);
  }

 private:
  Views terms_;
  Value value_;
  View total_;
  std::vector<std::size_t> open_;
};

}  // namespace

void explain_count(Explanation& why, const Views& terms, Tally tally, CountRule rule,
                   std::size_t narrowed) {
  const auto [value, total] = tally;
  const std::size_t own = rule >= kFull ? narrowed : terms.size();
  const bool by_takers = rule == kAtLeast || rule == kFull;
  if (rule == kFull || rule == kNeeded) why.add_min(by_takers ? -total : total);
  const Value bound = rule == kFull     ? why.max(total)
                      : rule == kNeeded ? why.min(total)
                                        : total.value_in(why.conclusion());
  Value wanted = by_takers ? bound : std::ssize(terms) - bound;
  for (std::size_t i = 0; i < terms.size() && wanted > 0; ++i) {
    const View x = terms[i];
    const bool may = why.contains(x, value);
    if (i == own || (by_takers ? !may || !why.fixed(x) : may)) continue;
    why.add(by_takers ? x.equals(value) : x.differs(value));
    --wanted;
  }
}

void post_counts(Engine& engine, const Views& terms, std::vector<Tally> tallies) {
  const Store& store = engine.store();
  const bool is_long = terms.size() >= engine.thresholds().incremental_terms;
  for (auto& [value, total] : tallies) {
    engine.spend(2 * terms.size());
    const VarIndex var = total.var();
    const auto may_count = [&, v = value](View x) { return store.contains(x, v); };
    // Where the total is also counted, as in a magic sequence, a copy keeps the two roles apart.
    if (std::ranges::any_of(terms, [&](View x) { return x.var() == var && may_count(x); })) {
      const View copy = engine.add_variable(Interval{0, std::ranges::count_if(terms, may_count)});
      post_equality(engine, copy, total, kAlways, kNeverTrue);
      total = copy;
    }
    if (is_long) continue;
    Views candidates;
    std::ranges::copy_if(terms, std::back_inserter(candidates), may_count);
    engine.post<Occurrences>(std::move(candidates), value, total);
  }
  if (is_long && !tallies.empty()) post_long_counts(engine, terms, std::move(tallies));
}

}  // namespace alldiff::engine
