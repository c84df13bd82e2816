#pragma once

#include "alldiff/graph/cost_graph.hpp"
#include "alldiff/graph/weighted/dijkstra.hpp"
#include "alldiff/support/stop.hpp"

namespace alldiff {

/// Cheapest assignment by successive shortest augmenting paths, on a sparse graph with capacities.
///
/// Every value has a price, never positive, and every assigned variable uses an allowed edge on
/// which cost minus price is least. A value with a negative price must end up full. A change
/// unassigns only the variable it upsets, so a repair costs one path for each of those.
///
/// For few edges, for capacities and for repairs. `dense_assignment` has none of these: it reads
/// a whole row at each step and always starts from nothing.
class SparseAssignment {
 public:
  /// Empty `capacities` mean 1 each. No path's costs may add up to more than 2^59 in magnitude.
  SparseAssignment(CostGraph costs, std::span<const std::uint32_t> capacities);

  void allow(std::uint32_t edge, bool allowed);
  [[nodiscard]] bool allowed(std::uint32_t edge) const { return allowed_[edge] != 0; }

  /// Assigns all variables at least cost; false if they cannot all be assigned.
  [[nodiscard]] bool solve(const Stop* stop);
  [[nodiscard]] bool solved() const { return unassigned_.empty(); }

  /// After a failure: full values that hold all the allowed edges of more variables than they take.
  [[nodiscard]] std::span<const std::uint32_t> crowded_values() const { return search_.scanned(); }

  [[nodiscard]] const CostGraph& costs() const { return costs_; }
  [[nodiscard]] Value total() const { return static_cast<Value>(total_); }
  [[nodiscard]] std::uint32_t edge_of(std::uint32_t variable) const {
    return variables_[variable].edge;
  }
  [[nodiscard]] std::uint32_t value_of(std::uint32_t variable) const {
    return costs_.graph().value_at(edge_of(variable));
  }
  [[nodiscard]] std::uint32_t variable_at(std::uint32_t edge) const { return variable_at_[edge]; }
  [[nodiscard]] Value price(std::uint32_t value) const { return price_[value]; }
  [[nodiscard]] bool is_full(std::uint32_t value) const {
    return values_[value].load == values_[value].capacity;
  }
  [[nodiscard]] Value net_cost(std::uint32_t edge) const {
    return costs_.cost(edge) - price_[costs_.graph().value_at(edge)];
  }
  [[nodiscard]] Value reduced_cost(std::uint32_t edge) const {
    return net_cost(edge) - net_cost(edge_of(variable_at_[edge]));
  }

 private:
  struct VariableState {
    std::uint32_t edge = kUnmatched;
    std::uint32_t next = kUnmatched;  // among the owners of its value
    std::uint32_t previous = kUnmatched;
  };
  /// As a flow, each value passes `promised` units to a sink that wants one for each variable.
  /// While its load is less than that, an augmenting path may end at it.
  struct ValueState {
    std::uint32_t capacity = 1;
    std::uint32_t promised = 0;
    std::uint32_t load = 0;
    std::uint32_t first_owner = kUnmatched;
  };

  void start_afresh();
  void link(std::uint32_t variable, std::uint32_t edge);
  void unlink(std::uint32_t variable);
  [[nodiscard]] bool augment(std::uint32_t start);
  void scan(std::uint32_t variable, Value base);
  void offer(std::uint32_t value, Value distance, std::uint32_t via);
  void update_prices();
  void flip_path(std::uint32_t start);

  CostGraph costs_;
  std::vector<std::uint8_t> allowed_;
  std::vector<std::uint32_t> variable_at_;
  std::vector<VariableState> variables_;
  std::vector<ValueState> values_;
  std::vector<Value> price_;
  std::vector<std::uint32_t> unassigned_;
  std::size_t unpromised_ = 0;
  Wide total_ = 0;
  Value lowest_price_ = 0;

  Dijkstra search_;
  std::vector<std::uint32_t> via_;  // by value: the edge that reached it, or kViaSink
  std::uint32_t target_ = kUnmatched;
  Value target_distance_ = 0;
  std::uint32_t sink_entry_ = kUnmatched;  // the value from which the search entered the sink
};

}  // namespace alldiff
