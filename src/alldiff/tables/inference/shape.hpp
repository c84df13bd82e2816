#pragma once

#include "alldiff/tables/inference/columns.hpp"

namespace alldiff::tables {

/// By the headings where they tell, and else by the content. Throws where two shapes fit.
[[nodiscard]] Shape guess_shape(const Survey& survey);

}  // namespace alldiff::tables
