#pragma once

#include "alldiff/search/moves/repertoire.hpp"
#include "alldiff/search/tuning.hpp"

namespace alldiff::search::moves {

/// Shares the time among kinds of move, in short turns, by what each has lately gained for its
/// work.
class Rota {
 public:
  Rota(const std::vector<Kind>& kinds, const Tuning& tuning);

  [[nodiscard]] Kind kind() const { return arms_[turn_].kind; }
  /// A move of that kind took the ticks, and lowered what is being minimised by `gain`.
  void note(std::uint64_t ticks, double gain) {
    arms_[turn_].gain += gain;
    if ((spent_ += ticks) >= turn_ticks_) end_turn();
  }

 private:
  struct Arm {
    Kind kind;
    double gain = 0, effort = 1, charge = 0;
  };

  void end_turn();

  std::vector<Arm> arms_;
  std::size_t turn_ = 0;
  std::uint64_t spent_ = 0, turn_ticks_;
  double memory_, least_share_;
};

}  // namespace alldiff::search::moves
