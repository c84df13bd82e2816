#include "alldiff/filter/value/fixed_values.hpp"

#include <numeric>
#include <unordered_map>

#include "alldiff/support/random.hpp"
#include "alldiff/support/run_set.hpp"

namespace alldiff {
namespace {

/// A round visits every variable, but far more cheaply than watching it. Cascades that outlast
/// this many rounds are rare, and watching bounds their cost.
constexpr int kRoundsBeforeWatching = 16;

bool is_fixed(RunLists::Runs runs) { return runs.front().lo == runs.back().hi; }

}  // namespace

bool FixedValuesFilter::narrow(const RunLists& domains, RunLists& narrowed) {
  if (!remove_fixed(domains, narrowed)) return false;
  for (int round = 1;; ++round) {
    std::size_t fixed = 0;
    for (std::size_t i = 0; i < narrowed.size(); ++i) fixed += is_fixed(narrowed[i]) ? 1 : 0;
    if (fixed == fixed_.size()) return true;
    if (round != kRoundsBeforeWatching) {
      std::swap(narrowed, previous_);
    } else if (previous_.clear(); !follow_cascade(narrowed, previous_)) {
      return false;
    }
    narrowed.clear();
    if (!remove_fixed(previous_, narrowed)) return false;
  }
}

/// One round: all the values that are fixed now leave the other domains.
bool FixedValuesFilter::remove_fixed(const RunLists& domains, RunLists& narrowed) {
  fixed_.clear();
  for (std::size_t i = 0; i < domains.size(); ++i) {
    if (is_fixed(domains[i])) fixed_.push_back(domains[i].front().lo);
  }
  std::sort(fixed_.begin(), fixed_.end());
  unused_.clear();
  Wide next = kMinValue;
  for (Value v : fixed_) {
    if (v < next) return false;
    if (v > next) unused_.push_back({static_cast<Value>(next), v - 1});
    next = Wide{v} + 1;
  }
  if (next <= kMaxValue) unused_.push_back({static_cast<Value>(next), kMaxValue});
  for (std::size_t i = 0; i < domains.size(); ++i) {
    if (!(is_fixed(domains[i]) ? narrowed.add(domains[i])
                               : narrowed.add_common(domains[i], unused_))) {
      return false;
    }
  }
  return true;
}

/// Fixes every variable that the cascade will, and leaves the others as they are. A variable sleeps
/// while two values it watches are free. They are drawn at random, so no order of events is slow.
bool FixedValuesFilter::follow_cascade(const RunLists& domains, RunLists& narrowed) {
  struct Watch {
    std::uint32_t variable;
    std::uint32_t version;
  };
  std::unordered_map<Value, std::vector<Watch>> watches;
  std::vector<std::uint32_t> version(domains.size());
  std::vector<std::optional<Value>> fixed(domains.size());
  std::vector<std::uint32_t> awake(domains.size());
  std::iota(awake.begin(), awake.end(), 0);
  RunSet taken;
  Random random(1);
  while (!awake.empty()) {
    const std::uint32_t x = awake.back();
    awake.pop_back();
    const RunLists::Runs runs = domains[x];
    const std::optional<Value> least = taken.first_free(runs);
    if (!least) return false;
    const auto free_above = [&](Value v) {
      return v == kMaxValue ? std::nullopt : taken.first_free(runs, v + 1);
    };
    if (const std::optional<Value> second = free_above(*least)) {
      const Interval run = runs[random.below(runs.size())];
      const Value drawn = free_above(random.between(run.lo, run.hi)).value_or(*least);
      const Value other = free_above(drawn).value_or(drawn == *least ? *second : *least);
      for (Value v : {drawn, other}) watches[v].push_back({x, version[x]});
      continue;
    }
    taken.insert(*(fixed[x] = least));
    if (const auto watching = watches.extract(*least)) {
      for (Watch watch : watching.mapped()) {
        if (watch.version != version[watch.variable]) continue;
        ++version[watch.variable];
        awake.push_back(watch.variable);
      }
    }
  }
  for (std::size_t x = 0; x < domains.size(); ++x) {
    narrowed.add(fixed[x] ? Domain{*fixed[x]}.runs() : domains[x]);
  }
  return true;
}

}  // namespace alldiff
