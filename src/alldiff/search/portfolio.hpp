#pragma once

#include "alldiff/search/depth_first.hpp"
#include "alldiff/search/prover.hpp"
#include "alldiff/search/seeker.hpp"

namespace alldiff::search {

/// The workers of one thread. They take turns by ticks and not by the clock, so a single thread is
/// deterministic, and each is loaded only when its first turn comes.
class Portfolio {
 public:
  /// The portfolio for thread number `lane` of the board's solve.
  Portfolio(Board& board, const model::Presolved& presolved, Pieces& pieces, bool is_puzzle,
            unsigned lane);

  /// Returns when the board stops or all workers have retired.
  void run();

  /// Adds those of each worker.
  void add_statistics(Statistics& total) const;

 private:
  enum class Role : std::uint8_t { prover, depth_first, improver, swapper, believer };

  struct Seat {
    Role role;
    std::unique_ptr<Worker> worker{};
    double lag = 0;  // ticks used, each divided by the share that it had then
    bool retired = false;
  };

  [[nodiscard]] std::unique_ptr<Worker> hire(Role role);
  [[nodiscard]] double share_of(const Seat& seat) const;
  [[nodiscard]] double depth_first_share() const;
  [[nodiscard]] double improver_share() const;
  void give_turn(Seat& seat, double share);

  Board& board_;
  const model::Presolved& presolved_;
  Pieces& pieces_;
  std::uint64_t seed_;
  bool is_puzzle_;
  Prover::Style style_ = Prover::Style::model;
  std::vector<Seat> seats_;

  // Each is null until it is hired, and not used once it has retired.
  const DepthFirst* depth_first_ = nullptr;
  const Seeker* swapper_ = nullptr;

  std::uint64_t ticks_ = 0;
  std::uint64_t ticks_at_improvement_ = 0;
  double load_seconds_ = 0;
};

}  // namespace alldiff::search
