#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "alldiff/filter/level.hpp"
#include "alldiff/graph/matching/segment_room.hpp"
#include "alldiff/support/segments.hpp"
#include "alldiff/support/skip_set.hpp"

namespace alldiff {

/// Bound consistency on intervals (López-Ortiz, Quimper, Tromp and van Beek 2003).
///
/// In order of upper bound, each variable takes its lowest free value. A run of taken values that
/// reaches the current upper bound is a Hall interval, and later variables start above it.
/// Linear time. Keeps its sort order between calls, and allocates only when the count grows.
class LopezOrtiz {
 public:
  /// Narrows intervals, none of them empty, to their fixpoint. A failure leaves them as they were.
  Outcome narrow(std::span<Interval> intervals);

  /// After a failure: an interval that holds more domains than values, and has no such part.
  [[nodiscard]] Interval overloaded() const { return overloaded_; }

 private:
  struct Raise {
    std::uint32_t interval;
    std::uint32_t segment;
  };

  template <bool kMirrored>
  Outcome raise_bounds(std::span<Interval> intervals);
  void find_overload(std::span<const Interval> intervals, Value hi);

  Segments segments_;
  SegmentRoom room_;
  SkipSet not_hall_;
  std::vector<std::uint32_t> full_from_;  // by segment with room: where the full run below starts
  std::vector<Raise> raises_;
  Interval overloaded_;
};

}  // namespace alldiff
