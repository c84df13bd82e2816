#include "alldiff/filter/domain/value_numbering.hpp"

#include "alldiff/graph/value_graph.hpp"
#include "alldiff/support/bits.hpp"

namespace alldiff {
namespace {

/// With at most this many values per variable, closing the gaps saves less than sorting costs.
constexpr std::size_t kValuesPerVariable = 4;

}  // namespace

Wide ValueNumbering::number(const RunLists& domains) {
  const RunLists::Runs runs = domains.runs();
  const Interval hull = domains.hull();
  firsts_.resize(runs.size());
  if (hull.size() <= kValuesPerVariable * (domains.size() + kWordBits)) {
    for (std::size_t r = 0; r < runs.size(); ++r) firsts_[r] = gap(hull.lo, runs[r].lo);
    origin_ = hull.lo;
    return hull.size();
  }
  origin_.reset();
  segments_.cut(runs);
  numbers_.assign(segments_.size() + 1, 0);
  for (std::size_t r = 0; r < runs.size(); ++r) {
    ++numbers_[segments_.extent(r).first];
    --numbers_[segments_.extent(r).end];
  }
  Wide count = 0;
  for (std::uint32_t s = 0, covering = 0; s < segments_.size(); ++s) {
    covering += numbers_[s];
    numbers_[s] = count;
    if (covering != 0) count += segments_.values(s).size();
  }
  for (std::size_t r = 0; r < runs.size(); ++r) firsts_[r] = numbers_[segments_.extent(r).first];
  return count;
}

std::span<std::uint32_t> ValueNumbering::recall_matching(const RunLists& domains) {
  matching_.assign(domains.size(), kUnmatched);
  for (std::size_t i = 0; i < std::min(domains.size(), matched_values_.size()); ++i) {
    if (origin_) {
      matching_[i] = std::min<std::uint64_t>(gap(*origin_, matched_values_[i]), kUnmatched);
      continue;
    }
    for (auto r = domains.first_run(i); r < domains.first_run(i + 1); ++r) {
      const Interval run = domains.runs()[r];
      if (run.contains(matched_values_[i]))
        matching_[i] = firsts_[r] + gap(run.lo, matched_values_[i]);
    }
  }
  return matching_;
}

void ValueNumbering::remember_matching(const RunLists& domains) {
  matched_values_.resize(domains.size());
  for (std::size_t i = 0; i < domains.size(); ++i) {
    if (origin_) {
      matched_values_[i] = saturate(Wide{*origin_} + matching_[i]);
      continue;
    }
    for (auto r = domains.first_run(i); r < domains.first_run(i + 1); ++r) {
      const Interval run = domains.runs()[r];
      const std::uint32_t offset = matching_[i] - firsts_[r];
      if (offset <= gap(run.lo, run.hi)) matched_values_[i] = run.lo + offset;
    }
  }
}

}  // namespace alldiff
