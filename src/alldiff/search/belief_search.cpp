#include "alldiff/search/belief_search.hpp"

#include "alldiff/support/dispatch.hpp"

namespace alldiff::search {
namespace {

// These constants come from an evolutionary search for the most solutions per second, on sudoku of
// orders 36 and 49 and quasigroups of orders 40 to 50.

/// By run: what its trust falls short of 1, which is plain belief propagation and never settles.
/// Sudoku of order 49 do best at the low end, and those of order 36 at the high end.
constexpr std::array kDoubts{0.03F, 0.036F, 0.042F, 0.047F, 0.053F, 0.06F, 0.068F, 0.08F};
constexpr float kReinforcementPerDoubt = 6;

/// No belief falls below this, so that an uncovered item can revive it and nothing is denormal.
constexpr float kLeastBelief = 1e-20F;

/// A loose problem has so many solutions that its beliefs stay flat. While a run's mean certainty
/// is below this, its commitment grows with each step.
constexpr float kUndecided = 0.45F;
constexpr float kFirstCommitment = 0.001F;
constexpr float kCommitmentGrowth = 1.3F;
constexpr float kMostCommitment = 10;

/// A run starts again after this many steps without a new best.
constexpr std::size_t kPatience = 250;

constexpr std::size_t kSweepsPerStep = 8;

}  // namespace

BeliefSearch::BeliefSearch(ExactCover cover, std::uint64_t seed, Simd simd)
    : cover_(std::move(cover)),
      random_(seed),
      simd_(required(simd)),
      odds_(cover_.option_count()),
      discounts_(cover_.edge_count()),
      chosen_(cover_.option_count()) {
  for (std::size_t run = 0; run < kRuns; ++run) {
    trust_.of[run] = 1 - kDoubts[run];
    reinforcement_.of[run] = kReinforcementPerDoubt * kDoubts[run];
    restart(run);
  }
  count_clashes();
}

/// Flat beliefs, and a little noise in the variables' messages to break symmetry.
void BeliefSearch::restart(std::size_t run) {
  constexpr std::uint64_t kSteps = 1 << 16;
  for (Numbers& odds : odds_) odds.of[run] = 1;
  for (std::size_t edge = 0; edge < discounts_.size(); ++edge) {
    const bool noisy = edge < cover_.atoms().size();
    discounts_[edge].of[run] =
        noisy ? 1 + static_cast<float>(random_.below(kSteps / 2)) / kSteps : 1;
  }
  commitment_.of[run] = 0;
  runs_[run].fewest_clashes = cover_.item_count();
  runs_[run].idle_steps = 0;
}

/// An option's odds are the product of its items' messages. Without this item's own message they
/// give the option's share of the item, and the new message is 1 / (1 - share).
template <bool kIsVariable>
void BeliefSearch::update(std::size_t item) {
  const std::span<const ExactCover::Index> options = cover_.options_of(item);
  Numbers* const discounts = &discounts_[cover_.first_edge(item)];
  Numbers* const odds = odds_.data();
  const Floats trust = trust_.of;
  const Floats reinforcement = reinforcement_.of;
  const Floats commitment = commitment_.of;

  Floats total{};
  for (std::size_t k = 0; k < options.size(); ++k) total += discounts[k].of *= odds[options[k]].of;
  const Floats scale = 1 / total;
  Floats certainty{};
  for (std::size_t k = 0; k < options.size(); ++k) {
    Floats share = discounts[k].of * scale + kLeastBelief;
    Floats discount = 1 - trust * share;
    if constexpr (kIsVariable) {
      certainty += share * share;
      discount /= 1 + reinforcement * share;
      share *= 1 + commitment * share;
    }
    odds[options[k]].of = share / discount;
    discounts[k].of = discount;
  }
  if constexpr (kIsVariable) certainty_.of += certainty;
}

void BeliefSearch::sweep() {
  certainty_.of = Floats{};
  std::size_t item = 0;
  for (; item < cover_.variable_count(); ++item) update<true>(item);
  for (; item < cover_.item_count(); ++item) update<false>(item);
}

/// Gives each variable its likeliest value, and counts the items that are then covered twice.
void BeliefSearch::count_clashes() {
  for (std::size_t variable = 0; variable < cover_.variable_count(); ++variable) {
    Floats greatest{};
    for (ExactCover::Index option : cover_.options_of(variable))
      greatest = odds_[option].of > greatest ? odds_[option].of : greatest;
    Counts taken{};
    for (ExactCover::Index option : cover_.options_of(variable)) {
      chosen_[option].of = (odds_[option].of == greatest) & ~taken;
      taken |= chosen_[option].of;
    }
  }
  Counts clashes{};
  for (std::size_t item = cover_.variable_count(); item < cover_.item_count(); ++item) {
    Counts load{};
    for (ExactCover::Index option : cover_.options_of(item)) load -= chosen_[option].of;
    clashes -= load > 1;
  }
  for (std::size_t run = 0; run < kRuns; ++run) clashes_[run] = clashes[run];
}

void BeliefSearch::steer(std::size_t run) {
  Run& own = runs_[run];
  const bool undecided =
      certainty_.of[run] < kUndecided * static_cast<float>(cover_.variable_count());
  const float more = commitment_.of[run] * kCommitmentGrowth + kFirstCommitment;
  commitment_.of[run] = undecided ? std::min(more, kMostCommitment) : 0;
  if (clashes_[run] < own.fewest_clashes || (undecided && more < kMostCommitment)) {
    own.fewest_clashes = clashes_[run];
    own.idle_steps = 0;
  } else if (++own.idle_steps > kPatience) {
    restart(run);
  }
}

std::uint64_t BeliefSearch::step() {
  compiled_for<Simd::avx2>(simd_, [this](auto) {
    for (std::size_t k = 0; k < kSweepsPerStep; ++k) sweep();
    count_clashes();
  });
  for (std::size_t run = 0; run < kRuns; ++run) steer(run);
  return (kSweepsPerStep + 1) * (cover_.edge_count() + 4 * cover_.item_count());
}

std::size_t BeliefSearch::leader() const {
  return std::min_element(clashes_.begin(), clashes_.end()) - clashes_.begin();
}

std::vector<engine::Atom> BeliefSearch::assignment() const {
  std::vector<engine::Atom> atoms;
  const std::size_t run = leader();
  for (std::size_t option = 0; option < cover_.atoms().size(); ++option) {
    if (chosen_[option].of[run] != 0) atoms.push_back(cover_.atoms()[option]);
  }
  return atoms;
}

}  // namespace alldiff::search
