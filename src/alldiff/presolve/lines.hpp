#pragma once

#include "alldiff/presolve/booleans.hpp"

namespace alldiff::model {

/// All that limits how many of some literals are true: sums, clauses, and cliques of literals that
/// exclude each other in pairs. What is said of one set of cells is one line, whose cells ascend.
[[nodiscard]] std::vector<Line> find_lines(const Presolved& presolved, std::span<const Name> names);

/// By literal: one of the names of values that it has, or null.
[[nodiscard]] std::vector<const Name*> index_names(const Presolved& presolved,
                                                   std::span<const Name> names);

/// Whether lines of these many cells in all are long enough, on average, to be a matrix's. Lines of
/// two are mostly implications, which clauses serve best.
[[nodiscard]] constexpr bool are_long(std::size_t lines, std::size_t cells) {
  return 2 * cells >= 5 * lines;
}

}  // namespace alldiff::model
