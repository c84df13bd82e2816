#include "alldiff/engine/interval_domain.hpp"

#include <algorithm>

namespace alldiff::engine {

IntervalDomain::IntervalDomain(Domain initial) : initial_(std::move(initial)) {
  if (!initial_.has_holes()) return;
  values_before_run_.push_back(0);
  for (Interval run : initial_.runs()) {
    values_before_run_.push_back(values_before_run_.back() + gap(run.lo, run.hi) + 1);
  }
}

std::size_t IntervalDomain::first_hole_from(Value v) const {
  return std::partition_point(holes_.begin(), holes_.end(),
                              [v](const Hole& hole) { return hole.value < v; }) -
         holes_.begin();
}

std::size_t IntervalDomain::first_run_from(Value v) const {
  const auto runs = initial_.runs();
  return std::partition_point(runs.begin(), runs.end(), [v](Interval run) { return run.hi < v; }) -
         runs.begin();
}

Time IntervalDomain::removed_at(Value v) const {
  const std::size_t i = first_hole_from(v);
  if (i < holes_.size() && holes_[i].value == v) return holes_[i].time;
  return initial_.contains(v) ? kNever : kRoot;
}

Value IntervalDomain::first_from(Value v) const {
  for (;; ++v) {
    v = std::max(v, initial_.runs()[first_run_from(v)].lo);
    if (contains(v)) return v;
  }
}

Value IntervalDomain::last_from(Value v) const {
  for (;; --v) {
    const std::size_t run = first_run_from(v);
    if (initial_.runs()[run].lo > v) v = initial_.runs()[run - 1].hi;
    if (contains(v)) return v;
  }
}

std::uint64_t IntervalDomain::initial_values_below(Value v) const {
  if (!initial_.has_holes()) return gap(initial_.min(), v);
  const std::size_t run = first_run_from(v);
  const bool inside = run < initial_.runs().size() && initial_.runs()[run].lo < v;
  return values_before_run_[run] + (inside ? gap(initial_.runs()[run].lo, v) : 0);
}

std::uint64_t IntervalDomain::count(Interval bounds) const {
  return initial_values_below(bounds.hi + 1) - initial_values_below(bounds.lo) -
         holes_in(bounds).size();
}

std::span<const IntervalDomain::Hole> IntervalDomain::holes_in(Interval bounds) const {
  const std::size_t first = first_hole_from(bounds.lo);
  return std::span(holes_).subspan(first, first_hole_from(bounds.hi + 1) - first);
}

Domain IntervalDomain::within(Interval bounds, Time time) const {
  Domain values;
  const auto runs = initial_.runs();
  for (std::size_t i = first_run_from(bounds.lo); i < runs.size() && runs[i].lo <= bounds.hi; ++i) {
    Interval rest{std::max(runs[i].lo, bounds.lo), std::min(runs[i].hi, bounds.hi)};
    for (const Hole& hole : holes_in(rest)) {
      if (hole.time >= time) continue;
      values.append({rest.lo, hole.value - 1});
      rest.lo = hole.value + 1;
    }
    values.append(rest);
  }
  return values;
}

void IntervalDomain::punch(Value v, Time time) {
  holes_.insert(holes_.begin() + static_cast<std::ptrdiff_t>(first_hole_from(v)), {v, time});
}

void IntervalDomain::mend(Value v) {
  holes_.erase(holes_.begin() + static_cast<std::ptrdiff_t>(first_hole_from(v)));
}

void IntervalDomain::move_to_root(Value v) { holes_[first_hole_from(v)].time = kRoot; }

}  // namespace alldiff::engine
