#include "alldiff/filter/bounds/mehlhorn_thiel.hpp"

namespace alldiff {

/// Merges the variables, by lower bound, with the segments of their components.
template <bool kMirrored>
bool MehlhornThiel::raise_bounds(std::span<Interval> intervals) {
  const Sweep<kMirrored> sweep{matching_.segments()};
  const Sweep<!kMirrored> back{matching_.segments()};
  cursor_.resize(components_.count());  // the lowest segment of each at or above the sweep
  std::uint32_t swept = matching_.segments().size();
  bool raised = false;
  for (std::size_t k = 0; k < intervals.size(); ++k) {
    const std::uint32_t i = back.by_end(k);
    const std::uint32_t first = sweep.extent(i).first;
    for (; swept > first; --swept) {
      cursor_[components_.of(sweep.oriented({swept - 1, swept}).first)] = swept - 1;
    }
    const std::uint32_t lowest = cursor_[components_.of(matching_.matching()[i])];
    if (lowest == first) continue;
    sweep.start_at(intervals[i], lowest);
    raised = true;
  }
  return raised;
}

Outcome MehlhornThiel::narrow(std::span<Interval> intervals) {
  if (!matching_.cover(intervals)) return Outcome::failed;
  components_.find(matching_);
  if (components_.count() == 1) return Outcome::unchanged;
  const bool lower = raise_bounds<false>(intervals);
  const bool upper = raise_bounds<true>(intervals);
  return lower || upper ? Outcome::narrowed : Outcome::unchanged;
}

bool MehlhornThiel::punch(std::span<const Interval> hulls, const RunLists& domains,
                          RunLists& narrowed) {
  if (!matching_.cover(hulls)) return false;
  components_.find(matching_);
  return components_.cut_down(domains, matching_.segments(), matching_.matching(), narrowed);
}

}  // namespace alldiff
