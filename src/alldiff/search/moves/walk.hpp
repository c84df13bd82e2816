#pragma once

#include "alldiff/search/moves/prices.hpp"
#include "alldiff/search/moves/rota.hpp"

namespace alldiff::search::moves {

/// An assignment of a layout's decisions, with all that is kept up to date about it. A strategy
/// decides which moves it makes.
class Walk {
 public:
  /// Throws Unfit.
  Walk(Layout the_layout, std::uint64_t seed, const Stop& stop, const Tuning& the_tuning);

  /// A value for each cell that says nothing about it.
  static constexpr Value kAny = kMinValue;
  /// Starts again as near to the values as the homes and domains allow. Throws Unfit if they allow
  /// nothing.
  void start(std::vector<Value> values);
  void start_anywhere() { start(std::vector<Value>(layout.graph.cells.size(), kAny)); }

  /// With a bottleneck: only what costs less than now is feasible from here on.
  void lower_cap();

  [[nodiscard]] bool is_feasible() const { return evaluator.violated().empty(); }
  [[nodiscard]] double cost() const { return cost_of(prices.total()); }
  [[nodiscard]] double cost_of(double price) const { return price / layout.prices.factor; }
  /// Whether a move can be priced before the graph has seen it.
  [[nodiscard]] bool is_priced_by_decisions() const { return is_priced_by_decisions_; }

  /// Whether the cell has a value that means anything.
  [[nodiscard]] bool knows(CellId cell) const {
    return repertoire.is_decision(cell) || evaluator.is_computed(cell);
  }

  [[nodiscard]] Focus any_decision() {
    return {repertoire.decisions()[random.below(repertoire.decisions().size())]};
  }
  /// A decision behind a random violation.
  [[nodiscard]] Focus culprit();

  /// A rota for each family.
  [[nodiscard]] std::vector<Rota> rotas() const;
  /// Keeps the move that the evaluator is attempting.
  void keep(const Move& move, double price_change);

  [[nodiscard]] std::uint64_t ticks() const {
    return evaluator.ticks() + prices.ticks() + repertoire.ticks();
  }
  /// The same, for loops of moves that may each be dear: it checks the stop signal now and then.
  std::uint64_t poll() {
    const std::uint64_t now = ticks();
    if (now > polled_ + kTicksPerPoll) {
      polled_ = now;
      stop_.check();
    }
    return now;
  }

  const Tuning& tuning;
  const Layout layout;
  Evaluator evaluator;
  Prices prices;
  Repertoire repertoire;
  Random random;

 private:
  static constexpr std::uint64_t kTicksPerPoll = 50'000;

  const Stop& stop_;
  std::uint64_t polled_ = 0;
  Value cap_ = 0;
  bool is_priced_by_decisions_ = true;
};

}  // namespace alldiff::search::moves
