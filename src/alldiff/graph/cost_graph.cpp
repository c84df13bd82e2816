#include "alldiff/graph/cost_graph.hpp"

#include <algorithm>
#include <string>

#include "alldiff/support/error.hpp"

namespace alldiff {

Wide CostGraph::cost_sum() const {
  Wide sum = 0;
  for (std::size_t x = 0; x < graph_.variable_count(); ++x) {
    Wide largest = 0;
    for (auto edge = graph_.first_edge(x); edge < graph_.first_edge(x + 1); ++edge) {
      largest = std::max(largest, magnitude(Wide{costs_[edge]}));
    }
    sum += largest;
  }
  return sum;
}

void CostGraph::negate_costs() {
  for (Value& cost : costs_) cost = checked(-Wide{cost});
}

void check_cost_sum(Wide sum) {
  if (sum <= kMaxCostSum) return;
  throw Error("the costs are too large: the largest of each variable must add up to at most " +
              std::to_string(kMaxCostSum));
}

}  // namespace alldiff
