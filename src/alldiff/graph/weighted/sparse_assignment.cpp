#include "alldiff/graph/weighted/sparse_assignment.hpp"

#include <numeric>

namespace alldiff {
namespace {

constexpr std::uint32_t kViaSink = kUnmatched;

/// Repairs can lower prices without end. One path lowers them by at most 2^60, and a fresh solve
/// stays above -2^60, so starting afresh here keeps every sum within 64 bits.
constexpr Value kPriceFloor = -(Value{1} << 61);

}  // namespace

SparseAssignment::SparseAssignment(CostGraph costs, std::span<const std::uint32_t> capacities)
    : costs_(std::move(costs)),
      allowed_(costs_.graph().edge_count(), 1),
      values_(costs_.graph().value_count()),
      via_(values_.size()) {
  check_capacities(capacities, values_.size());
  for (std::size_t v = 0; v < capacities.size(); ++v) values_[v].capacity = capacities[v];
  variable_at_.reserve(allowed_.size());
  for (std::uint32_t x = 0; x < costs_.graph().variable_count(); ++x) {
    variable_at_.resize(costs_.graph().first_edge(x + 1), x);
  }
  start_afresh();
}

void SparseAssignment::start_afresh() {
  variables_.assign(costs_.graph().variable_count(), {});
  for (ValueState& value : values_) value = {value.capacity};
  price_.assign(values_.size(), 0);
  unassigned_.resize(variables_.size());
  std::iota(unassigned_.rbegin(), unassigned_.rend(), 0);
  unpromised_ = variables_.size();
  total_ = 0;
  lowest_price_ = 0;
}

void SparseAssignment::link(std::uint32_t variable, std::uint32_t edge) {
  ValueState& value = values_[costs_.graph().value_at(edge)];
  variables_[variable] = {edge, value.first_owner, kUnmatched};
  if (value.first_owner != kUnmatched) variables_[value.first_owner].previous = variable;
  value.first_owner = variable;
  ++value.load;
  total_ += costs_.cost(edge);
}

void SparseAssignment::unlink(std::uint32_t variable) {
  const VariableState old = variables_[variable];
  ValueState& value = values_[value_of(variable)];
  (old.previous == kUnmatched ? value.first_owner : variables_[old.previous].next) = old.next;
  if (old.next != kUnmatched) variables_[old.next].previous = old.previous;
  variables_[variable] = {};
  --value.load;
  total_ -= costs_.cost(old.edge);
}

void SparseAssignment::allow(std::uint32_t edge, bool allowed) {
  if (this->allowed(edge) == allowed) return;
  allowed_[edge] = allowed ? 1 : 0;
  const std::uint32_t x = variable_at_[edge];
  if (edge_of(x) == kUnmatched || !(allowed ? reduced_cost(edge) < 0 : edge == edge_of(x))) return;
  if (price_[value_of(x)] == 0) {
    --values_[value_of(x)].promised;
    ++unpromised_;
  }
  unlink(x);
  unassigned_.push_back(x);
}

bool SparseAssignment::solve(const Stop* stop) {
  while (!unassigned_.empty()) {
    if (stop != nullptr) stop->check();
    if (lowest_price_ < kPriceFloor) start_afresh();
    if (!augment(unassigned_.back())) return false;
    unassigned_.pop_back();
  }
  return true;
}

bool SparseAssignment::augment(std::uint32_t start) {
  search_.restart(values_.size());
  target_ = sink_entry_ = kUnmatched;
  target_distance_ = Dijkstra::kUnreached;
  scan(start, 0);
  while (const std::optional<std::uint32_t> nearest = search_.next(target_distance_)) {
    const ValueState& value = values_[*nearest];
    const Value distance = search_.distance(*nearest);
    for (auto x = value.first_owner; x != kUnmatched; x = variables_[x].next) {
      scan(x, distance - net_cost(edge_of(x)));
    }
    // The sink has all it wants, so it takes one more here only by releasing some other value.
    if (value.promised < value.capacity && sink_entry_ == kUnmatched) {
      sink_entry_ = *nearest;
      for (std::uint32_t v = 0; v < values_.size(); ++v) offer(v, distance - price_[v], kViaSink);
    }
  }
  if (target_ == kUnmatched) return false;
  update_prices();
  flip_path(start);
  return true;
}

inline void SparseAssignment::offer(std::uint32_t value, Value distance, std::uint32_t via) {
  if (distance >= std::min(target_distance_, search_.distance(value))) return;
  via_[value] = via;
  const ValueState& state = values_[value];
  if (state.load < state.promised || (state.promised < state.capacity && unpromised_ > 0)) {
    target_ = value;
    target_distance_ = distance;
  } else {
    search_.reach(value, distance);
  }
}

void SparseAssignment::scan(std::uint32_t variable, Value base) {
  const ValueGraph& graph = costs_.graph();
  for (auto edge = graph.first_edge(variable), end = graph.first_edge(variable + 1); edge < end;
       ++edge) {
    if (allowed(edge)) offer(graph.value_at(edge), base + net_cost(edge), edge);
  }
}

/// Makes the path tight, and keeps the price of the sink at zero.
void SparseAssignment::update_prices() {
  for (std::uint32_t v : search_.scanned()) {
    price_[v] -= target_distance_ - search_.distance(v);
    lowest_price_ = std::min(lowest_price_, price_[v]);
  }
  if (sink_entry_ == kUnmatched) return;
  const Value rise = target_distance_ - search_.distance(sink_entry_);
  for (Value& price : price_) price += rise;
}

void SparseAssignment::flip_path(std::uint32_t start) {
  if (values_[target_].load == values_[target_].promised) {
    ++values_[target_].promised;
    --unpromised_;
  }
  for (std::uint32_t value = target_;;) {
    const std::uint32_t edge = via_[value];
    if (edge == kViaSink) {
      --values_[value].promised;
      ++values_[value = sink_entry_].promised;
      continue;
    }
    const std::uint32_t x = variable_at_[edge];
    if (x == start) return link(x, edge);
    value = value_of(x);
    unlink(x);
    link(x, edge);
  }
}

}  // namespace alldiff
