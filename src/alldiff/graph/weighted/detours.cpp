#include "alldiff/graph/weighted/detours.hpp"

namespace alldiff {

void Detours::find_too_long(const SparseAssignment& solution, Value slack,
                            std::vector<std::uint32_t>& edges, const Stop* stop) {
  const ValueGraph& graph = solution.costs().graph();
  moves_.clear();
  for (std::uint32_t edge = 0; edge < graph.edge_count(); ++edge) {
    if (!solution.allowed(edge)) continue;
    const Move move{solution.reduced_cost(edge), edge,
                    solution.value_of(solution.variable_at(edge)), graph.value_at(edge)};
    if (move.reduced_cost <= slack && move.from != move.to) moves_.push_back(move);
  }
  leaving_.build(graph.value_count(), [this](auto put) {
    for (const Move& move : moves_) put(move.from, move);
  });
  entering_.build(graph.value_count(), [this](auto put) {
    for (const Move& move : moves_) put(move.to, move);
  });
  for (std::uint32_t value = 0; value < graph.value_count(); ++value) {
    if (entering_[value].empty()) continue;
    if (stop != nullptr) stop->check();
    search_from(solution, value, slack);
    for (const Move& move : entering_[value]) {
      if (search_.distance(move.from) > slack - move.reduced_cost) edges.push_back(move.edge);
    }
  }
}

/// Stops as soon as every move into `start` has a detour that is short enough.
void Detours::search_from(const SparseAssignment& solution, std::uint32_t start, Value slack) {
  const std::uint32_t value_count = solution.costs().graph().value_count();
  std::span<const Move> undecided = entering_[start];
  const Value limit = slack - std::ranges::min(undecided, {}, &Move::reduced_cost).reduced_cost + 1;
  const auto offer = [&](std::uint32_t value, Value distance) {
    if (distance < std::min(limit, search_.distance(value))) search_.reach(value, distance);
  };
  search_.restart(value_count);
  search_.reach(start, 0);
  for (bool entered_sink = false; const auto nearest = search_.next(limit);) {
    const Value distance = search_.distance(*nearest);
    for (const Move& move : leaving_[*nearest]) offer(move.to, distance + move.reduced_cost);
    // A value with room absorbs the newcomer, and any value may then go without, at its price.
    if (!entered_sink && !solution.is_full(*nearest)) {
      entered_sink = true;
      for (std::uint32_t v = 0; v < value_count; ++v) offer(v, distance - solution.price(v));
    }
    while (search_.distance(undecided.front().from) <= slack - undecided.front().reduced_cost) {
      undecided = undecided.subspan(1);
      if (undecided.empty()) return;
    }
  }
}

}  // namespace alldiff
