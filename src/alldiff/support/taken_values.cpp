#include "alldiff/support/taken_values.hpp"

namespace alldiff {

void TakenValues::insert(Value v) {
  auto above = lo_by_hi_.lower_bound(v);
  Value lo = v;
  if (above != lo_by_hi_.begin() && std::prev(above)->first == v - 1) {
    lo = std::prev(above)->second;
    lo_by_hi_.erase(std::prev(above));
  }
  if (above != lo_by_hi_.end() && above->second == v + 1) {
    above->second = lo;
  } else {
    lo_by_hi_.emplace_hint(above, v, lo);
  }
}

void TakenValues::erase(Value v) {
  const auto around = lo_by_hi_.lower_bound(v);
  if (around->second < v) lo_by_hi_.emplace_hint(around, v - 1, around->second);
  if (around->first > v) {
    around->second = v + 1;
  } else {
    lo_by_hi_.erase(around);
  }
}

std::optional<Value> TakenValues::first_free(RunLists::Runs runs, Value from) const {
  for (Interval run : runs_from(runs, from)) {
    const Value lo = std::max(run.lo, from);
    const auto taken = lo_by_hi_.lower_bound(lo);
    if (taken == lo_by_hi_.end() || taken->second > lo) return lo;
    if (taken->first < run.hi) return taken->first + 1;
  }
  return std::nullopt;
}

}  // namespace alldiff
