#include "alldiff/search/moves/annealing.hpp"

#include <algorithm>

namespace alldiff::search::moves {
namespace {

/// The decisions at which the grain is measured, and the moves tried at each.
constexpr std::size_t kGrainDecisions = 24;
constexpr std::size_t kGrainMoves = 64;

/// Weights and strictness stay within this factor of where they start, so they stay finite.
constexpr double kWidestScale = 1e12;

}  // namespace

Annealing::Annealing(Walk& walk) : walk_(walk), rotas_(walk.rotas()) {
  for (std::size_t k = 0; k < thresholds_.size(); ++k)
    thresholds_[k] = static_cast<float>(
        -std::log((static_cast<double>(k) + 0.5) / static_cast<double>(thresholds_.size())));
}

void Annealing::begin_round(const Rounds::Plan& plan) {
  // The descent needs a grain for its weights, but only a local optimum shows the true one.
  if (plan_.first_heat == 0) measure_grain(plan.ticks);
  if (strictness_ == 0) strictness_ = grain_ * walk_.tuning["anneal.first_strictness"];
  plan_ = plan;
  round_start_ = walk_.ticks();
  forget_cheapest();
  first_price_ = least_price_;
}

void Annealing::forget_cheapest() {
  least_price_ = HUGE_VAL;
  is_at_cheapest_ = false;
  note_position();
}

void Annealing::measure_grain(std::uint64_t ticks) {
  std::vector<double> steps;
  const std::uint64_t deadline = walk_.ticks() + ticks;
  for (std::size_t n = 0; n < kGrainDecisions; ++n) {
    const Focus focus = walk_.any_decision();
    std::vector<Kind> kinds = walk_.repertoire.kinds(walk_.repertoire.family(focus.cell));
    std::erase(kinds, Kind::kick);
    double least = HUGE_VAL;
    for (std::size_t k = 0; k < kGrainMoves && walk_.poll() < deadline; ++k) {
      if (!walk_.repertoire.propose(kinds[k % kinds.size()], focus, least, walk_.random, move_))
        continue;
      if (!walk_.is_priced_by_decisions()) walk_.evaluator.attempt(move_);
      const double change =
          walk_.prices.change(walk_.is_priced_by_decisions() ? move_ : walk_.evaluator.written());
      walk_.evaluator.undo();
      if (change != 0) least = std::min(least, magnitude(change));
    }
    if (least < HUGE_VAL) steps.push_back(least);
  }
  std::sort(steps.begin(), steps.end());
  grain_ = steps.empty() ? std::max(grain_, 1.0) : steps[steps.size() / 2];
}

void Annealing::step() {
  const Tuning& tuning = walk_.tuning;
  std::uint64_t now = walk_.ticks();
  const double progress =
      static_cast<double>(now - round_start_) / static_cast<double>(plan_.ticks);
  if (progress > 0.5 && std::exchange(first_price_, HUGE_VAL) == least_price_) forget_cheapest();
  const bool is_descent = plan_.first_heat == 0 || progress > 1 - tuning["anneal.descent"];
  const double temperature =
      is_descent
          ? 0
          : grain_ * plan_.first_heat * std::pow(plan_.last_heat / plan_.first_heat, progress);
  const std::uint64_t end = now + tuning.count("anneal.batch");
  const double blame = tuning["anneal.blame"];
  while (now < end) {
    const Focus focus =
        !walk_.is_feasible() && walk_.random.chance(blame) ? walk_.culprit() : walk_.any_decision();
    Rota& rota = rotas_[static_cast<std::size_t>(walk_.repertoire.family(focus.cell))];
    const double gain = try_move(rota.kind(), focus,
                                 temperature * thresholds_[walk_.random.below(thresholds_.size())]);
    const std::uint64_t start = std::exchange(now, walk_.ticks());
    rota.note(now - start, gain);
  }
  reweigh();
}

/// Makes the move if it costs no more than the threshold, and returns what it gains.
double Annealing::try_move(Kind kind, Focus focus, double threshold) {
  Evaluator& evaluator = walk_.evaluator;
  const bool is_direct = walk_.is_priced_by_decisions();
  const double allowance = is_direct ? threshold + strictness_ * evaluator.penalty() : HUGE_VAL;
  if (!walk_.repertoire.propose(kind, focus, allowance, walk_.random, move_)) return 0;
  double price = is_direct ? walk_.prices.change(move_) : 0;
  if (price > allowance) return 0;
  const double penalty = strictness_ * evaluator.attempt(move_);
  if (!is_direct) price = walk_.prices.change(evaluator.written());
  if (price + penalty > threshold) {
    evaluator.undo();
    return 0;
  }
  if (is_at_cheapest_ && (price > 0 || penalty != 0)) {
    cheapest_.assign(evaluator.kept().begin(), evaluator.kept().end());
    is_at_cheapest_ = false;
  }
  walk_.keep(move_, price);
  note_position();
  return std::max(0.0, -price - penalty);
}

void Annealing::note_position() {
  if (!walk_.is_feasible() || walk_.prices.total() >= least_price_) return;
  least_price_ = walk_.prices.total();
  is_at_cheapest_ = true;
}

void Annealing::reweigh() {
  const Tuning& tuning = walk_.tuning;
  Evaluator& evaluator = walk_.evaluator;
  if (walk_.is_feasible()) strictness_ *= tuning["anneal.leniency"];
  bool is_too_heavy = false;
  for (Evaluator::Check check : evaluator.violated()) {
    const double weight = evaluator.weight(check) * tuning["anneal.rise"] +
                          0.01 * grain_ / strictness_ * evaluator.unit(check);
    evaluator.set_weight(check, static_cast<float>(weight));
    is_too_heavy = is_too_heavy || weight > kWidestScale;
  }
  if (!is_too_heavy && strictness_ > grain_ / kWidestScale) return;
  // The strictness moves into the weights, between a floor and a ceiling.
  for (Evaluator::Check check = 0; check < evaluator.check_count(); ++check) {
    const double weight = evaluator.weight(check) * strictness_ / grain_;
    evaluator.set_weight(
        check, static_cast<float>(std::clamp(weight, 1 / kWidestScale, std::sqrt(kWidestScale))));
  }
  strictness_ = grain_;
}

}  // namespace alldiff::search::moves
