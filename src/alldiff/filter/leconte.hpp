#pragma once

#include "alldiff/filter/run_table.hpp"
#include "alldiff/filter/segments.hpp"

namespace alldiff {

/// Range consistency by Hall sets, in O(n^2) a pass (Leconte 1996).
///
/// For each lower bound, the variables above it are counted in order of upper bound. When they
/// are as many as the values they span they are a Hall set, and all others lose those values.
class Leconte {
 public:
  /// Adds to `narrowed` the domains without the Hall sets of their hulls; false for a failure.
  [[nodiscard]] bool punch(std::span<const Interval> hulls, const RunTable& domains,
                           RunTable& narrowed);

 private:
  [[nodiscard]] bool find_hall_sets_from(std::uint32_t first);

  Segments segments_;
  std::vector<Extent> hall_sets_;      // the largest for each lower bound that has one, ascending
  std::vector<std::uint32_t> raised_;  // by variable: past the Hall sets that cover its lower bound
  std::vector<Interval> allowed_;
};

}  // namespace alldiff
