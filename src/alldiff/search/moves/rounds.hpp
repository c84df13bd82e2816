#pragma once

#include <cstdint>

#include "alldiff/search/tuning.hpp"

namespace alldiff::search::moves {

/// Plans the rounds of annealing. Half the time goes to long ones, which grow with all the work so
/// far and start hot, and half to short ones.
///
/// The heat follows what short rounds do: it falls after one that ends worse than it began, and
/// rises after one that ends where it began. So it settles where a solution just comes loose.
class Rounds {
 public:
  /// Temperatures are in grains; see Annealing.
  struct Plan {
    double first_heat = 0, last_heat = 0;
    std::uint64_t ticks = 1;
    bool is_long = false;
  };

  Rounds(std::size_t decisions, const Tuning& tuning);

  /// At first, a descent.
  [[nodiscard]] const Plan& plan() const { return plan_; }
  /// Ends the round, which took the cost from `before` to `after`, and plans the next.
  void advance(double before, double after);

 private:
  const Tuning& tuning_;
  double shortest_, heat_;
  double long_ticks_ = 0, short_ticks_ = 0;
  int long_rounds_ = 0;
  Plan plan_;
};

}  // namespace alldiff::search::moves
