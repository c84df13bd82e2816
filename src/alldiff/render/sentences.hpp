#pragma once

#include <string>

#include "alldiff/assignment.hpp"

namespace alldiff::assignment {

/// "At most 5 of the 6 can be placed."
[[nodiscard]] std::string placed_sentence(const Problem& problem, std::size_t placed);

/// "Minimum total: 15.25"
[[nodiscard]] std::string total_sentence(const Problem& problem, Value total);

}  // namespace alldiff::assignment
