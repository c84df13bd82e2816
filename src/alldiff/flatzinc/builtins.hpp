#pragma once

#include <optional>
#include <span>
#include <string_view>

#include "alldiff/flatzinc/expression.hpp"

namespace alldiff::flatzinc {

/// Adds the constraint `name(arguments)`. Throws Error, without the place, if the name is unknown
/// or the arguments do not fit it.
void add_constraint(model::Problem& problem, std::string_view name,
                    std::span<const Expression> arguments, std::optional<Level> level);

}  // namespace alldiff::flatzinc
