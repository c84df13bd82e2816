#pragma once

#include "alldiff/filter/level.hpp"
#include "alldiff/graph/components/segment_components.hpp"
#include "alldiff/support/skip_set.hpp"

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
  struct Tentative {
    std::uint32_t place;  // of its first segment on the stack
    std::uint32_t end;    // just past the highest segment it reaches
  };

  [[nodiscard]] bool match(std::span<const Interval> intervals);
  void find_components();
  template <bool kMirrored>
  bool raise_bounds(std::span<Interval> intervals);

  Segments segments_;
  SkipSet not_full_;
  std::vector<std::uint32_t> room_;
  std::vector<std::uint32_t> matching_;
  std::vector<Extent> reach_;  // by segment: the hull of the variables matched in it
  std::vector<Tentative> tentative_;
  SegmentComponents components_;
  std::vector<std::uint32_t> cursor_;  // by component
};

}  // namespace alldiff
