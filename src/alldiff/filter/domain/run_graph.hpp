#pragma once

#include "alldiff/filter/algorithm.hpp"
#include "alldiff/graph/components/segment_components.hpp"
#include "alldiff/graph/matching/run_matching.hpp"

namespace alldiff {

/// Hyper-arc consistency for wide domains with holes: Régin's method with a whole run of values as
/// one edge. After the matching it takes O(r log r) for r runs, plus the runs of the result.
class RunGraphFilter final : public FilterAlgorithm {
 public:
  bool narrow(const RunLists& domains, RunLists& narrowed) override;

 private:
  /// Where the search stands in the runs of the variables matched in one segment.
  struct Frame {
    std::uint32_t place;  // of the segment on the stack
    std::uint32_t owner;
    std::uint32_t run;
  };

  void find_components(const RunLists& domains);
  void enter(const RunLists& domains, std::uint32_t segment);
  [[nodiscard]] std::uint32_t next_child(const RunLists& domains, Frame& frame);
  void leave();

  void set_age(std::uint32_t segment, std::uint32_t age);
  [[nodiscard]] std::uint32_t oldest_in(Extent extent) const;

  RunMatching matching_;
  SegmentComponents components_;
  SkipSet unvisited_;
  std::vector<Frame> path_;
  std::vector<std::uint32_t> roots_;  // the places on the stack where a component may start
  /// A tree of minima over the segments: 0 if free, 1 + its place if on the stack, else the most.
  std::vector<std::uint32_t> ages_;
};

}  // namespace alldiff
