#include "alldiff/graph/matching/convex_matching.hpp"

namespace alldiff {

bool ConvexMatching::cover(std::span<const Interval> intervals) {
  segments_.cut(intervals);
  const std::uint32_t count = segments_.size();
  room_.reset(count, [this](std::uint32_t s) { return segments_.room(s); });
  reach_.assign(count, {count, 0});
  matching_.resize(intervals.size());
  for (std::size_t k = 0; k < intervals.size(); ++k) {
    const std::uint32_t i = segments_.by_hi(k);
    const Extent extent = segments_.extent(i);
    const std::uint32_t taken = room_.next_free(extent.first);
    if (taken >= extent.end) return false;
    room_.take(taken);
    matching_[i] = taken;
    reach_[taken] = {std::min(reach_[taken].first, extent.first), extent.end};
  }
  return true;
}

}  // namespace alldiff
