#pragma once

#include "alldiff/presolve/presolved.hpp"

namespace alldiff::model {

/// Throws Stop::Reached if `stop` is reached meanwhile.
[[nodiscard]] Presolved presolve(const Problem& problem, bool find_cliques, const Stop& stop);

// Its rules, one to a file.

/// Merges each `y = ±x + c` into a view, and moves restrictions of one variable into its domain.
void substitute_views(Presolved& presolved, const Stop& stop);

/// Restates lookups in a flattened matrix over its subscripts.
void restate_lookups(Presolved& presolved);

/// Adds, for two lookups with one index and one result, that the selected entries are equal.
void compare_twin_lookups(Presolved& presolved);

/// Replaces cliques of disequalities by alldifferent constraints.
void merge_cliques(Presolved& presolved, const Stop& stop);

/// Bounds an objective that prices the values of an alldifferent by the cheapest assignment.
void bound_by_assignment(Presolved& presolved);

}  // namespace alldiff::model
