#include "alldiff/support/domain.hpp"

#include <algorithm>
#include <ostream>

namespace alldiff {

Domain::Domain(std::initializer_list<Value> values)
    : Domain(of_values({values.begin(), values.size()})) {}

Domain Domain::of_values(std::span<const Value> values) {
  std::vector<Value> sorted;
  if (!std::is_sorted(values.begin(), values.end())) {
    sorted.assign(values.begin(), values.end());
    std::sort(sorted.begin(), sorted.end());
    values = sorted;
  }
  Domain domain;
  for (Value v : values) domain.append({v, v});
  return domain;
}

Domain Domain::of_runs(std::vector<Interval> runs) {
  std::sort(runs.begin(), runs.end(), [](Interval a, Interval b) { return a.lo < b.lo; });
  Domain domain;
  for (Interval run : runs) domain.append(run);
  return domain;
}

Wide Domain::size() const {
  Wide total = 0;
  for (Interval run : runs()) total += run.size();
  return total;
}

bool Domain::contains(Value v) const {
  if (!hull_.contains(v)) return false;
  return !has_holes() || std::partition_point(runs_.begin(), runs_.end(), [v](Interval run) {
                           return run.hi < v;
                         })->lo <= v;
}

std::vector<Value> Domain::values() const {
  std::vector<Value> all;
  for (Interval run : runs()) {
    for (Value v = run.lo; v < run.hi; ++v) all.push_back(v);
    all.push_back(run.hi);
  }
  return all;
}

void Domain::append(Interval run) {
  if (run.empty()) return;
  if (empty()) {
    hull_ = run;
    return;
  }
  if (Wide{run.lo} > Wide{hull_.hi} + 1) {
    if (!has_holes()) runs_.push_back(hull_);
    runs_.push_back(run);
  }
  hull_.hi = std::max(hull_.hi, run.hi);
  if (has_holes()) runs_.back().hi = hull_.hi;
}

bool Domain::remove(Interval cut) {
  if (cut.empty() || empty() || cut.hi < min() || cut.lo > max()) return false;
  if (cut.lo <= min()) return keep(cut.hi >= max() ? Interval{} : Interval{cut.hi + 1, max()});
  if (cut.hi >= max()) return keep(Interval{min(), cut.lo - 1});

  if (!has_holes()) runs_.push_back(hull_);
  const auto first = std::partition_point(runs_.begin(), runs_.end(),
                                          [cut](Interval run) { return run.hi < cut.lo; });
  const auto last =
      std::partition_point(first, runs_.end(), [cut](Interval run) { return run.lo <= cut.hi; });
  if (first == last) return false;
  const Interval below{first->lo, cut.lo - 1};
  const Interval above{cut.hi + 1, (last - 1)->hi};
  auto place = runs_.erase(first, last);
  if (!above.empty()) place = runs_.insert(place, above);
  if (!below.empty()) runs_.insert(place, below);
  return true;
}

bool Domain::keep(Interval bounds) {
  if (empty() || bounds.contains(hull_)) return false;
  const auto clip = [bounds](Interval run) {
    return Interval{std::max(run.lo, bounds.lo), std::min(run.hi, bounds.hi)};
  };
  if (has_holes()) {
    for (Interval& run : runs_) run = clip(run);
    std::erase_if(runs_, [](Interval run) { return run.empty(); });
    normalise();
  } else {
    *this = Domain(clip(hull_));
  }
  return true;
}

bool Domain::keep(const Domain& other) {
  if (!other.has_holes()) return keep(other.hull_);
  Domain common;
  const std::span<const Interval> ours = runs();
  const std::span<const Interval> theirs = other.runs();
  for (std::size_t i = 0, j = 0; i < ours.size() && j < theirs.size();) {
    common.append({std::max(ours[i].lo, theirs[j].lo), std::min(ours[i].hi, theirs[j].hi)});
    ++(ours[i].hi < theirs[j].hi ? i : j);
  }
  if (common == *this) return false;
  *this = std::move(common);
  return true;
}

Domain Domain::complement() const {
  Domain rest;
  Value next = kMinValue;
  for (Interval run : runs()) {
    if (run.lo > next) rest.append({next, run.lo - 1});
    if (run.hi == kMaxValue) return rest;
    next = run.hi + 1;
  }
  rest.append({next, kMaxValue});
  return rest;
}

void Domain::normalise() {
  hull_ = runs_.empty() ? Interval{} : Interval{runs_.front().lo, runs_.back().hi};
  if (runs_.size() == 1) runs_.clear();
}

std::string to_string(const Domain& domain) {
  std::string text;
  for (Interval run : domain.runs()) {
    if (!text.empty()) text += ' ';
    text += std::to_string(run.lo);
    if (run.hi > run.lo) text.append("..").append(std::to_string(run.hi));
  }
  return text;
}

std::ostream& operator<<(std::ostream& out, const Domain& domain) {
  return out << '{' << to_string(domain) << '}';
}

}  // namespace alldiff
