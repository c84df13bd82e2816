#include "alldiff/filter/bounds/lopez_ortiz.hpp"

#include <algorithm>

#include "alldiff/filter/bounds/small_bounds.hpp"

namespace alldiff {

template <bool kMirrored>
Outcome LopezOrtiz::raise_bounds(std::span<Interval> intervals) {
  const Sweep<kMirrored> sweep{segments_};
  const std::uint32_t count = segments_.size();
  room_.reset(count, [sweep](std::uint32_t s) { return sweep.room(s); });
  full_from_.resize(count + 1);
  std::iota(full_from_.begin(), full_from_.end(), 0);
  not_hall_.fill(count);
  raises_.clear();

  for (std::size_t k = 0; k < intervals.size(); ++k) {
    const std::uint32_t i = sweep.by_end(k);
    const auto [first, end] = sweep.extent(i);
    const std::uint32_t taken = room_.next_free(first);
    if (taken >= end) {
      find_overload(intervals, intervals[i].hi);
      return Outcome::failed;
    }
    if (!not_hall_.contains(first)) raises_.push_back({i, not_hall_.next(first)});
    if (!room_.take(taken)) continue;
    const std::uint32_t above = room_.next_free(taken);
    full_from_[above] = full_from_[taken];
    if (above < end) continue;
    for (auto s = not_hall_.next(full_from_[end]); s < end; s = not_hall_.next(s)) {
      not_hall_.erase(s);
    }
  }
  for (Raise raise : raises_) sweep.start_at(intervals[raise.interval], raise.segment);
  return raises_.empty() ? Outcome::unchanged : Outcome::narrowed;
}

/// `hi` is the least upper end of any overloaded interval; finds the greatest lower end for it.
void LopezOrtiz::find_overload(std::span<const Interval> intervals, Value hi) {
  std::uint64_t inside = 0;
  for (std::size_t k = intervals.size(); k-- > 0;) {
    const Interval interval = intervals[segments_.by_lo(k)];
    if (interval.hi <= hi && inside++ > gap(interval.lo, hi)) {
      overloaded_ = {interval.lo, hi};
      return;
    }
  }
}

Outcome LopezOrtiz::narrow(std::span<Interval> intervals) {
  if (intervals.empty()) return Outcome::unchanged;
  if (const auto outcome = narrow_small_bounds(intervals, overloaded_)) return *outcome;
  segments_.cut(intervals);
  const Outcome lower = raise_bounds<false>(intervals);
  if (lower == Outcome::failed) return lower;
  return std::max(lower, raise_bounds<true>(intervals));
}

}  // namespace alldiff
