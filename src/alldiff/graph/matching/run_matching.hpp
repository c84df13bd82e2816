#pragma once

#include <optional>

#include "alldiff/graph/matching/segment_room.hpp"
#include "alldiff/support/groups.hpp"
#include "alldiff/support/run_lists.hpp"
#include "alldiff/support/segments.hpp"
#include "alldiff/support/skip_set.hpp"

namespace alldiff {

/// Maximum matching of variables to segments, without listing values or edges: a search skips over
/// the segments it has seen, so a phase of augmenting paths is linear in the number of runs.
/// On intervals the greedy start is already maximum.
///
/// For long runs with holes between them, whose values are too many for HopcroftKarp to list or a
/// bitset to hold. The holes rule out ConvexMatching, which also gives up at the first clash.
class RunMatching {
 public:
  /// Each value takes up to `capacity` variables, and a variable may have none. Starts from the
  /// previous matching. True if all variables are matched.
  bool maximise(const RunLists& graph, std::uint32_t capacity = 1);

  [[nodiscard]] const Segments& segments() const { return segments_; }
  /// By variable: its segment, or kUnmatched.
  [[nodiscard]] std::span<const std::uint32_t> matching() const { return matching_; }
  [[nodiscard]] std::span<const std::uint32_t> owners(std::uint32_t segment) const {
    return owners_[segment];
  }
  [[nodiscard]] bool is_full(std::uint32_t segment) const { return room_.is_full(segment); }
  [[nodiscard]] const std::vector<std::optional<Value>>& values() const { return values_; }

  /// If some variable is unmatched: variables that outnumber their values, of which no proper
  /// subset does. They are those that alternating paths reach from it.
  [[nodiscard]] std::vector<std::size_t> violator(const RunLists& graph);

 private:
  void start_greedily(const RunLists& graph, std::uint32_t capacity);
  template <class VariableAt>
  void fetch(const RunLists& graph, std::size_t count, VariableAt variable_at);
  [[nodiscard]] std::uint32_t free_segment(std::span<const Extent> extents);
  void take(std::uint32_t variable, std::uint32_t segment);
  bool augment_from(const RunLists& graph, std::span<const std::uint32_t> roots);
  bool grow(std::uint32_t place, std::span<const Extent> extents);
  void group_owners();

  struct Reached {
    std::uint32_t variable;
    std::uint32_t parent;  // place in the queue of the variable that wants this one's segment
    std::uint32_t root;
  };

  struct Entered {
    std::uint32_t segment;
    std::uint32_t parent;
  };

  Segments segments_;
  SegmentRoom room_;
  SkipSet unseen_;
  std::vector<std::uint32_t> matching_;
  std::vector<std::uint32_t> ending_;  // by run: the variable whose last run it is, if any
  std::vector<std::uint32_t> unmatched_;
  std::vector<Reached> queue_;
  Groups<Extent> batch_;          // of the next few variables
  std::vector<Entered> entered_;  // by those
  Groups<std::uint32_t> owners_;
  std::vector<std::optional<Value>> values_;
};

}  // namespace alldiff
