#include "alldiff/support/run_set.hpp"

namespace alldiff {

void RunSet::erase(Value v) {
  const auto around = lo_by_hi_.lower_bound(v);
  if (around->second < v) lo_by_hi_.emplace_hint(around, v - 1, around->second);
  if (around->first > v) {
    around->second = v + 1;
  } else {
    lo_by_hi_.erase(around);
  }
}

bool RunSet::meets(Interval run) const {
  const auto next = lo_by_hi_.lower_bound(run.lo);
  return next != lo_by_hi_.end() && next->second <= run.hi;
}

std::optional<Value> RunSet::first_free(RunLists::Runs runs, Value from) const {
  for (Interval run : runs_from(runs, from)) {
    const Value lo = std::max(run.lo, from);
    const auto taken = lo_by_hi_.lower_bound(lo);
    if (taken == lo_by_hi_.end() || taken->second > lo) return lo;
    if (taken->first < run.hi) return taken->first + 1;
  }
  return std::nullopt;
}

Domain RunSet::domain() const {
  Domain domain;
  for (const auto& [hi, lo] : lo_by_hi_) domain.append({lo, hi});
  return domain;
}

}  // namespace alldiff
