#include "alldiff/graph/value_graph.hpp"

#include <string>

#include "alldiff/support/error.hpp"

namespace alldiff {
namespace {

[[noreturn]] void refuse_count(std::size_t limit, const char* things) {
  throw Error("a graph may have at most " + std::to_string(limit) + " " + things);
}

}  // namespace

void ValueGraph::reset(std::size_t value_count) {
  if (value_count > kMaxCount) refuse_count(kMaxCount, "values");
  value_count_ = value_count;
  starts_.assign(1, 0);
  values_.clear();
}

void ValueGraph::add_variable(std::span<const std::uint32_t> values) {
  if (variable_count() == kMaxCount) refuse_count(kMaxCount, "variables");
  starts_.push_back(values_.size());
  for (std::uint32_t value : values) add_edge(value);
}

void ValueGraph::refuse(std::uint32_t value) const {
  if (variable_count() == 0) throw Error("an edge was added to a graph that has no variable yet");
  if (value < value_count_) refuse_count(kMaxCount, "edges");
  throw Error("variable " + std::to_string(variable_count() - 1) + " has the value " +
              std::to_string(value) + ", but the graph has only " + std::to_string(value_count_) +
              " values, numbered from 0");
}

void check_capacities(std::span<const std::uint32_t> capacities, std::size_t value_count) {
  if (capacities.empty() || capacities.size() == value_count) return;
  throw Error(std::to_string(capacities.size()) + " capacities were given for " +
              std::to_string(value_count) + " values");
}

}  // namespace alldiff
