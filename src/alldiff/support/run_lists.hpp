#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "alldiff/support/domain.hpp"

namespace alldiff {

/// A list of domains, their runs end to end in one array. Built in order, and reused without
/// allocating. Two runs of a domain never touch.
class RunLists {
 public:
  using Runs = std::span<const Interval>;

  [[nodiscard]] std::size_t size() const { return starts_.size() - 1; }
  [[nodiscard]] Runs operator[](std::size_t i) const {
    return {runs_.data() + starts_[i], runs_.data() + starts_[i + 1]};
  }

  /// The runs of all domains; those of domain i are numbered from `first_run(i)`.
  [[nodiscard]] Runs runs() const { return runs_; }
  [[nodiscard]] std::uint32_t first_run(std::size_t i) const { return starts_[i]; }

  /// These need domains that are not empty.
  [[nodiscard]] Interval hull(std::size_t i) const {
    return {runs_[starts_[i]].lo, runs_[starts_[i + 1] - 1].hi};
  }
  [[nodiscard]] Interval hull() const;
  [[nodiscard]] bool has_holes() const { return runs_.size() != size(); }

  [[nodiscard]] Wide count_values(std::size_t i) const;
  [[nodiscard]] Wide count_edges() const;
  [[nodiscard]] bool contains(std::size_t i, Value v) const;
  [[nodiscard]] Domain domain(std::size_t i) const;
  [[nodiscard]] std::vector<Domain> domains() const;
  void copy_hulls(std::vector<Interval>& hulls) const;

  /// Byte for byte, which is quicker than run by run.
  [[nodiscard]] bool same_as(const RunLists& other) const;

  void clear() {
    runs_.clear();
    starts_.resize(1);
  }
  void assign(std::span<const Domain> domains);
  void reserve(std::size_t domains, std::size_t runs);

  /// Extends the domain being built by a run that starts no lower than its last run.
  void append(Interval run) {
    if (runs_.size() > starts_.back() && Wide{run.lo} <= Wide{runs_.back().hi} + 1) {
      runs_.back().hi = std::max(runs_.back().hi, run.hi);
    } else {
      runs_.push_back(run);
    }
  }

  /// Finishes the domain being built; false if it is empty.
  bool close() {
    if (runs_.size() + starts_.size() > kMaxRuns) refuse_size();
    starts_.push_back(runs_.size());
    return starts_[size() - 1] != runs_.size();
  }

  /// Each adds a whole domain, and returns false if it is empty.
  bool add(Runs runs);
  /// Takes O(log) time for each of `runs` and of the result, however many `allowed` are.
  bool add_common(Runs runs, Runs allowed);

 private:
  /// Every endpoint then has a 32-bit number.
  static constexpr std::size_t kMaxRuns = (std::size_t{1} << 31) - 64;

  [[noreturn]] static void refuse_size();

  std::vector<Interval> runs_;
  std::vector<std::uint32_t> starts_{0};
};

/// The first of `runs` that does not end below `v`, and all after it.
[[nodiscard]] inline RunLists::Runs runs_from(RunLists::Runs runs, Value v) {
  return {std::partition_point(runs.begin(), runs.end(), [v](Interval run) { return run.hi < v; }),
          runs.end()};
}

[[nodiscard]] inline bool overlap(RunLists::Runs runs, RunLists::Runs others) {
  return !others.empty() && std::any_of(runs.begin(), runs.end(), [others](Interval run) {
    const RunLists::Runs rest = runs_from(others, run.lo);
    return !rest.empty() && rest.front().lo <= run.hi;
  });
}

/// Calls `visit` on each maximal interval that is in `before` and not in its subset `after`.
template <class Visit>
void for_each_removed(RunLists::Runs before, RunLists::Runs after, Visit visit) {
  auto kept = after.begin();
  for (Interval run : before) {
    Wide next = run.lo;
    for (; kept != after.end() && kept->lo <= run.hi; ++kept) {
      if (kept->lo > next) visit(Interval{static_cast<Value>(next), kept->lo - 1});
      next = Wide{kept->hi} + 1;
    }
    if (next <= run.hi) visit(Interval{static_cast<Value>(next), run.hi});
  }
}

}  // namespace alldiff
