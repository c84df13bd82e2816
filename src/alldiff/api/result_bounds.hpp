#pragma once

/// Domains for the variables that hold subexpressions. What passes 64 bits is unbounded, and the
/// solver then proves only what it can.

#include "alldiff/model/problem.hpp"

namespace alldiff::api {

[[nodiscard]] inline bool is_bounded(Interval values) {
  return values.lo != kMinValue && values.hi != kMaxValue;
}

[[nodiscard]] Interval bounds_of(const model::Problem& problem, model::Term term);

/// The term's largest magnitude, or infinity.
[[nodiscard]] double reach_of(const model::Problem& problem, model::Term term);

/// The values of a Linear's sum less its constant, or of the result of an Arithmetic, Maximum,
/// Element or Count.
[[nodiscard]] Interval result_bounds(const model::Problem& problem,
                                     const model::Constraint& function);

}  // namespace alldiff::api
