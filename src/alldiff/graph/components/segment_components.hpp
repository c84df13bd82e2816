#pragma once

#include <vector>

#include "alldiff/support/groups.hpp"
#include "alldiff/support/run_lists.hpp"
#include "alldiff/support/segments.hpp"

namespace alldiff {

/// The strongly connected components of a matched value graph, as a label for each segment.
/// A variable can take just those of its values that share a component with its matched value.
///
/// Holds the stack of the path-based method (Gabow 2000); the search is a subclass's.
class SegmentComponents {
 public:
  /// The component of the values that are free or lead to one. The others are Hall sets.
  static constexpr std::uint32_t kReleasable = 0;

  [[nodiscard]] std::uint32_t count() const { return count_; }
  [[nodiscard]] std::uint32_t of(std::uint32_t segment) const { return label_[segment]; }

  /// Adds to `narrowed` the runs of each variable, cut down to the component of its matched
  /// segment. False if that empties one.
  [[nodiscard]] bool cut_down(const RunLists& graph, const Segments& segments,
                              std::span<const std::uint32_t> matching, RunLists& narrowed);

 protected:
  void reset(std::size_t segment_count) {
    label_.assign(segment_count, kReleasable);
    stack_.clear();
    count_ = 1;
  }

  [[nodiscard]] std::uint32_t height() const { return stack_.size(); }
  [[nodiscard]] std::uint32_t stacked(std::uint32_t place) const { return stack_[place]; }
  void push(std::uint32_t segment) { stack_.push_back(segment); }

  /// Makes a component of the segments from `place` up. Those never closed are releasable.
  void close_from(std::uint32_t place) {
    for (; stack_.size() > place; stack_.pop_back()) label_[stack_.back()] = count_;
    ++count_;
  }

 private:
  std::vector<std::uint32_t> label_;
  std::vector<std::uint32_t> stack_;
  std::uint32_t count_ = 1;
  Groups<Interval> values_;
};

}  // namespace alldiff
