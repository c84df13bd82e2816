#pragma once

#include <unordered_set>

#include "alldiff/load/instance.hpp"
#include "alldiff/presolve/definitions.hpp"
#include "alldiff/search/moves/layout.hpp"

namespace alldiff::search::moves {

/// The layout of an instance that is at its root fixpoint. Throws Unfit.
[[nodiscard]] Layout lay_out(const model::Instance& instance, bool with_objective);

/// A layout in the making, and what its steps tell one another. A variable that is open in the
/// instance has a cell, and any other is a constant.
class Draft {
 public:
  explicit Draft(const model::Instance& instance);

  [[nodiscard]] Operand operand(model::Term term) const;
  [[nodiscard]] Operands operands(const model::Terms& terms) const;
  [[nodiscard]] CellId cell_of(model::VarId var) const { return cells_[var]; }
  [[nodiscard]] bool is_decision(CellId cell) const {
    return cell != 0 &&
           (cell >= layout.variables.size() || !definitions.is_computed(layout.variables[cell]));
  }

  /// Each has no limits if the terms' values are too far apart for a table.
  [[nodiscard]] Tally tally(const model::AllDifferent& c);
  [[nodiscard]] Tally tally(const model::Cardinality& c);

  const model::Presolved& presolved;
  const model::Definitions definitions;
  Layout layout;
  Graph& graph = layout.graph;
  /// The constraints that need no place in the graph of their own.
  std::unordered_set<const void*> settled;
  /// A home or loop in which a cell has a value to itself, and the cell's term there.
  struct Apart {
    Index group = kNone;
    Operand term{};
  };
  std::vector<Apart> apart;  ///< By cell.
  /// By variable: whether every choice of the decisions is known to give it one of its values.
  std::vector<bool> is_safe;
  bool is_priced = false;

 private:
  [[nodiscard]] Tally tally(const model::Terms& terms, std::int32_t most);
  void take_constants(const model::Terms& terms, Tally& tally) const;

  std::size_t spare_values_ = 0;
  std::vector<CellId> cells_;     // by variable
  std::vector<Value> constants_;  // by variable that has no cell
};

/// Whether a definition might fail to give its variable one of its values.
[[nodiscard]] bool can_be_violated(const Draft& d, model::VarId var);

// The steps, in their order.

/// Gives disjoint constraints over decisions to the moves, the tightest first.
void choose_homes(Draft& draft);
/// Writes the objective as a price list, by the view of the model.
void list_prices(Draft& draft);
/// Adds each constraint that is neither settled nor a definition.
void add_constraints(Draft& draft);
/// Computes each decision that the objective pushes against inequalities alone, as a makespan is.
void compute_slack_decisions(Draft& draft);
/// Adds the definitions that something reads, or that could be violated.
void add_definitions(Draft& draft);
/// Finds a bottleneck.
void add_cap(Draft& draft);

}  // namespace alldiff::search::moves
