#include "alldiff/assignment/alternating_paths.hpp"

#include <algorithm>

namespace alldiff::assignment {

std::vector<Interval> Coverage::add(Interval run) {
  auto next = runs_.upper_bound(run.lo);
  if (next != runs_.begin() && std::prev(next)->second >= run.lo) --next;
  if (next != runs_.end() && Interval{next->first, next->second}.contains(run)) return {};
  std::vector<Interval> fresh;
  Wide from = run.lo;
  Interval merged = run;
  for (; next != runs_.end() && next->first <= run.hi; next = runs_.erase(next)) {
    if (from < next->first) fresh.push_back({static_cast<Value>(from), next->first - 1});
    from = Wide{next->second} + 1;
    merged = {std::min(merged.lo, next->first), std::max(merged.hi, next->second)};
  }
  if (from <= run.hi) fresh.push_back({static_cast<Value>(from), run.hi});
  runs_.emplace_hint(next, merged.lo, merged.hi);
  return fresh;
}

bool Coverage::meets(Interval run) const {
  const auto beyond = runs_.upper_bound(run.hi);
  return beyond != runs_.begin() && std::prev(beyond)->second >= run.lo;
}

Domain Coverage::slots() const {
  Domain slots;
  for (const auto& [lo, hi] : runs_) slots.append({lo, hi});
  return slots;
}

AlternatingPaths::AlternatingPaths(const Problem& problem, const Placement& slots)
    : problem_(problem) {
  for (std::size_t person = 0; person < slots.size(); ++person) {
    if (slots[person]) {
      seated_.emplace_back(*slots[person], person);
    } else {
      left_out_.push_back(person);
    }
  }
  std::sort(seated_.begin(), seated_.end());
}

AlternatingPaths::Reach AlternatingPaths::from(const Domain& start, const Coverage& avoided) const {
  Reach reach;
  Coverage covered;
  const auto follow = [&](const Domain& options) {
    for (const Interval run : options.runs()) {
      ++reach.work;
      if (avoided.meets(run)) return false;
      for (const Interval fresh : covered.add(run)) {
        auto seat =
            std::lower_bound(seated_.begin(), seated_.end(), std::pair(fresh.lo, std::size_t{0}));
        for (; seat != seated_.end() && seat->first <= fresh.hi; ++seat)
          reach.people.push_back(seat->second);
      }
    }
    return true;
  };
  reach.complete = follow(start);
  for (std::size_t next = 0; reach.complete && next < reach.people.size(); ++next) {
    reach.complete = follow(problem_.options[reach.people[next]]);
  }
  reach.slots = covered.slots();
  return reach;
}

AlternatingPaths::Reach AlternatingPaths::overloaded() const {
  std::vector<Domain> wanted;
  wanted.reserve(left_out_.size());
  for (const std::size_t person : left_out_) wanted.push_back(problem_.options[person]);
  Reach reach = from(union_of(wanted));
  reach.people.insert(reach.people.end(), left_out_.begin(), left_out_.end());
  return reach;
}

}  // namespace alldiff::assignment
