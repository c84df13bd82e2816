#pragma once

#include <array>
#include <cmath>

#include "alldiff/search/moves/rounds.hpp"
#include "alldiff/search/moves/walk.hpp"

namespace alldiff::search::moves {

/// Simulated annealing (Kirkpatrick, Gelatt and Vecchi 1983) of the price plus the penalty, in
/// rounds that each cool down once.
///
/// Temperatures are multiples of the *grain*: what the cheapest step uphill from a local optimum
/// costs a typical decision. Violated checks gain weight, and all lose some while none is violated,
/// so the walk keeps to the edge of what is feasible.
class Annealing {
 public:
  explicit Annealing(Walk& walk);

  /// Starts a round from where the walk is. With no heat it only descends.
  void begin_round(const Rounds::Plan& plan);
  /// Tries a batch of moves.
  void step();
  [[nodiscard]] bool is_round_over() const { return walk_.ticks() >= round_start_ + plan_.ticks; }

  /// Of the cheapest feasible assignment in this round; infinite if there was none. The first half
  /// of a round counts only if it has improved on the start.
  [[nodiscard]] double least_cost() const { return walk_.cost_of(least_price_); }
  /// That assignment.
  [[nodiscard]] Values cheapest() const {
    return is_at_cheapest_ ? walk_.evaluator.kept() : Values(cheapest_);
  }

 private:
  void measure_grain(std::uint64_t ticks);
  [[nodiscard]] double try_move(Kind kind, Focus focus, double threshold);
  void note_position();
  void forget_cheapest();
  void reweigh();

  Walk& walk_;
  std::vector<Rota> rotas_;
  Move move_;
  std::array<float, 1024> thresholds_{};  // quantiles of the exponential distribution

  double grain_ = 0;
  double strictness_ = 0;  // the price of a unit of penalty
  Rounds::Plan plan_;
  std::uint64_t round_start_ = 0;
  double first_price_ = HUGE_VAL;  // until half-way

  double least_price_ = HUGE_VAL;
  bool is_at_cheapest_ = false;  // it is copied only when the walk is about to leave it
  std::vector<Value> cheapest_;
};

}  // namespace alldiff::search::moves
