#include "alldiff/assignment/alternating_paths.hpp"

#include <algorithm>

namespace alldiff::assignment {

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

AlternatingPaths::Reach AlternatingPaths::from(const Domain& start, const RunSet& avoided) const {
  Reach reach;
  RunSet covered;
  const auto follow = [&](const Domain& options) {
    for (const Interval run : options.runs()) {
      ++reach.work;
      if (avoided.meets(run)) return false;
      covered.insert(run, [&](Interval fresh) {
        auto seat =
            std::lower_bound(seated_.begin(), seated_.end(), std::pair(fresh.lo, std::size_t{0}));
        for (; seat != seated_.end() && seat->first <= fresh.hi; ++seat)
          reach.people.push_back(seat->second);
      });
    }
    return true;
  };
  reach.complete = follow(start);
  for (std::size_t next = 0; reach.complete && next < reach.people.size(); ++next) {
    reach.complete = follow(problem_.options[reach.people[next]]);
  }
  reach.slots = covered.domain();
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
