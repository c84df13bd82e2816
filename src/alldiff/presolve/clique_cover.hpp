#pragma once

#include <vector>

#include "alldiff/presolve/presolved.hpp"

namespace alldiff::model {

/// An edge between the nodes `from` and `to + shift`, which by the constraint of that number must
/// be kept apart. A node is a number, such as a variable's, with an offset.
struct Separation {
  std::uint32_t from, to;
  Value shift;
  std::size_t constraint;
};

struct Clique {
  Terms nodes;
  std::vector<std::size_t> constraints;  ///< Of all edges among them.
};

/// Covers edges with cliques of three or more, greedily, in near linear time.
[[nodiscard]] std::vector<Clique> cover_with_cliques(const Presolved& presolved,
                                                     std::vector<Separation> edges,
                                                     std::size_t probes_per_edge);

}  // namespace alldiff::model
