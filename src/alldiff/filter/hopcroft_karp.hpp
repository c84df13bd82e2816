#pragma once

#include <span>
#include <vector>

#include "alldiff/filter/value_graph.hpp"

namespace alldiff {

/// Maximum matching in O(m sqrt n) (Hopcroft and Karp 1973), where a value may take several
/// variables. A phase takes the longer paths of its layered graph as well as the shortest.
class HopcroftKarp {
 public:
  /// `matching` is any guess on entry and a maximum matching on return. No value loses load that a
  /// valid guess gave it. Empty `capacities` mean 1 each. Returns the number of variables matched.
  std::size_t maximise(const ValueGraph& graph, std::span<const std::uint32_t> capacities,
                       std::span<std::uint32_t> matching);

 private:
  struct Node {
    std::uint32_t layer;
    std::uint32_t owner;  // the first of its variables that this phase has not tried
  };
  struct Step {
    std::uint32_t variable;
    std::uint32_t edge;
  };

  [[nodiscard]] bool build_layers(const ValueGraph& graph, std::span<const std::uint32_t> matching);
  [[nodiscard]] bool augment(const ValueGraph& graph, std::uint32_t start,
                             std::span<std::uint32_t> matching);

  std::vector<Node> values_;
  std::vector<std::uint32_t> room_;
  std::vector<std::uint32_t> next_owner_;
  std::vector<std::uint32_t> unmatched_;
  std::vector<std::uint32_t> queue_;
  std::vector<Step> path_;
};

}  // namespace alldiff
