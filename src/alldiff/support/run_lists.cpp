#include "alldiff/support/run_lists.hpp"

#include <cstring>

#include "alldiff/support/error.hpp"

namespace alldiff {

Interval RunLists::hull() const {
  Interval all{kMaxValue, kMinValue};
  for (std::size_t i = 0; i < size(); ++i) {
    all = {std::min(all.lo, hull(i).lo), std::max(all.hi, hull(i).hi)};
  }
  return all;
}

Wide RunLists::count_values(std::size_t i) const {
  Wide count = 0;
  for (Interval run : (*this)[i]) count += run.size();
  return count;
}

Wide RunLists::count_edges() const {
  Wide count = 0;
  for (Interval run : runs_) count += run.size();
  return count;
}

bool RunLists::contains(std::size_t i, Value v) const {
  const Runs rest = runs_from((*this)[i], v);
  return !rest.empty() && rest.front().lo <= v;
}

Domain RunLists::domain(std::size_t i) const {
  Domain domain;
  for (Interval run : (*this)[i]) domain.append(run);
  return domain;
}

std::vector<Domain> RunLists::domains() const {
  std::vector<Domain> all(size());
  for (std::size_t i = 0; i < size(); ++i) all[i] = domain(i);
  return all;
}

void RunLists::copy_hulls(std::vector<Interval>& hulls) const {
  hulls.resize(size());
  for (std::size_t i = 0; i < size(); ++i) hulls[i] = hull(i);
}

bool RunLists::same_as(const RunLists& other) const {
  return starts_ == other.starts_ &&
         (runs_.empty() || std::memcmp(runs_.data(), other.runs_.data(), runs().size_bytes()) == 0);
}

void RunLists::assign(std::span<const Domain> domains) {
  clear();
  reserve(domains.size(), domains.size());
  for (const Domain& domain : domains) add(domain.runs());
}

void RunLists::reserve(std::size_t domains, std::size_t runs) {
  starts_.reserve(domains + 1);
  runs_.reserve(runs);
}

bool RunLists::add(Runs runs) {
  for (Interval run : runs) runs_.push_back(run);
  return close();
}

bool RunLists::add_common(Runs runs, Runs allowed) {
  for (Interval run : runs) {
    allowed = runs_from(allowed, run.lo);
    for (Interval part : allowed) {
      if (part.lo > run.hi) break;
      append({std::max(run.lo, part.lo), std::min(run.hi, part.hi)});
    }
  }
  return close();
}

void RunLists::refuse_size() {
  throw Error("the domains have more than " + std::to_string(kMaxRuns) + " runs of values in all");
}

}  // namespace alldiff
