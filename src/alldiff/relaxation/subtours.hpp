#pragma once

#include "alldiff/relaxation/program.hpp"

namespace alldiff::relaxation {

/// Rows that forbid a cycle through only some of a tour's nodes (Dantzig, Fulkerson and Johnson
/// 1954), and that these values of the columns break. If it finds none for a tour without loops,
/// the relaxation has reached the bound of Held and Karp (1970).
[[nodiscard]] std::vector<Row> find_subtours(const Tour& tour, std::span<const double> values,
                                             std::uint64_t& work, Lookout& lookout);

}  // namespace alldiff::relaxation
