#include "alldiff/filter/bounds/puget.hpp"

#include <bit>

namespace alldiff {

void Puget::insert(std::uint32_t first) {
  std::size_t node = tree_.size() / 2 + first;
  tree_[node].reach = position_[first] + ++tree_[node].variables;
  while ((node /= 2) > 0) {
    const Node low = tree_[2 * node];
    const Node high = tree_[2 * node + 1];
    tree_[node] = {low.variables + high.variables,
                   std::max(low.reach + high.variables, high.reach)};
  }
}

std::uint32_t Puget::lowest_reaching(std::int64_t position) const {
  std::size_t node = 1;
  while (node < tree_.size() / 2) {
    node *= 2;
    if (const std::int64_t above = tree_[node + 1].variables;
        tree_[node].reach + above >= position) {
      position -= above;
    } else {
      ++node;
    }
  }
  return node - tree_.size() / 2;
}

template <bool kMirrored>
Outcome Puget::raise_bounds(std::span<Interval> intervals) {
  const Sweep<kMirrored> sweep{segments_};
  position_.assign(segments_.size() + 1, 0);
  for (std::uint32_t s = 0; s < segments_.size(); ++s)
    position_[s + 1] = position_[s] + sweep.room(s);
  tree_.assign(2 * std::bit_ceil(position_.size()), {0, kMinValue});
  hall_intervals_.clear();

  Outcome outcome = Outcome::unchanged;
  for (std::size_t k = 0; k < intervals.size(); ++k) {
    const std::uint32_t i = sweep.by_end(k);
    const Extent extent = sweep.extent(i);
    insert(extent.first);
    if (tree_[1].reach > position_[extent.end]) return Outcome::failed;
    const auto around = std::partition_point(hall_intervals_.begin(), hall_intervals_.end(),
                                             [&](Extent hall) { return hall.end <= extent.first; });
    if (around != hall_intervals_.end() && around->first <= extent.first) {
      sweep.start_at(intervals[i], around->end);
      outcome = Outcome::narrowed;
    }
    if (tree_[1].reach < position_[extent.end]) continue;
    const Extent hall{lowest_reaching(position_[extent.end]), extent.end};
    while (!hall_intervals_.empty() && hall_intervals_.back().first >= hall.first) {
      hall_intervals_.pop_back();
    }
    hall_intervals_.push_back(hall);
  }
  return outcome;
}

Outcome Puget::narrow(std::span<Interval> intervals) {
  segments_.cut(intervals);
  const Outcome lower = raise_bounds<false>(intervals);
  return lower == Outcome::failed ? lower : std::max(lower, raise_bounds<true>(intervals));
}

}  // namespace alldiff
