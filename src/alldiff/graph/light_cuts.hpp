#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace alldiff {

struct Link {
  std::uint32_t a, b;
  double weight;
};

/// Sets of nodes from which less than `limit` of weight leads out, in an undirected graph whose
/// nodes all have a degree of at most 2. If they all have 2, and there is such a set, it finds one.
///
/// Links of weight 1 are contracted (Padberg and Rinaldi 1990), and every phase of Stoer and
/// Wagner's minimum cut (1997) then offers a set. Cubic in the nodes that are left; `work` grows
/// by the steps taken.
[[nodiscard]] std::vector<std::vector<std::uint32_t>> find_light_cuts(std::uint32_t nodes,
                                                                      std::span<const Link> links,
                                                                      double limit,
                                                                      std::uint64_t& work);

}  // namespace alldiff
