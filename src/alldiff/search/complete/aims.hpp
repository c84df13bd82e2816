#pragma once

#include <optional>

#include "alldiff/search/tuning.hpp"
#include "alldiff/support/value.hpp"

namespace alldiff::search {

/// Says what a search with a good lower bound should attempt next.
///
/// An *aim* assumes a cost a little above the bound, and either finds the optimum there or raises
/// the bound. Each is set to take a few times the work of the last. Once they have become dear,
/// a share of the work goes on *dives*, which assume much less and give up soon.
class Aims {
 public:
  struct Attempt {
    std::optional<Value> most_cost;  ///< Within the cost's bounds, and below the upper one.
    bool is_dive = false;
  };

  explicit Aims(const Tuning& tuning) : tuning_(tuning) {}

  /// At the root. The attempt in hand goes on unless it is done. `rise` is what the relaxation
  /// added to the bound; with no objective there are only dives.
  const Attempt& choose(std::optional<Interval> cost, double rise, std::uint64_t ticks,
                        std::uint64_t failures);
  [[nodiscard]] const Attempt& attempt() const { return attempt_; }
  /// Whether a dive has had its time, or an aim should make way for one. Neither ends while it
  /// hardly fails.
  [[nodiscard]] bool is_overdue(std::uint64_t ticks, std::uint64_t failures) const {
    return ticks >= end_ && failures >= end_failures_;
  }
  void note_solution();

  /// From the bound to the next aim.
  [[nodiscard]] double step() const { return step_; }
  [[nodiscard]] std::uint64_t dives() const { return dives_; }

 private:
  void close(bool refuted, std::uint64_t ticks);

  const Tuning& tuning_;
  Attempt attempt_;
  bool started_ = false, found_ = false;
  double step_ = 1;
  double dive_steps_ = tuning_["relaxation.dive_steps"];  // how far a dive aims
  std::uint64_t dives_ = 0, end_failures_ = 0;
  std::uint64_t start_ = 0, end_ = 0, aim_ticks_ = 0, last_aim_ticks_ = 0, dive_ticks_ = 0;
};

}  // namespace alldiff::search
