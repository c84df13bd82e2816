#pragma once

#include <array>
#include <deque>

#include "alldiff/search/beliefs/factor.hpp"
#include "alldiff/support/random.hpp"
#include "alldiff/support/simd.hpp"

namespace alldiff::search {

/// Reinforced belief propagation (after Braunstein and Zecchina 2006) on an exact cover and the
/// factors beside it.
///
/// Each item in turn rescales the odds of its options so that one is expected to be chosen. Beliefs
/// feed on themselves until most are near 0 or 1, while an item that is left uncovered pushes ever
/// harder, so the state wanders among near-solutions. On tight grids, where swaps stall at dozens
/// of clashes, it reaches a solution in some thousands of sweeps.
///
/// Eight runs with different settings share each vector instruction. Every instruction set rounds
/// alike, so all find the same solution.
class BeliefPropagation {
 public:
  BeliefPropagation(ExactCover cover, std::vector<Factor> factors, std::uint64_t seed,
                    Simd simd = default_simd(), const Tuning& tuning = kUsualTuning);

  [[nodiscard]] const ExactCover& cover() const { return cover_; }
  /// Does a little work, and returns how much, in the engine's ticks.
  std::uint64_t step();
  /// The likeliest value of each variable of the cover, in the run that has the fewest clashes.
  [[nodiscard]] std::vector<engine::Atom> assignment() const;
  /// How many values that assignment uses twice, and how many factors it breaks.
  [[nodiscard]] std::size_t clashes() const { return clashes_[leader()]; }

  /// The part of a sweep that does not go on factors.
  [[nodiscard]] double share_of_cover() const {
    return static_cast<double>(cover_work_) / static_cast<double>(given_work_ + learned_work_ + 1);
  }

  /// Adds a factor. The oldest of those added are forgotten when they take too much of the work.
  void learn(Factor factor);

 private:
  static constexpr std::size_t kRuns = runs::kCount;
  using Floats = runs::Floats;
  using Counts = runs::Counts;
  using Numbers = runs::Numbers;
  using Flags = runs::Flags;

  struct Run {
    std::size_t fewest_clashes;
    std::size_t idle_steps;  // since then
  };

  void restart(std::size_t run);
  template <bool kIsVariable>
  void update(std::size_t item);
  void sweep();
  template <class Visit>
  void for_each_factor(Visit visit) {
    for (Factor& factor : factors_) visit(factor);
    for (Factor& factor : learned_) visit(factor);
  }
  void count_clashes();
  void steer(std::size_t run);
  [[nodiscard]] std::size_t leader() const;

  // By run.
  Numbers trust_{};          // how far a belief is discounted for what it told the item
  Numbers side_doubt_{};     // what a factor leaves of an option that it rules out
  Numbers reinforcement_{};  // the passing bonus for a likely value
  Numbers commitment_{};     // the lasting one, which only undecided runs get
  Numbers certainty_{};      // the sum of squared beliefs: 1 for each variable that is decided
  std::array<std::size_t, kRuns> clashes_{};
  std::array<Run, kRuns> runs_{};

  ExactCover cover_;
  std::vector<Factor> factors_;
  std::deque<Factor> learned_;
  std::size_t cover_work_, given_work_, learned_work_ = 0;  // of a sweep; the second has the first
  Random random_;
  Simd simd_;
  const Tuning& tuning_;
  std::vector<Numbers> odds_;       // by option
  std::vector<Numbers> discounts_;  // by edge: the inverse of the item's message to the option
  std::vector<Flags> chosen_;       // by option: whether it is its variable's likeliest
  std::vector<Numbers> shares_, chances_;  // lent to the factors
};

}  // namespace alldiff::search
