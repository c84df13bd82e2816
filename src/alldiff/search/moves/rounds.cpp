#include "alldiff/search/moves/rounds.hpp"

#include <algorithm>
#include <cmath>

namespace alldiff::search::moves {
namespace {

/// The heat stays within this factor of a grain.
constexpr double kWidestHeat = 100;

}  // namespace

Rounds::Rounds(std::size_t decisions, const Tuning& tuning)
    : tuning_(tuning),
      shortest_(tuning["anneal.first_round"] * static_cast<double>(decisions)),
      heat_(tuning["anneal.heat"]) {
  plan_.ticks = static_cast<std::uint64_t>(shortest_) + 1;
}

void Rounds::advance(double before, double after) {
  (plan_.is_long ? long_ticks_ : short_ticks_) += static_cast<double>(plan_.ticks);
  if (!plan_.is_long && after > before)
    heat_ /= std::pow(tuning_["anneal.heat_step"], tuning_["anneal.heat_bias"]);
  if (!plan_.is_long && after == before) heat_ *= tuning_["anneal.heat_step"];
  heat_ = std::clamp(heat_, 1 / kWidestHeat, kWidestHeat);

  const double longest =
      std::max(shortest_, tuning_["anneal.round_share"] * (long_ticks_ + short_ticks_));
  plan_.is_long = long_ticks_ + longest <= short_ticks_;
  plan_.first_heat =
      plan_.is_long ? heat_ * std::pow(tuning_["anneal.long_heat"], 1 + long_rounds_++ % 2) : heat_;
  plan_.last_heat = heat_ * tuning_["anneal.cooling"];
  plan_.ticks = static_cast<std::uint64_t>(
                    plan_.is_long ? longest
                                  : shortest_ * std::pow(longest / shortest_,
                                                         tuning_["anneal.short_growth"])) +
                1;
}

}  // namespace alldiff::search::moves
