#pragma once

/// Small random models that hide a structure for presolve to find, in many spellings.

#include "solver/catalogue.hpp"

namespace alldiff::testing {

enum class Structure : std::uint8_t { matrix, counts, distinct_sums, logic };
inline constexpr int kStructures = 4;

model::Problem structured_problem(Structure structure, Random& random);

/// All solutions, by trying the values of each variable in turn and asking the checker about each
/// constraint as soon as its variables have theirs.
std::vector<Solution> by_backtracking(const model::Problem& problem);

}  // namespace alldiff::testing
