#include "alldiff/filter/bounds/mehlhorn_thiel.hpp"

namespace alldiff {

/// In order of upper bound, each variable takes its lowest free value: an offline-minimum problem.
bool MehlhornThiel::match(std::span<const Interval> intervals) {
  segments_.cut(intervals);
  const std::uint32_t count = segments_.size();
  room_.resize(count);
  for (std::uint32_t s = 0; s < count; ++s) room_[s] = segments_.room(s);
  not_full_.fill(count);
  reach_.assign(count, {count, 0});
  matching_.resize(intervals.size());
  for (std::size_t k = 0; k < intervals.size(); ++k) {
    const std::uint32_t i = segments_.by_hi(k);
    const Extent extent = segments_.extent(i);
    const std::uint32_t taken = not_full_.next(extent.first);
    if (taken >= extent.end) return false;
    if (--room_[taken] == 0) not_full_.erase(taken);
    matching_[i] = taken;
    reach_[taken] = {std::min(reach_[taken].first, extent.first), extent.end};
  }
  return true;
}

/// From left to right, with a stack of tentative components of which each reaches the next.
/// Whatever reaches a free value is releasable, and so is all that lies under it on the stack.
void MehlhornThiel::find_components() {
  const std::uint32_t count = segments_.size();
  components_.reset(count);
  tentative_.clear();
  std::uint32_t releasable_end = 0;  // just past the last segment known to be releasable
  for (std::uint32_t s = 0; s < count; ++s) {
    if (room_[s] > 0 || reach_[s].first < releasable_end) {
      tentative_.clear();
      releasable_end = s + 1;
      continue;
    }
    Tentative grown{components_.height(), reach_[s].end};
    components_.push(s);
    while (!tentative_.empty() && components_.stacked(grown.place - 1) >= reach_[s].first) {
      grown = {tentative_.back().place, std::max(grown.end, tentative_.back().end)};
      tentative_.pop_back();
    }
    tentative_.push_back(grown);
    for (; !tentative_.empty() && tentative_.back().end <= s + 1; tentative_.pop_back()) {
      components_.close_from(tentative_.back().place);
    }
  }
}

/// Merges the variables, by lower bound, with the segments of their components.
template <bool kMirrored>
bool MehlhornThiel::raise_bounds(std::span<Interval> intervals) {
  const Sweep<kMirrored> sweep{segments_};
  const Sweep<!kMirrored> back{segments_};
  cursor_.resize(components_.count());  // the lowest segment of each at or above the sweep
  std::uint32_t swept = segments_.size();
  bool raised = false;
  for (std::size_t k = 0; k < intervals.size(); ++k) {
    const std::uint32_t i = back.by_end(k);
    const std::uint32_t first = sweep.extent(i).first;
    for (; swept > first; --swept) {
      cursor_[components_.of(sweep.oriented({swept - 1, swept}).first)] = swept - 1;
    }
    const std::uint32_t lowest = cursor_[components_.of(matching_[i])];
    if (lowest == first) continue;
    sweep.start_at(intervals[i], lowest);
    raised = true;
  }
  return raised;
}

Outcome MehlhornThiel::narrow(std::span<Interval> intervals) {
  if (!match(intervals)) return Outcome::failed;
  find_components();
  if (components_.count() == 1) return Outcome::unchanged;
  const bool lower = raise_bounds<false>(intervals);
  const bool upper = raise_bounds<true>(intervals);
  return lower || upper ? Outcome::narrowed : Outcome::unchanged;
}

bool MehlhornThiel::punch(std::span<const Interval> hulls, const RunLists& domains,
                          RunLists& narrowed) {
  if (!match(hulls)) return false;
  find_components();
  return components_.cut_down(domains, segments_, matching_, narrowed);
}

}  // namespace alldiff
