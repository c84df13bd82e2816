#pragma once

#include "alldiff/model/presolve.hpp"

namespace alldiff::search {

/// See `split` in solve.hpp. The pieces include the options' own subproblem.
[[nodiscard]] std::vector<Subproblem> split(const model::Presolved& presolved,
                                            const Options& options, std::size_t pieces,
                                            const Stop& stop);

}  // namespace alldiff::search
