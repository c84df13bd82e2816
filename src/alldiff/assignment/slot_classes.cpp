#include "alldiff/assignment/slot_classes.hpp"

#include <algorithm>

namespace alldiff::assignment {

SlotClasses::SlotClasses(const Problem& problem, std::span<const Domain> sets, bool singly) {
  std::vector<Interval> runs;
  for (const Domain& set : sets) runs.insert(runs.end(), set.runs().begin(), set.runs().end());
  const std::size_t listed = runs.size();
  for (const auto& [slot, capacity] : problem.capacities) runs.push_back({slot, slot});
  Segments segments;
  segments.cut(runs);

  // Gaps between the runs are segments too, but no classes.
  std::vector<std::int64_t> opened(segments.size() + 1);
  for (std::size_t run = 0; run < listed; ++run) {
    ++opened[segments.extent(run).first];
    --opened[segments.extent(run).end];
  }
  std::int64_t open = 0;
  for (std::uint32_t segment = 0; segment < segments.size(); ++segment) {
    if ((open += opened[segment]) == 0) continue;
    Interval slots = segments.values(segment);
    for (; singly && slots.lo < slots.hi; ++slots.lo) classes_.push_back({slots.lo, slots.lo});
    classes_.push_back(slots);
  }
}

Extent SlotClasses::within(Interval run) const {
  // Labels and the like are consecutive classes of one slot each, and need no search.
  const std::uint64_t guess = classes_.empty() ? 0 : gap(classes_[0].lo, run.lo);
  const auto first = guess < classes_.size() && classes_[guess].lo == run.lo
                         ? classes_.begin() + static_cast<std::ptrdiff_t>(guess)
                         : std::partition_point(classes_.begin(), classes_.end(),
                                                [&](Interval slots) { return slots.hi < run.lo; });
  // A run has no more classes than slots, which spares most of the second search.
  const auto limit =
      first + static_cast<std::ptrdiff_t>(std::min<Wide>(run.size(), classes_.end() - first));
  const auto end =
      std::partition_point(first, limit, [&](Interval slots) { return slots.lo <= run.hi; });
  return {static_cast<std::uint32_t>(first - classes_.begin()),
          static_cast<std::uint32_t>(end - classes_.begin())};
}

}  // namespace alldiff::assignment
