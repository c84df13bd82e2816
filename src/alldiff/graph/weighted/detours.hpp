#pragma once

#include "alldiff/graph/weighted/sparse_assignment.hpp"
#include "alldiff/support/groups.hpp"

namespace alldiff {

/// Exact cost filtering (Régin 2002, Sellmann 2002). The cheapest assignment that uses an edge
/// costs the optimum, plus the edge's reduced cost, plus the shortest detour from the edge's value
/// back to the value its variable leaves. One search from each value, cut off at the slack.
class Detours {
 public:
  /// Appends the allowed edges whose reduced cost is within `slack` but whose detour is not.
  void find_too_long(const SparseAssignment& solution, Value slack,
                     std::vector<std::uint32_t>& edges, const Stop* stop);

 private:
  struct Move {
    Value reduced_cost;
    std::uint32_t edge;
    std::uint32_t from;
    std::uint32_t to;
  };

  void search_from(const SparseAssignment& solution, std::uint32_t start, Value slack);

  std::vector<Move> moves_;
  Groups<Move> leaving_;
  Groups<Move> entering_;
  Dijkstra search_;
};

}  // namespace alldiff
