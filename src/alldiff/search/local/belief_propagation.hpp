#pragma once

#include <array>

#include "alldiff/search/local/exact_cover.hpp"
#include "alldiff/support/random.hpp"
#include "alldiff/support/simd.hpp"

namespace alldiff::search {

/// Reinforced belief propagation (after Braunstein and Zecchina 2006) on the exact cover.
///
/// Each item in turn rescales the odds of its options so that one is expected to be chosen. Beliefs
/// feed on themselves until most are near 0 or 1, while an item that is left uncovered pushes ever
/// harder, so the state wanders among near-solutions. On tight grids, where swaps stall at dozens
/// of clashes, it reaches a solution in some thousands of sweeps.
///
/// Eight runs with different settings share each vector instruction. Every instruction set rounds
/// alike, so all find the same solution.
class BeliefPropagation final : public LocalSearchMethod {
 public:
  BeliefPropagation(ExactCover cover, std::uint64_t seed, Simd simd = default_simd(),
                    const Tuning& tuning = kUsualTuning);

  [[nodiscard]] std::size_t clashes() const override { return clashes_[leader()]; }
  std::uint64_t step() override;
  [[nodiscard]] std::vector<engine::Atom> assignment() const override;

 private:
  static constexpr std::size_t kRuns = 8;

  using Floats [[gnu::vector_size(4 * kRuns)]] = float;
  using Counts [[gnu::vector_size(4 * kRuns)]] = std::int32_t;

  /// A number for each run. A bare vector would lose its alignment as a template argument.
  struct alignas(4 * kRuns) Numbers {
    Floats of;
  };
  struct alignas(4 * kRuns) Flags {
    Counts of;  // -1 or 0
  };

  struct Run {
    std::size_t fewest_clashes;
    std::size_t idle_steps;  // since then
  };

  void restart(std::size_t run);
  template <bool kIsVariable>
  void update(std::size_t item);
  void sweep();
  void count_clashes();
  void steer(std::size_t run);
  [[nodiscard]] std::size_t leader() const;

  // By run.
  Numbers trust_{};          // how far a belief is discounted for what it told the item
  Numbers reinforcement_{};  // the passing bonus for a likely value
  Numbers commitment_{};     // the lasting one, which only undecided runs get
  Numbers certainty_{};      // the sum of squared beliefs: 1 for each variable that is decided
  std::array<std::size_t, kRuns> clashes_{};
  std::array<Run, kRuns> runs_{};

  ExactCover cover_;
  Random random_;
  Simd simd_;
  const Tuning& tuning_;
  std::vector<Numbers> odds_;       // by option
  std::vector<Numbers> discounts_;  // by edge: the inverse of the item's message to the option
  std::vector<Flags> chosen_;       // by option: whether it is its variable's likeliest
};

}  // namespace alldiff::search
