#pragma once

/// The functions and constraints that are neither sums nor tallies. Each comment gives the degree.

#include "alldiff/search/moves/graph.hpp"

namespace alldiff::search::moves {

using GaugePtr = std::unique_ptr<Gauge>;

/// The column `own` of the row that agrees with the inputs, which are the other columns; 1 if there
/// is none. With `own` past the last, only the latter. Null if a dense array would be too large.
[[nodiscard]] GaugePtr lookup_gauge(const Graph& graph, Operands inputs,
                                    std::span<const Value> tuples, std::size_t own);
/// The same by binary search.
[[nodiscard]] GaugePtr sparse_lookup_gauge(Operands inputs, std::span<const Value> tuples,
                                           std::size_t own);
/// The entry that the index selects; its distance from the array.
[[nodiscard]] GaugePtr element_gauge(Operand index, Operands array);
[[nodiscard]] GaugePtr maximum_gauge(Operands terms);
/// 1 if it is undefined.
[[nodiscard]] GaugePtr arithmetic_gauge(model::Operator op, Operand left, Operand right);
/// The term's distance from the values: as a value if `is_function`, and else as a degree.
[[nodiscard]] GaugePtr distance_gauge(Operand term, const Domain& values, bool is_function);

/// 1 if the term has none of the values.
[[nodiscard]] GaugePtr outside_gauge(Operand term, const Domain& values);
[[nodiscard]] GaugePtr parity_gauge(Operands literals);
/// The fewest terms that must change.
[[nodiscard]] GaugePtr table_gauge(Operands terms, std::span<const Value> tuples);
[[nodiscard]] GaugePtr regular_gauge(Operands terms, const model::Regular& automaton);
/// The excess at the first difference. `terms` are the left ones and then the right.
[[nodiscard]] GaugePtr lex_gauge(Operands terms, std::size_t left, bool strict);
/// The overload, summed over time. `terms` are the starts, durations, demands and capacity.
[[nodiscard]] GaugePtr cumulative_gauge(Operands terms);
/// The overlaps. `terms` are the starts and the durations.
[[nodiscard]] GaugePtr disjunctive_gauge(Operands terms, bool strict);

// What a tally or the moves would keep, where they cannot.

/// The repeats. `terms` are the values and then whether each is present.
[[nodiscard]] GaugePtr distinct_gauge(Operands terms, const Domain& except);
/// The terms whose partner does not point back. `terms` are the forward ones and then the backward.
[[nodiscard]] GaugePtr inverse_gauge(Operands terms, std::size_t forward);
/// The nodes that should be on the cycle through the first, and are not.
[[nodiscard]] GaugePtr circuit_gauge(Operands successors, bool partial);

}  // namespace alldiff::search::moves
