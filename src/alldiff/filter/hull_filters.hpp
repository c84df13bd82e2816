#pragma once

// Bound and range consistency look only at the hulls of the other domains. A bound that lands in a
// hole moves further than the kernel knew, so both repeat until that no longer happens.

#include "alldiff/filter/level.hpp"
#include "alldiff/filter/run_table.hpp"

namespace alldiff {

/// `Kernel` has `Outcome narrow(std::span<Interval>)`.
template <class Kernel>
class BoundsFilter final : public TableFilter {
 public:
  bool narrow(const RunTable& domains, RunTable& narrowed) override {
    domains.copy_hulls(hulls_);
    for (bool moved = true; moved;) {
      const Outcome outcome = kernel_.narrow(hulls_);
      if (outcome == Outcome::failed) return false;
      if (outcome == Outcome::unchanged || !domains.has_holes()) break;
      moved = false;
      for (std::size_t i = 0; i < domains.size(); ++i) {
        const Interval snapped = snap(hulls_[i], domains[i]);
        if (snapped.empty()) return false;
        moved |= snapped != hulls_[i];
        hulls_[i] = snapped;
      }
    }
    for (std::size_t i = 0; i < domains.size(); ++i)
      narrowed.add_common(domains[i], {&hulls_[i], 1});
    return true;
  }

 private:
  /// The hull of the values of `runs` within `bounds`, which lie within the hull of `runs`.
  static Interval snap(Interval bounds, RunTable::Runs runs) {
    runs = runs_from(runs, bounds.lo);
    const Interval* const last = runs_from(runs, bounds.hi).data();
    if (last->lo > bounds.hi && last == runs.data()) return {};
    return {std::max(bounds.lo, runs.front().lo), last->lo > bounds.hi ? last[-1].hi : bounds.hi};
  }

  Kernel kernel_;
  std::vector<Interval> hulls_;
};

/// `Kernel` has `bool punch(hulls, domains, narrowed)`.
template <class Kernel>
class RangeFilter final : public TableFilter {
 public:
  bool narrow(const RunTable& domains, RunTable& narrowed) override {
    domains.copy_hulls(hulls_);
    if (!kernel_.punch(hulls_, domains, narrowed)) return false;
    while (domains.has_holes() && hulls_moved(narrowed)) {
      std::swap(narrowed, previous_);
      narrowed.clear();
      previous_.copy_hulls(hulls_);
      if (!kernel_.punch(hulls_, previous_, narrowed)) return false;
    }
    return true;
  }

 private:
  [[nodiscard]] bool hulls_moved(const RunTable& narrowed) const {
    for (std::size_t i = 0; i < hulls_.size(); ++i) {
      if (narrowed.hull(i) != hulls_[i]) return true;
    }
    return false;
  }

  Kernel kernel_;
  std::vector<Interval> hulls_;
  RunTable previous_;
};

}  // namespace alldiff
