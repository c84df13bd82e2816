#include "alldiff/filter/value/relational.hpp"

#include <numeric>

#include "alldiff/filter/refusal.hpp"

namespace alldiff {
namespace {

/// Steps to the next ascending choice among 0..count - 1; false after the last.
bool next_choice(std::span<std::size_t> chosen, std::size_t count) {
  for (std::size_t k = chosen.size(); k-- > 0;) {
    if (chosen[k] + chosen.size() - k == count) continue;
    std::iota(chosen.begin() + k, chosen.end(), chosen[k] + 1);
    return true;
  }
  return false;
}

}  // namespace

bool RelationalFilter::narrow(const RunLists& domains, RunLists& narrowed) {
  const std::vector<Disequality> all = decompose(domains.size(), Algorithm::relational);
  std::vector<std::size_t> chosen(std::min(m_, all.size()));
  Wide pass = chosen.size();
  for (std::size_t k = 0; k < std::min(chosen.size(), all.size() - chosen.size()); ++k) {
    pass = pass * (all.size() - k) / (k + 1);
    if (pass > kMaxSteps) refuse(Algorithm::relational, kMaxSteps, "steps");
  }

  steps_ = 0;
  domains_ = domains.domains();
  neighbours_.assign(domains.size(), {});
  involved_.clear();
  assigned_.assign(domains.size(), std::nullopt);
  for (bool changed = true; changed;) {
    changed = false;
    std::iota(chosen.begin(), chosen.end(), 0);
    do {
      select(all, chosen);
      const Outcome outcome = revise();
      if (outcome == Outcome::failed) return false;
      changed |= outcome == Outcome::narrowed;
    } while (next_choice(chosen, all.size()));
  }
  narrowed.assign(domains_);
  return true;
}

/// A variable with more values than neighbours can always choose last, so no search needs it.
void RelationalFilter::select(std::span<const Disequality> all,
                              std::span<const std::size_t> chosen) {
  spend(chosen.size());
  for (std::uint32_t x : involved_) neighbours_[x].clear();
  involved_.clear();
  const auto join = [this](std::uint32_t x, std::uint32_t y) {
    if (neighbours_[x].empty()) involved_.push_back(x);
    neighbours_[x].push_back(y);
  };
  for (std::size_t c : chosen) {
    join(all[c].x, all[c].y);
    join(all[c].y, all[c].x);
  }
  tight_.clear();
  for (std::uint32_t x : involved_) {
    if (domains_[x].size() <= neighbours_[x].size()) tight_.push_back(x);
  }
}

/// Once the constraints have a solution, only a value that a tight variable has can lack one.
Outcome RelationalFilter::revise() {
  if (tight_.empty()) return Outcome::unchanged;
  if (!extends(0)) return Outcome::failed;
  std::vector<Interval> runs;
  for (std::uint32_t x : tight_) {
    runs.insert(runs.end(), domains_[x].runs().begin(), domains_[x].runs().end());
  }
  const std::vector<Value> contested = Domain::of_runs(std::move(runs)).values();
  Outcome outcome = Outcome::unchanged;
  for (std::uint32_t x : involved_) {
    spend(contested.size());
    for (Value v : contested) {
      if (!domains_[x].contains(v)) continue;
      assigned_[x] = v;
      if (!extends(0) && domains_[x].remove(v)) outcome = Outcome::narrowed;
    }
    assigned_[x].reset();
  }
  return outcome;
}

/// Whether the tight variables from `next` on can be given values.
bool RelationalFilter::extends(std::size_t next) {
  if (next == tight_.size()) return true;
  const std::uint32_t x = tight_[next];
  if (assigned_[x]) return extends(next + 1);
  for (Interval run : domains_[x].runs()) {
    for (Wide v = run.lo; v <= run.hi; ++v) {
      spend(neighbours_[x].size());
      const auto clashes = [&](std::uint32_t y) { return assigned_[y] == v; };
      if (std::any_of(neighbours_[x].begin(), neighbours_[x].end(), clashes)) continue;
      assigned_[x] = v;
      const bool solved = extends(next + 1);
      assigned_[x].reset();
      if (solved) return true;
    }
  }
  return false;
}

void RelationalFilter::spend(Wide steps) {
  if ((steps_ += steps) > kMaxSteps) refuse(Algorithm::relational, kMaxSteps, "steps");
}

}  // namespace alldiff
