#pragma once

#include "alldiff/search/learner.hpp"

namespace alldiff::search {

/// Complete search with clause learning.
class Prover final : public Learner {
 public:
  enum class Style : std::uint8_t {
    model,      ///< The model's search order, and its restarts if it has any.
    activity,   ///< The most active literal, with restarts.
    alternate,  ///< Mostly by activity, with a round in the model's order now and then.
  };

  Prover(Board& board, const model::Presolved& presolved, Style style, std::uint64_t seed);

  State run(std::uint64_t deadline) override;

 private:
  void begin_round();
  void share_nogood();
  [[nodiscard]] std::optional<engine::Atom> choose();
  [[nodiscard]] bool take_solution();

  Style style_;
  model::Restarts restarts_;
  std::uint64_t rounds_ = 0;
  std::uint64_t round_end_ = 0;  // in failures
  bool by_activity_ = false;

  Value cost_limit_ = engine::kLimit;
  std::shared_ptr<const Snapshot> best_;
  Value leap_ = 0;  // how far below the cost limit this round aims
  std::uint64_t failures_at_solution_ = 0;

  std::vector<engine::View> shown_;
  std::size_t shared_cursor_ = 0;
};

}  // namespace alldiff::search
