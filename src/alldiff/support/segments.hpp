#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "alldiff/support/endpoints.hpp"

namespace alldiff {

/// The segments first..end - 1.
struct Extent {
  std::uint32_t first;
  std::uint32_t end;
};

/// Cuts the values at the endpoints of some intervals. The values of one segment lie in the same
/// intervals, so an algorithm need only count them and no cost depends on widths.
///
/// Takes linear time, and less when the order of the previous call is nearly right.
class Segments {
 public:
  /// No interval may be empty.
  void cut(std::span<const Interval> intervals);

  [[nodiscard]] std::uint32_t size() const { return starts_.size() - 1; }
  [[nodiscard]] std::uint32_t interval_count() const { return extents_.size(); }
  [[nodiscard]] Extent extent(std::size_t interval) const { return extents_[interval]; }

  /// The interval with the k-th smallest lower or upper end.
  [[nodiscard]] std::uint32_t by_lo(std::size_t k) const { return by_lo_[k].interval; }
  [[nodiscard]] std::uint32_t by_hi(std::size_t k) const { return by_hi_[k].interval; }

  [[nodiscard]] Interval values(Extent extent) const {
    return {static_cast<Value>(starts_[extent.first]), static_cast<Value>(starts_[extent.end] - 1)};
  }
  [[nodiscard]] Interval values(std::uint32_t segment) const {
    return values(Extent{segment, segment + 1});
  }

  /// The segment of a value that lies in one of the intervals.
  [[nodiscard]] std::uint32_t containing(Value v) const {
    const auto at_or_below = [v](std::uint64_t start) { return static_cast<Value>(start) <= v; };
    return std::partition_point(starts_.begin(), starts_.end() - 1, at_or_below) - starts_.begin() -
           1;
  }

  /// The number of values in a segment, or more than the intervals could ever fill.
  [[nodiscard]] std::uint32_t room(std::uint32_t segment) const {
    return std::min<std::uint64_t>(starts_[segment + 1] - starts_[segment] - 1, extents_.size()) +
           1;
  }

  /// The same when each value takes `capacity` variables.
  [[nodiscard]] std::uint32_t room(std::uint32_t segment, std::uint32_t capacity) const {
    return std::min<std::uint64_t>(std::uint64_t{room(segment)} * capacity, extents_.size() + 1);
  }

 private:
  void sort(std::vector<Endpoint>& order, std::span<const Interval> intervals,
            Value Interval::*end);

  std::vector<Endpoint> by_lo_;
  std::vector<Endpoint> by_hi_;
  std::vector<Endpoint> spare_;
  std::vector<Extent> extents_;
  std::vector<std::uint64_t> starts_{0};  // modulo 2^64, as the last may be one past kMaxValue
};

/// Segments seen from the left or, mirrored, from the right, so that the routine that raises lower
/// bounds also lowers upper bounds.
template <bool kMirrored>
struct Sweep {
  const Segments& segments;

  [[nodiscard]] Extent oriented(Extent extent) const {
    return kMirrored ? Extent{segments.size() - extent.end, segments.size() - extent.first}
                     : extent;
  }
  [[nodiscard]] Extent extent(std::size_t interval) const {
    return oriented(segments.extent(interval));
  }
  [[nodiscard]] std::uint32_t by_end(std::size_t k) const {
    return kMirrored ? segments.by_lo(segments.interval_count() - 1 - k) : segments.by_hi(k);
  }
  [[nodiscard]] std::uint32_t room(std::uint32_t segment) const {
    return segments.room(kMirrored ? segments.size() - 1 - segment : segment);
  }
  /// Moves the near bound of `interval` to the start of a segment.
  void start_at(Interval& interval, std::uint32_t segment) const {
    const Interval values = segments.values(oriented({segment, segment + 1}));
    (kMirrored ? interval.hi : interval.lo) = kMirrored ? values.hi : values.lo;
  }
};

}  // namespace alldiff
