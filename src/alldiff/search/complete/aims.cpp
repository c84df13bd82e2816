#include "alldiff/search/complete/aims.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace alldiff::search {

void Aims::note_solution() {
  found_ = true;
  if (attempt_.is_dive) end_ = end_failures_ = 0;
}

const Aims::Attempt& Aims::choose(std::optional<Interval> cost, double rise, std::uint64_t ticks,
                                  std::uint64_t failures) {
  std::optional<Value>& most = attempt_.most_cost;
  const double gap = cost ? static_cast<double>(cost->size() - 1) : 0;
  if (most && *most >= cost->hi) most.reset();
  const bool refuted = most && *most < cost->lo;
  if (!std::exchange(started_, true)) {
    step_ = std::max(1.0, tuning_["relaxation.first_step"] * std::min(gap, rise));
  } else if (refuted || is_overdue(ticks, failures)) {
    close(refuted, ticks);
  } else {
    return attempt_;
  }

  // A dive is due when its share of the work has come to its usual length.
  const double length =
      tuning_["relaxation.dive_ticks"] + static_cast<double>(cost ? dive_ticks_ / 8 : ticks / 4);
  const double due =
      (static_cast<double>(dive_ticks_) + length / 2) / tuning_["relaxation.dive_share"];
  attempt_ = {std::nullopt, !cost || static_cast<double>(ticks) >= due};
  start_ = ticks;
  end_failures_ = failures + tuning_.count("relaxation.dive_failures");
  end_ =
      static_cast<std::uint64_t>(attempt_.is_dive ? static_cast<double>(ticks) + length : due + 1);
  const double reach = attempt_.is_dive ? step_ * dive_steps_ : step_;
  if (tuning_["relaxation.last_step"] * reach <= gap)
    most = static_cast<Value>(cost->lo + static_cast<Wide>(reach) - 1);
  return attempt_;
}

void Aims::close(bool refuted, std::uint64_t ticks) {
  const std::uint64_t spent = ticks - start_;
  const bool found = std::exchange(found_, false);
  if (attempt_.is_dive) {
    ++dives_;
    dive_ticks_ += spent;
    if (refuted) step_ *= 2;
    if (!found && !refuted) dive_steps_ = std::min(dive_steps_ * 4, 1e18);
    return;
  }
  aim_ticks_ += spent;
  if (!refuted) return;
  const double growth = static_cast<double>(aim_ticks_) / static_cast<double>(last_aim_ticks_ + 1);
  last_aim_ticks_ = std::exchange(aim_ticks_, 0);
  const double factor =
      std::log(tuning_["relaxation.aim_growth"]) / std::log(std::max(growth, 1.01));
  step_ = std::max(1.0, step_ * std::clamp(factor, 0.7, 2.0));
}

}  // namespace alldiff::search
