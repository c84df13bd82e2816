#pragma once

#include <span>
#include <vector>

#include "alldiff/graph/value_graph.hpp"
#include "alldiff/support/groups.hpp"

namespace alldiff {

/// Maximum matching in O(m sqrt n) (Hopcroft and Karp 1973), where a value may take several
/// variables. The layers are distances to the free values, so the depth-first search seldom meets
/// a dead end, and a phase serves each unmatched variable at its own distance.
///
/// For listed edges, at any sparsity. It is the only matcher with a capacity for each value and the
/// only one with this bound; bitsets would take nd/64 words however few the edges.
class HopcroftKarp {
 public:
  /// `matching` is any guess on entry and a maximum matching on return. No value loses load that a
  /// valid guess gave it. Empty `capacities` mean 1 each. Returns the number of variables matched.
  std::size_t maximise(const ValueGraph& graph, std::span<const std::uint32_t> capacities,
                       std::span<std::uint32_t> matching);

 private:
  struct Step {
    std::uint32_t variable;
    std::uint32_t edge;
  };

  void start_greedily(const ValueGraph& graph, std::span<std::uint32_t> matching);
  [[nodiscard]] bool search_without_layers(const ValueGraph& graph,
                                           std::span<std::uint32_t> matching);
  void flip_path(const ValueGraph& graph, std::span<std::uint32_t> matching);
  void build_layers(std::span<const std::uint32_t> matching);
  [[nodiscard]] bool augment(const ValueGraph& graph, std::uint32_t start,
                             std::span<std::uint32_t> matching);
  [[nodiscard]] std::uint32_t untried_owner(std::uint32_t value,
                                            std::span<const std::uint32_t> matching);

  Groups<std::uint32_t> suitors_;  // by value: the variables that have it
  std::vector<std::uint32_t> room_;
  std::vector<std::uint32_t> layer_;
  std::vector<std::uint32_t> tried_;  // by value: how many of its suitors this phase has passed
  std::vector<std::uint32_t> first_owner_;  // by value, and then by variable: a list of owners
  std::vector<std::uint32_t> next_owner_;
  std::vector<std::uint32_t> unmatched_;
  std::vector<std::uint32_t> queue_;
  std::vector<Step> path_;
};

}  // namespace alldiff
