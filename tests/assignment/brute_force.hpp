#pragma once

#include <vector>

#include "alldiff/assignment.hpp"
#include "alldiff/support/random.hpp"

/// The definitions, followed with no cleverness, and small problems to try them on.
namespace alldiff::assignment::testing {

using Slots = std::vector<std::optional<Value>>;

/// Ascending.
[[nodiscard]] std::vector<Slots> solutions_by_definition(const Problem& problem);
[[nodiscard]] std::size_t most_placed(Problem problem);
[[nodiscard]] Value total_of(const Problem& problem, const Slots& slots);
[[nodiscard]] Value seats_by_definition(const Problem& problem, const Domain& slots);

/// With every feature of a problem now and then.
[[nodiscard]] Problem random_problem(Random& random);
[[nodiscard]] Problem random_pairs(Random& random, std::size_t people);

/// The survey's Table 1.
[[nodiscard]] Problem speakers();

}  // namespace alldiff::assignment::testing
