#pragma once

#include "alldiff/presolve/booleans.hpp"

namespace alldiff::model {

/// Chooses among the lines that `may_be_row` some that share no cell, and that the other lines
/// cross as the columns of a matrix cross its rows. Returns their places, ascending.
[[nodiscard]] std::vector<std::uint32_t> choose_rows(const Presolved& presolved,
                                                     const std::vector<Line>& lines,
                                                     const std::vector<bool>& may_be_row);

}  // namespace alldiff::model
