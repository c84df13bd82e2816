#pragma once

#include "alldiff/graph/components/segment_components.hpp"
#include "alldiff/graph/matching/run_matching.hpp"

namespace alldiff {

/// Strongly connected components with a whole run of values as one edge: O(r log r) for r runs.
///
/// For long runs with holes between them. Tarjan and the bitset kernels would pay for each value,
/// and the holes rule out ConvexComponents.
class RunComponents : public SegmentComponents {
 public:
  /// The matching must cover the variables of `graph`.
  void find(const RunLists& graph, const RunMatching& matching);

 private:
  /// Where the search stands in the runs of the variables matched in one segment.
  struct Frame {
    std::uint32_t place;  // of the segment on the stack
    std::uint32_t owner;
    std::uint32_t run;
  };

  void enter(const RunLists& graph, const RunMatching& matching, std::uint32_t segment);
  [[nodiscard]] std::uint32_t next_child(const RunLists& graph, const RunMatching& matching,
                                         Frame& frame);
  void leave();

  void set_age(std::uint32_t segment, std::uint32_t age);
  [[nodiscard]] std::uint32_t oldest_in(Extent extent) const;

  SkipSet unvisited_;
  std::vector<Frame> path_;
  std::vector<std::uint32_t> roots_;  // the places on the stack where a component may start
  /// A tree of minima over the segments: 0 if free, 1 + its place if on the stack, else the most.
  std::vector<std::uint32_t> ages_;
};

}  // namespace alldiff
