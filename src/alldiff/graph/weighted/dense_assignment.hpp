#pragma once

#include <optional>
#include <vector>

#include "alldiff/graph/cost_graph.hpp"
#include "alldiff/support/simd.hpp"
#include "alldiff/support/stop.hpp"

namespace alldiff {

/// A best value for each variable, or nothing if they cannot all have one. Shortest augmenting
/// paths (Jonker and Volgenant 1987) where each step is one vectorised pass over a row: O(n^2 d).
///
/// For a full matrix, which it reads in place. SparseAssignment would copy it into edges and pass
/// them through a heap one by one.
[[nodiscard]] std::optional<std::vector<std::uint32_t>> dense_assignment(
    const CostMatrix& matrix, bool maximise, Simd simd, const Stop* stop = nullptr);

}  // namespace alldiff
