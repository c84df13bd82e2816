#include "alldiff/search/moves/rota.hpp"

#include <algorithm>

namespace alldiff::search::moves {

Rota::Rota(const std::vector<Kind>& kinds, const Tuning& tuning)
    : turn_ticks_(tuning.count("moves.turn")),
      memory_(tuning["moves.memory"]),
      least_share_(tuning["moves.least_share"]) {
  for (Kind kind : kinds) arms_.push_back({kind});
}

/// As in the portfolio, a turn is charged by its ticks over its share.
void Rota::end_turn() {
  const auto spent = static_cast<double>(std::exchange(spent_, 0));
  Arm& own = arms_[turn_];
  own.effort += spent;
  double best = 0;
  for (const Arm& arm : arms_) best = std::max(best, arm.gain / arm.effort);
  const double rate = best > 0 ? own.gain / own.effort / best : 1;
  own.charge += spent / (least_share_ + rate * rate);
  const double kept = memory_ / (memory_ + spent);
  for (Arm& arm : arms_) {
    arm.gain = arm.gain < 1e-100 ? 0 : arm.gain * kept;  // denormals are slow
    arm.effort = arm.effort * kept + 1e-3;
  }
  turn_ = std::ranges::min_element(arms_, {}, &Arm::charge) - arms_.begin();
}

}  // namespace alldiff::search::moves
