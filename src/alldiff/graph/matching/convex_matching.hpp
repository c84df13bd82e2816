#pragma once

#include "alldiff/graph/matching/segment_room.hpp"
#include "alldiff/support/segments.hpp"

namespace alldiff {

/// A matching of variables to segments by Glover's rule (1967), in linear time after a radix sort.
///
/// For convex graphs, in which each variable has one interval of values. There the greedy rule
/// needs no augmenting path, and so none of the lists that RunMatching keeps to find one.
class ConvexMatching {
 public:
  /// False if no matching covers the variables. No interval may be empty.
  [[nodiscard]] bool cover(std::span<const Interval> intervals);

  [[nodiscard]] const Segments& segments() const { return segments_; }
  /// By variable: its segment.
  [[nodiscard]] std::span<const std::uint32_t> matching() const { return matching_; }
  [[nodiscard]] bool is_full(std::uint32_t segment) const { return room_.is_full(segment); }
  /// The hull of the variables matched in a segment.
  [[nodiscard]] Extent reach(std::uint32_t segment) const { return reach_[segment]; }

 private:
  Segments segments_;
  SegmentRoom room_;
  std::vector<std::uint32_t> matching_;
  std::vector<Extent> reach_;
};

}  // namespace alldiff
