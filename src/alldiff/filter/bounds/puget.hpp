#pragma once

#include "alldiff/filter/level.hpp"
#include "alldiff/support/segments.hpp"

namespace alldiff {

/// Bound consistency in O(n log n) (Puget 1998).
///
/// Variables enter in order of upper bound. For each lower bound `a`, a balanced tree holds `a`
/// plus the number of variables so far that lie above it. Where that passes the current upper
/// bound the constraint fails, and where it meets it there is a Hall interval.
class Puget {
 public:
  Outcome narrow(std::span<Interval> intervals);

 private:
  struct Node {
    std::int64_t variables;  // whose lower bounds are under this node
    std::int64_t reach;      // the most, over those bounds, of the bound plus such variables above
  };

  template <bool kMirrored>
  Outcome raise_bounds(std::span<Interval> intervals);
  void insert(std::uint32_t first);
  [[nodiscard]] std::uint32_t lowest_reaching(std::int64_t position) const;

  Segments segments_;
  std::vector<std::int64_t> position_;  // by segment, with the surplus of wide ones left out
  std::vector<Node> tree_;
  std::vector<Extent> hall_intervals_;  // the maximal ones, ascending
};

}  // namespace alldiff
