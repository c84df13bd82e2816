#pragma once

#include "alldiff/filter/level.hpp"
#include "alldiff/graph/components/convex_components.hpp"

namespace alldiff {

/// Bound consistency in linear time after a radix sort (Mehlhorn and Thiel 2000).
///
/// The value graph of intervals is convex, so Glover's greedy rule finds a maximum matching and
/// one sweep finds the strongly connected components, without visiting the edges.
class MehlhornThiel {
 public:
  /// Moves each bound to the nearest value of the variable's own component.
  Outcome narrow(std::span<Interval> intervals);

  /// One pass of range consistency: each domain keeps all that its hull's component has.
  [[nodiscard]] bool punch(std::span<const Interval> hulls, const RunLists& domains,
                           RunLists& narrowed);

 private:
  template <bool kMirrored>
  bool raise_bounds(std::span<Interval> intervals);

  ConvexMatching matching_;
  ConvexComponents components_;
  std::vector<std::uint32_t> cursor_;  // by component
};

}  // namespace alldiff
