#pragma once

#include "alldiff/search/moves/graph.hpp"

namespace alldiff::search::moves {

/// A tally that the moves keep true. Its terms are on distinct decisions.
struct Home {
  Tally tally;
  /// For an `inverse`: by value, the term that holds the label of the term that takes it.
  Operands partners{};
  std::vector<Value> labels{};
};

/// A `circuit` that the moves keep true.
struct Loop {
  Operands successors;
  bool partial = false;
  Operands predecessors{};  ///< If an `inverse` gives them.
};

/// factor * cost = constant + what cells pay alone and in pairs. Rows and tables are indexed from
/// the start of each cell's range.
struct PriceList {
  /// `times * tables[table][a, b]` is paid. Each is listed from both sides, and paid once.
  struct Pair {
    CellId a, b;
    Index table;
    double times;
  };

  double factor = 1, constant = 0;
  std::vector<double> slopes;             ///< By cell, for each unit of its value.
  std::vector<std::vector<double>> rows;  ///< By cell; most are empty.
  std::vector<Pair> pairs;                ///< Ascending.
  std::vector<std::vector<double>> tables;

  [[nodiscard]] bool has(CellId cell) const;
  /// The pairs that have `a` first.
  [[nodiscard]] std::span<const Pair> pairs_of(CellId a) const;
  /// What a cell with that range pays alone.
  [[nodiscard]] double alone(CellId cell, Interval range, Value v) const {
    return slopes[cell] * static_cast<double>(v) +
           (rows[cell].empty() ? 0 : rows[cell][v - range.lo]);
  }
};

/// A cost that rises with one maximum alone. Few moves change that, so in its place each of its
/// terms is checked against a cap, which is a cell that only the search sets.
struct Bottleneck {
  Operand greatest;
  CellId cap;
};

/// All that local search knows of a model. Each constraint is kept by a home or a loop, or is in
/// the graph, or cannot be violated. No cell is in two homes, except as a partner.
struct Layout {
  Graph graph;
  std::vector<Home> homes;
  std::vector<Loop> loops;
  PriceList prices;
  std::optional<Bottleneck> bottleneck;
  std::vector<model::VarId> variables;  ///< By cell, for those that stand for one.
};

}  // namespace alldiff::search::moves
