#pragma once

#include <span>
#include <vector>

#include "alldiff/graph/value_graph.hpp"
#include "alldiff/support/value.hpp"

namespace alldiff {

/// The largest magnitudes of each variable's costs may add up to this, about 3.6e16.
/// All arithmetic is then exact in 64 bits. More is an Error.
inline constexpr Value kMaxCostSum = Value{1} << 55;

/// A value graph with a cost on each edge. A pair without an edge is forbidden.
class CostGraph {
 public:
  explicit CostGraph(std::size_t value_count = 0) : graph_(value_count) {}

  void add_variable() { graph_.add_variable(); }

  /// Adds an edge to the last variable.
  void add_edge(std::uint32_t value, Value cost) {
    graph_.add_edge(value);
    costs_.push_back(cost);
  }

  [[nodiscard]] const ValueGraph& graph() const { return graph_; }
  [[nodiscard]] Value cost(std::size_t edge) const { return costs_[edge]; }

  /// The sum that must not exceed kMaxCostSum.
  [[nodiscard]] Wide cost_sum() const;

  void negate_costs();

 private:
  ValueGraph graph_;
  std::vector<Value> costs_;
};

/// In a CostMatrix, the cost of a pair that may not be used, whether minimising or maximising.
inline constexpr Value kForbidden = kMaxValue;

/// A view of costs, one row for each variable and one column for each value.
struct CostMatrix {
  std::size_t variable_count = 0;
  std::size_t value_count = 0;
  std::span<const Value> costs;
};

/// Throws if `sum` exceeds kMaxCostSum.
void check_cost_sum(Wide sum);

}  // namespace alldiff
