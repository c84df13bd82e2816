#pragma once

#include "alldiff/search/moves/walk.hpp"

namespace alldiff::search::moves {

/// Looks for an assignment that violates nothing, and ignores the objective.
///
/// It tries moves at the decisions behind violations, and makes the first that lowers the penalty.
/// Where none does, what is violated gains weight (Morris 1993) and the least harmful move is made.
/// A value that was left is barred for a while.
class Repair {
 public:
  explicit Repair(Walk& walk);

  /// Makes at most one move. Something must be violated.
  void step();

 private:
  [[nodiscard]] std::uint64_t& barred_until(CellId cell, Value v);
  [[nodiscard]] bool is_barred(const Move& move);
  void keep(const Move& move);
  void reweigh();

  Walk& walk_;
  std::vector<Rota> rotas_;
  Move move_, best_;
  std::vector<std::uint64_t> bars_;  // hashed: a collision only bars one more move for a while
  std::vector<Evaluator::Check> raised_;
  std::uint64_t steps_ = 0, minima_ = 0;
};

}  // namespace alldiff::search::moves
