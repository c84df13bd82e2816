#include "alldiff/search/beliefs/belief_propagation.hpp"

#include "alldiff/support/dispatch.hpp"

namespace alldiff::search {
namespace {

/// By run: what its trust falls short of 1, which is plain belief propagation and never settles.
/// The larger and tighter a grid, the less doubt suits it, so the runs cover a range.
constexpr std::array kDoubts{0.03F, 0.036F, 0.042F, 0.047F, 0.053F, 0.06F, 0.068F, 0.08F};

/// What a step costs however small the problem is.
constexpr std::uint64_t kTicksPerStep = 100;

}  // namespace

BeliefPropagation::BeliefPropagation(ExactCover cover, std::vector<Factor> factors,
                                     std::uint64_t seed, Simd simd, const Tuning& tuning)
    : cover_(std::move(cover)),
      factors_(std::move(factors)),
      cover_work_(cover_.edge_count() + 4 * cover_.item_count()),
      given_work_(cover_work_),
      random_(seed),
      simd_(required(simd)),
      tuning_(tuning),
      odds_(cover_.option_count()),
      discounts_(cover_.edge_count()),
      chosen_(cover_.option_count()) {
  for (const Factor& factor : factors_) given_work_ += factor.work();
  for (std::size_t run = 0; run < kRuns; ++run) {
    const float doubt = kDoubts[run] * static_cast<float>(tuning_["belief.doubt"]);
    trust_.of[run] = 1 - doubt;
    side_doubt_.of[run] = static_cast<float>(tuning_["belief.side_doubt"]) * doubt;
    reinforcement_.of[run] = static_cast<float>(tuning_["belief.reinforcement"]) * doubt;
    restart(run);
  }
  count_clashes();
}

/// Flat beliefs, and a little noise in the variables' messages to break symmetry.
void BeliefPropagation::restart(std::size_t run) {
  constexpr std::uint64_t kSteps = 1 << 16;
  for (Numbers& odds : odds_) odds.of[run] = 1;
  for (std::size_t edge = 0; edge < discounts_.size(); ++edge) {
    const bool noisy = edge < cover_.atoms().size();
    discounts_[edge].of[run] =
        noisy ? 1 + static_cast<float>(random_.below(kSteps / 2)) / kSteps : 1;
  }
  for_each_factor([run](Factor& factor) { factor.restart(run); });
  commitment_.of[run] = 0;
  runs_[run].fewest_clashes = ~std::size_t{0};
  runs_[run].idle_steps = 0;
}

/// An option's odds are the product of its items' messages. Without this item's own message they
/// give the option's share of the item, and the new message is 1 / (1 - share).
template <bool kIsVariable>
void BeliefPropagation::update(std::size_t item) {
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
    Floats share = discounts[k].of * scale + runs::kLeastBelief;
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

void BeliefPropagation::sweep() {
  const Factor::Beliefs beliefs{odds_, discounts_, side_doubt_, shares_, chances_};
  for_each_factor([&](Factor& factor) { factor.update(beliefs, simd_); });
  compiled_for<Simd::avx2>(simd_, [this](auto) {
    certainty_.of = Floats{};
    std::size_t item = 0;
    for (; item < cover_.variable_count(); ++item) update<true>(item);
    for (; item < cover_.item_count(); ++item) update<false>(item);
  });
}

/// Gives each variable its likeliest value, and counts the items that are then covered twice and
/// the factors that are broken.
void BeliefPropagation::count_clashes() {
  Counts clashes{};
  for (std::size_t variable = 0; variable < cover_.variable_count(); ++variable) {
    Floats greatest{};
    for (ExactCover::Index option : cover_.options_of(variable))
      greatest = odds_[option].of > greatest ? odds_[option].of : greatest;
    Counts taken{};
    for (ExactCover::Index option : cover_.options_of(variable)) {
      chosen_[option].of = (odds_[option].of == greatest) & ~taken;
      taken |= chosen_[option].of;
    }
    clashes -= ~taken;  // so that no mishap of floats can pass for a solution
  }
  for (std::size_t item = cover_.variable_count(); item < cover_.item_count(); ++item) {
    Counts load{};
    for (ExactCover::Index option : cover_.options_of(item)) load -= chosen_[option].of;
    clashes -= load > 1;
  }
  for_each_factor([&](const Factor& factor) { clashes -= factor.rejects(chosen_).of; });
  for (std::size_t run = 0; run < kRuns; ++run) clashes_[run] = clashes[run];
}

void BeliefPropagation::steer(std::size_t run) {
  Run& own = runs_[run];
  const bool undecided = certainty_.of[run] < static_cast<float>(tuning_["belief.undecided"]) *
                                                  static_cast<float>(cover_.variable_count());
  const float more = commitment_.of[run] * static_cast<float>(tuning_["belief.commitment_growth"]) +
                     static_cast<float>(tuning_["belief.first_commitment"]);
  commitment_.of[run] =
      undecided ? std::min(more, static_cast<float>(tuning_["belief.most_commitment"])) : 0;
  if (clashes_[run] < own.fewest_clashes ||
      (undecided && more < static_cast<float>(tuning_["belief.most_commitment"]))) {
    own.fewest_clashes = clashes_[run];
    own.idle_steps = 0;
  } else if (++own.idle_steps > tuning_.count("belief.patience")) {
    restart(run);
  }
}

std::uint64_t BeliefPropagation::step() {
  for (std::size_t k = 0; k < tuning_.count("belief.sweeps"); ++k) sweep();
  compiled_for<Simd::avx2>(simd_, [this](auto) { count_clashes(); });
  for (std::size_t run = 0; run < kRuns; ++run) steer(run);
  return (tuning_.count("belief.sweeps") + 1) * (given_work_ + learned_work_) + kTicksPerStep;
}

void BeliefPropagation::learn(Factor factor) {
  const double room = tuning_["belief.learned_work"] * static_cast<double>(given_work_);
  for (; static_cast<double>(learned_work_) > room; learned_.pop_front()) {
    learned_.front().withdraw(odds_);
    learned_work_ -= learned_.front().work();
  }
  learned_work_ += factor.work();
  learned_.push_back(std::move(factor));
}

std::size_t BeliefPropagation::leader() const {
  return std::min_element(clashes_.begin(), clashes_.end()) - clashes_.begin();
}

std::vector<engine::Atom> BeliefPropagation::assignment() const {
  std::vector<engine::Atom> atoms;
  const std::size_t run = leader();
  for (std::size_t option = 0; option < cover_.atoms().size(); ++option) {
    if (chosen_[option].of[run] != 0) atoms.push_back(cover_.atoms()[option]);
  }
  return atoms;
}

}  // namespace alldiff::search
