#include "alldiff/search/complete/aims.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace alldiff::search {

void Aims::note_solution() {
  found_ = true;
  dive_end_ = 0;
}

const Aims::Attempt& Aims::choose(std::optional<Interval> cost, double rise, std::uint64_t ticks) {
  std::optional<Value>& most = attempt_.most_cost;
  const double gap = cost ? static_cast<double>(cost->size() - 1) : 0;
  if (most && *most >= cost->hi) most.reset();
  const bool refuted = most && *most < cost->lo;
  if (!std::exchange(started_, true)) {
    step_ = std::max(1.0, tuning_["relaxation.first_step"] * std::min(gap, rise));
  } else if (refuted || is_overdue(ticks)) {
    close(refuted, ticks);
  } else {
    return attempt_;
  }

  const double allowance = tuning_["relaxation.dive_share"] * static_cast<double>(ticks) -
                           static_cast<double>(dive_ticks_);
  const double shortest = tuning_["relaxation.dive_ticks"];
  const bool is_last = tuning_["relaxation.last_step"] * step_ > gap;
  attempt_ = {std::nullopt, !cost || (allowance >= shortest / 4 && !is_last)};
  start_ = ticks;
  dive_end_ =
      ticks + static_cast<std::uint64_t>(
                  shortest + (cost ? std::max(allowance, 0.0) : static_cast<double>(ticks) / 4));
  const double reach = attempt_.is_dive ? step_ * dive_steps_ : step_;
  if (!is_last && 2 * reach < gap + step_)
    most = static_cast<Value>(cost->lo + static_cast<Wide>(reach) - 1);
  return attempt_;
}

void Aims::close(bool refuted, std::uint64_t ticks) {
  const std::uint64_t spent = ticks - start_;
  const bool found = std::exchange(found_, false);
  if (attempt_.is_dive) {
    dive_ticks_ += spent;
    if (refuted) step_ *= 2;
    if (!found && !refuted) dive_steps_ = std::min(dive_steps_ * 4, 1e18);
    return;
  }
  const double growth =
      static_cast<double>(spent) / static_cast<double>(std::exchange(last_aim_ticks_, spent) + 1);
  const double factor =
      std::log(tuning_["relaxation.aim_growth"]) / std::log(std::max(growth, 1.01));
  step_ = std::max(1.0, step_ * std::clamp(factor, 0.7, 2.0));
}

}  // namespace alldiff::search
