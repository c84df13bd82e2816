#pragma once

#include <span>
#include <string>

#include "alldiff/model/problem.hpp"

namespace alldiff::model {

/// Evaluates a constraint straight from its definition. Shares no code with presolve or any
/// propagator, so that it can vouch for them.
[[nodiscard]] bool holds(const Constraint& constraint, std::span<const Value> solution);

/// What is wrong with a value for every variable, or nothing if it is a solution.
[[nodiscard]] std::string find_violation(const Problem& problem, std::span<const Value> solution);

}  // namespace alldiff::model
