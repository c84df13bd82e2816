#pragma once

#include <algorithm>
#include <cmath>
#include <deque>

#include "alldiff/search/tuning.hpp"

namespace alldiff::search {

/// How much of its tree a depth-first search has done, and how fast of late.
class Headway {
 public:
  void add(double share) { searched_ += share; }
  [[nodiscard]] double searched() const { return searched_; }

  /// To be called at the start of each turn.
  void note(std::uint64_t ticks, const Tuning& tuning) {
    const auto now = static_cast<double>(ticks);
    if (milestones_.empty() || now > tuning["plain.milestone_spacing"] * milestones_.back().ticks)
      milestones_.push_back({now, searched_});
    while (milestones_.size() > 1 && milestones_[1].ticks <= now / 2) milestones_.pop_front();
  }

  /// Whether the later half of the work has made a fair share of the progress.
  [[nodiscard]] bool is_steady(const Tuning& tuning) const {
    return milestones_.empty() ||
           searched_ - milestones_.front().searched > tuning["plain.steady_progress"] * searched_;
  }

  /// The work left at the rate of that half.
  [[nodiscard]] double ticks_left(std::uint64_t ticks) const {
    const Milestone then = milestones_.empty() ? Milestone{} : milestones_.front();
    if (searched_ <= then.searched) return HUGE_VAL;
    return std::max(1.0, (static_cast<double>(ticks) - then.ticks) * (1 - searched_) /
                             (searched_ - then.searched));
  }

 private:
  struct Milestone {
    double ticks, searched;
  };

  double searched_ = 0;
  std::deque<Milestone> milestones_;  // from about half the ticks ago
};

}  // namespace alldiff::search
