#pragma once

/// The solver trusts a model::Problem. These checks are what earns that.

#include <functional>

#include "alldiff/model/problem.hpp"

namespace alldiff::api {

/// What is wrong with the form of a constraint whose variables all exist, or null.
[[nodiscard]] const char* find_malformation(const model::Constraint& constraint,
                                            const std::function<bool(model::Term)>& is_boolean);

/// Each throws Error at the first fault.
void validate(const model::Restarts& restarts);
void validate(const model::Problem& problem);

}  // namespace alldiff::api
