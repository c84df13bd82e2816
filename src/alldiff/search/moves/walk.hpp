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
  [[nodiscard]] double cost() const { return prices.total() / layout.prices.factor; }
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

  const Tuning& tuning;
  const Layout layout;
  Evaluator evaluator;
  Prices prices;
  Repertoire repertoire;
  Random random;

 private:
  const Stop& stop_;
  Value cap_ = 0;
  bool is_priced_by_decisions_ = true;
};

}  // namespace alldiff::search::moves
