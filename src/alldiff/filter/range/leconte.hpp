#pragma once

#include "alldiff/filter/algorithm.hpp"
#include "alldiff/support/segments.hpp"

namespace alldiff {

/// Range consistency by Hall sets, in O(n^2) a pass (Leconte 1996).
///
/// For each lower bound, the variables above it are counted in order of upper bound. When they
/// are as many as the values they span they are a Hall set, and all others lose those values.
class LeconteFilter final : public FilterAlgorithm {
 public:
  bool narrow(const RunLists& domains, RunLists& narrowed) override;

 private:
  [[nodiscard]] bool remove_hall_sets(const RunLists& domains, RunLists& narrowed);
  [[nodiscard]] bool find_hall_sets_from(std::uint32_t first);

  RunLists previous_;
  std::vector<Interval> hulls_;
  Segments segments_;
  std::vector<Extent> hall_sets_;      // the largest for each lower bound that has one, ascending
  std::vector<std::uint32_t> raised_;  // by variable: past the Hall sets that cover its lower bound
  std::vector<Interval> allowed_;
};

}  // namespace alldiff
