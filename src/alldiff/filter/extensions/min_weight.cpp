#include "alldiff/extensions.hpp"
#include "alldiff/graph/weighted/detours.hpp"

namespace alldiff {

struct MinWeight::State {
  SparseAssignment paths;
  Value sign;  // the paths minimise `sign` times the cost
  Detours detours = {};
  std::vector<std::uint32_t> useless = {};

  /// Throws unless `number` is below `count`.
  static std::uint32_t within(std::size_t number, std::size_t count, const char* thing) {
    if (number < count) return number;
    throw Error(std::string("there is no ") + thing + " " + std::to_string(number) +
                ": the graph has " + std::to_string(count));
  }

  const SparseAssignment& solution() const {
    if (!paths.solved()) throw Error("there is no assignment to ask about until solve() succeeds");
    return paths;
  }
};

MinWeight::MinWeight(CostGraph costs, Goal goal, std::span<const std::uint32_t> capacities) {
  check_cost_sum(costs.cost_sum());
  if (goal == Goal::maximize) costs.negate_costs();
  state_ = std::make_unique<State>(
      State{SparseAssignment(std::move(costs), capacities), goal == Goal::maximize ? -1 : 1});
}

MinWeight::MinWeight(MinWeight&&) noexcept = default;
MinWeight& MinWeight::operator=(MinWeight&&) noexcept = default;
MinWeight::~MinWeight() = default;

const ValueGraph& MinWeight::graph() const { return state_->paths.costs().graph(); }

void MinWeight::allow(std::size_t edge, bool allowed) {
  state_->paths.allow(State::within(edge, graph().edge_count(), "edge"), allowed);
}

bool MinWeight::allowed(std::size_t edge) const {
  return state_->paths.allowed(State::within(edge, graph().edge_count(), "edge"));
}

bool MinWeight::solve(const Stop* stop) { return state_->paths.solve(stop); }

std::span<const std::uint32_t> MinWeight::crowded_values() const {
  return state_->paths.crowded_values();
}

Value MinWeight::optimum() const { return state_->sign * state_->solution().total(); }

std::uint32_t MinWeight::edge_of(std::size_t variable) const {
  return state_->solution().edge_of(State::within(variable, graph().variable_count(), "variable"));
}

Value MinWeight::variable_dual(std::size_t variable) const {
  return state_->sign * state_->paths.net_cost(edge_of(variable));
}

Value MinWeight::value_dual(std::size_t value) const {
  return state_->sign *
         state_->solution().price(State::within(value, graph().value_count(), "value"));
}

Value MinWeight::reduced_cost(std::size_t edge) const {
  return state_->solution().reduced_cost(State::within(edge, graph().edge_count(), "edge"));
}

std::span<const std::uint32_t> MinWeight::useless_edges(Value bound, CostFiltering filtering,
                                                        const Stop* stop) {
  const SparseAssignment& solution = state_->solution();
  // No two assignments differ by more than twice the cost sum.
  const auto slack = static_cast<Value>(
      std::clamp<Wide>(state_->sign * Wide{bound} - solution.total(), -1, 2 * kMaxCostSum));
  state_->useless.clear();
  for (std::uint32_t edge = 0, count = graph().edge_count(); edge < count; ++edge) {
    if (solution.allowed(edge) && solution.reduced_cost(edge) > slack)
      state_->useless.push_back(edge);
  }
  if (filtering == CostFiltering::exact) {
    state_->detours.find_too_long(solution, slack, state_->useless, stop);
  }
  return state_->useless;
}

}  // namespace alldiff
