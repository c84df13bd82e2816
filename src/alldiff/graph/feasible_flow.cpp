#include "alldiff/graph/feasible_flow.hpp"

namespace alldiff {

bool FeasibleFlow::analyse(const ValueGraph& graph, std::span<std::uint32_t> matching,
                           Limits limits) {
  if (!limits.lower.empty() && !meet_lower_limits(graph, matching, limits)) return false;
  if (matcher_.maximise(graph, limits.upper, matching) < graph.variable_count()) return false;
  find_components(graph, matching, limits);
  return true;
}

/// Fills each value to its lower limit. Augmenting paths never take load away again.
bool FeasibleFlow::meet_lower_limits(const ValueGraph& graph, std::span<std::uint32_t> matching,
                                     Limits limits) {
  const auto upper = [&](std::size_t v) { return limits.upper.empty() ? 1 : limits.upper[v]; };
  std::uint64_t demand = 0;
  for (std::size_t v = 0; v < limits.lower.size(); ++v) {
    if (limits.lower[v] > upper(v)) return false;
    demand += limits.lower[v];
  }
  if (demand == 0) return true;
  guess_.assign(matching.begin(), matching.end());
  if (matcher_.maximise(graph, limits.lower, matching) < demand) return false;
  load_.assign(limits.lower.begin(), limits.lower.end());
  for (std::size_t x = 0; x < matching.size(); ++x) {
    const std::uint32_t v = guess_[x];
    if (matching[x] != kUnmatched || v >= load_.size() || load_[v] == upper(v)) continue;
    ++load_[matching[x] = v];
  }
  return true;
}

/// Berge's two cases in one: through a sink, an even alternating path from a free value closes
/// into an alternating cycle. The nodes are the values, then the sink, then the variables.
void FeasibleFlow::find_components(const ValueGraph& graph, std::span<const std::uint32_t> matching,
                                   Limits limits) {
  const std::uint32_t sink = graph.value_count();
  load_.assign(sink, 0);
  for (std::uint32_t value : matching) ++load_[value];
  successors_.build(sink + 1, [&](auto put) {
    for (std::uint32_t v = 0; v < sink; ++v) {
      if (load_[v] < (limits.upper.empty() ? 1 : limits.upper[v])) put(v, sink);
      if (load_[v] > (limits.lower.empty() ? 0 : limits.lower[v])) put(sink, v);
    }
    for (std::uint32_t x = 0; x < matching.size(); ++x) put(matching[x], sink + 1 + x);
  });
  tarjan_.find_components(sink + 1 + graph.variable_count(), [&](std::uint32_t node) {
    return node <= sink ? successors_[node] : graph.values_of(node - sink - 1);
  });
}

}  // namespace alldiff
