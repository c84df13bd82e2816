#pragma once

#include "alldiff/presolve/presolved.hpp"

namespace alldiff::model {

/// Throws Stop::Reached if `stop` is reached meanwhile.
[[nodiscard]] Presolved presolve(const Problem& problem, bool find_cliques, const Stop& stop);

// Its rules, one to a file. The first three come before any bound is invented, so what they find
// holds over all the integers.

/// Strengthens linear constraints and maxima by what must differ in them.
void use_distinctness(Presolved& presolved);

/// Finds cycles of differences that are contradictory, or that force equalities.
void close_difference_cycles(Presolved& presolved);

/// Combines equations over huge domains, where bounds alone would not find their solutions.
void combine_equations(Presolved& presolved);

/// Merges each `y = ±x + c` into a view, and moves restrictions of one variable into its domain.
void substitute_views(Presolved& presolved);

/// Restates lookups in a flattened matrix over its subscripts.
void restate_lookups(Presolved& presolved);

/// Adds, for two lookups with one index and one result, that the selected entries are equal.
void compare_twin_lookups(Presolved& presolved);

/// Replaces cliques of disequalities by alldifferent constraints.
void merge_cliques(Presolved& presolved);

/// Bounds an objective that prices the values of an alldifferent by the cheapest assignment.
void bound_by_assignment(Presolved& presolved);

}  // namespace alldiff::model
