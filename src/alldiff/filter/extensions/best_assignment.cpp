#include "alldiff/extensions.hpp"
#include "alldiff/graph/weighted/dense_assignment.hpp"
#include "alldiff/graph/weighted/sparse_assignment.hpp"

namespace alldiff {
namespace {

/// Adds a last value that anyone may take, at a cost that no saving elsewhere can make up for.
CostGraph with_way_out(const CostGraph& costs) {
  const ValueGraph& graph = costs.graph();
  const auto penalty = static_cast<Value>(2 * costs.cost_sum() + 1);
  CostGraph extended(graph.value_count() + 1);
  for (std::size_t x = 0; x < graph.variable_count(); ++x) {
    extended.add_variable();
    for (auto edge = graph.first_edge(x); edge < graph.first_edge(x + 1); ++edge) {
      extended.add_edge(graph.value_at(edge), costs.cost(edge));
    }
    extended.add_edge(graph.value_count(), penalty);
  }
  return extended;
}

CostGraph allowed_pairs(const CostMatrix& matrix) {
  CostGraph costs(matrix.value_count);
  for (std::size_t x = 0; x < matrix.variable_count; ++x) {
    costs.add_variable();
    for (std::size_t v = 0; v < matrix.value_count; ++v) {
      const Value cost = matrix.costs[x * matrix.value_count + v];
      if (cost != kForbidden) costs.add_edge(v, cost);
    }
  }
  return costs;
}

}  // namespace

std::optional<Assignment> best_assignment(CostGraph costs, const AssignmentOptions& options) {
  const std::uint32_t value_count = costs.graph().value_count();
  check_cost_sum(costs.cost_sum());
  check_capacities(options.capacities, value_count);
  if (options.goal == Goal::maximize) costs.negate_costs();
  std::vector<std::uint32_t> capacities = options.capacities;
  if (options.partial) {
    costs = with_way_out(costs);
    capacities.resize(value_count, 1);
    capacities.push_back(kUnlimited);
  }
  SparseAssignment paths(std::move(costs), capacities);
  if (!paths.solve(options.stop)) return std::nullopt;

  Assignment best{0, std::vector(paths.costs().graph().variable_count(), kUnmatched)};
  for (std::uint32_t x = 0; x < best.values.size(); ++x) {
    if (paths.value_of(x) == value_count) continue;
    best.values[x] = paths.value_of(x);
    best.total += paths.costs().cost(paths.edge_of(x));
  }
  if (options.goal == Goal::maximize) best.total = -best.total;
  return best;
}

std::optional<Assignment> best_assignment(const CostMatrix& matrix,
                                          const AssignmentOptions& options) {
  if (std::max(matrix.variable_count, matrix.value_count) >= kUnmatched ||
      matrix.variable_count * matrix.value_count != matrix.costs.size()) {
    throw Error("a cost matrix of " + std::to_string(matrix.variable_count) + " by " +
                std::to_string(matrix.value_count) + " was given " +
                std::to_string(matrix.costs.size()) + " costs");
  }
  if (options.capacities.empty()) {
    if (matrix.variable_count <= matrix.value_count) {
      if (auto values = dense_assignment(matrix, options.goal == Goal::maximize, default_simd(),
                                         options.stop)) {
        Assignment best{0, std::move(*values)};
        for (std::size_t x = 0; x < best.values.size(); ++x) {
          best.total += matrix.costs[x * matrix.value_count + best.values[x]];
        }
        return best;
      }
    }
    if (!options.partial) return std::nullopt;
  }
  return best_assignment(allowed_pairs(matrix), options);
}

}  // namespace alldiff
