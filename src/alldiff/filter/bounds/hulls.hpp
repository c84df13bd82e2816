#pragma once

// Bound and range consistency for domains with holes, from kernels that know only intervals.

#include "alldiff/filter/algorithm.hpp"
#include "alldiff/filter/level.hpp"

namespace alldiff {

/// The hulls of some domains, narrowed by a kernel with `Outcome narrow(std::span<Interval>)`.
/// A bound that lands in a hole moves further than the kernel knew, so passes repeat.
template <class Kernel>
class Hulls {
 public:
  explicit Hulls(const RunLists& domains, Kernel& kernel, std::vector<Interval>& hulls)
      : domains_(domains), kernel_(kernel), hulls_(hulls) {
    domains.copy_hulls(hulls);
  }

  [[nodiscard]] bool narrow_to_fixpoint() {
    return settle(0, hulls_.size(), kPassesBeforeSplitting);
  }

 private:
  /// Up to here passes keep their sort order. More suggest a chain, with one link to each pass.
  static constexpr int kPassesBeforeSplitting = 8;

  /// Narrowing any subset is sound. A chain among neighbours is followed within the half where it
  /// stands, which takes O(n log n) instead of O(n^2). The depth is at most log n.
  bool settle(std::size_t first, std::size_t end, int plain_passes) {
    const std::size_t middle = first + (end - first) / 2;
    while (true) {
      const Outcome outcome = kernel_.narrow(std::span(hulls_).subspan(first, end - first));
      if (outcome == Outcome::failed) return false;
      if (outcome == Outcome::unchanged || !domains_.has_holes()) return true;
      const Outcome low = leave_holes(first, middle);
      const Outcome high = leave_holes(middle, end);
      if (std::max(low, high) != Outcome::narrowed) return std::max(low, high) != Outcome::failed;
      if (plain_passes > 0) {
        --plain_passes;
      } else if ((low == Outcome::narrowed && !settle(first, middle, 0)) ||
                 (high == Outcome::narrowed && !settle(middle, end, 0))) {
        return false;
      }
    }
  }

  Outcome leave_holes(std::size_t first, std::size_t end) {
    Outcome outcome = Outcome::unchanged;
    for (std::size_t i = first; i < end; ++i) {
      const Interval bounds = hulls_[i];
      const Interval* const low = runs_from(domains_[i], bounds.lo).data();
      const Interval* const high = runs_from(domains_[i], bounds.hi).data();
      if (low->lo > bounds.hi) return Outcome::failed;
      hulls_[i] = {std::max(bounds.lo, low->lo), high->lo > bounds.hi ? high[-1].hi : bounds.hi};
      if (hulls_[i] != bounds) outcome = Outcome::narrowed;
    }
    return outcome;
  }

  const RunLists& domains_;
  Kernel& kernel_;
  std::vector<Interval>& hulls_;
};

template <class Kernel>
class BoundsFilter final : public FilterAlgorithm {
 public:
  bool narrow(const RunLists& domains, RunLists& narrowed) override {
    if (!Hulls(domains, kernel_, hulls_).narrow_to_fixpoint()) return false;
    for (std::size_t i = 0; i < domains.size(); ++i)
      narrowed.add_common(domains[i], {&hulls_[i], 1});
    return true;
  }

 private:
  Kernel kernel_;
  std::vector<Interval> hulls_;
};

}  // namespace alldiff
