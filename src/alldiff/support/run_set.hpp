#pragma once

#include <map>
#include <optional>

#include "alldiff/support/run_lists.hpp"

namespace alldiff {

/// A changing set of values, held as runs in a tree: a change or a query takes O(log n) for each
/// run it meets, where a Domain would shift its array.
class RunSet {
 public:
  /// Calls `visit(Interval)` on the parts of `run` that are new, in ascending order.
  template <class Visit>
  void insert(Interval run, Visit visit) {
    auto next = lo_by_hi_.lower_bound(saturate(Wide{run.lo} - 1));
    Value lo = run.lo;
    for (; next != lo_by_hi_.end() && next->second <= Wide{run.hi} + 1;
         next = lo_by_hi_.erase(next)) {
      if (run.lo < next->second) visit(Interval{run.lo, next->second - 1});
      lo = std::min(lo, next->second);
      if (next->first >= run.hi) {
        next->second = lo;
        return;
      }
      run.lo = next->first + 1;
    }
    visit(run);
    lo_by_hi_.emplace_hint(next, run.hi, lo);
  }
  void insert(Interval run) {
    insert(run, [](Interval) {});
  }
  void insert(Value v) { insert(Interval{v, v}); }
  /// `v` must be present.
  void erase(Value v);

  [[nodiscard]] bool meets(Interval run) const;
  /// The least value of `runs`, from `from` on, that is not in the set.
  [[nodiscard]] std::optional<Value> first_free(RunLists::Runs runs, Value from = kMinValue) const;
  [[nodiscard]] Domain domain() const;

 private:
  std::map<Value, Value> lo_by_hi_;  // no two runs touch
};

}  // namespace alldiff
