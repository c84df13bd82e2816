#pragma once

#include "alldiff/search/moves/walk.hpp"

namespace alldiff::search::moves {

/// Looks for an assignment that violates nothing, and ignores the objective.
///
/// It tries moves at the decisions behind violations, and makes the first that lowers the penalty.
/// Where none does, what is violated gains weight (Morris 1993), unless a move that loses nothing
/// is made. A value that was left is barred for a while. Some problems need weights that rise
/// slowly, and others fast, so three rates take turns in *spells* of growing length.
class Repair {
 public:
  explicit Repair(Walk& walk);

  /// Makes at most one move. Something must be violated.
  void step();
  [[nodiscard]] int spell() const { return spell_; }

 private:
  [[nodiscard]] std::uint64_t& barred_until(CellId cell, Value v);
  [[nodiscard]] bool is_barred(const Move& move);
  void keep(const Move& move);
  void reweigh();

  Walk& walk_;
  std::vector<Rota> rotas_;
  Move move_, level_move_;
  std::vector<std::uint64_t> bars_;  // hashed: a collision only bars one more move for a while
  std::vector<Evaluator::Check> raised_;
  std::uint64_t steps_ = 0, minima_ = 0;
  int spell_ = 0;
  double spell_end_;  // in ticks
};

}  // namespace alldiff::search::moves
