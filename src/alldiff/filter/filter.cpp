#include "alldiff/filter.hpp"

#include "alldiff/filter/bounds/hulls.hpp"
#include "alldiff/filter/bounds/lopez_ortiz.hpp"
#include "alldiff/filter/bounds/mehlhorn_thiel.hpp"
#include "alldiff/filter/bounds/puget.hpp"
#include "alldiff/filter/domain/best_domain.hpp"
#include "alldiff/filter/domain/mohr_masini.hpp"
#include "alldiff/filter/domain/regin.hpp"
#include "alldiff/filter/domain/run_graph.hpp"
#include "alldiff/filter/domain/without_large_domains.hpp"
#include "alldiff/filter/domain/word_parallel.hpp"
#include "alldiff/filter/range/convex.hpp"
#include "alldiff/filter/range/leconte.hpp"
#include "alldiff/filter/value/decomposition.hpp"
#include "alldiff/filter/value/fixed_values.hpp"
#include "alldiff/filter/value/relational.hpp"

namespace alldiff {
namespace {

std::unique_ptr<FilterAlgorithm> algorithm_for(Method method) {
  if (!method.algorithm() && method.level() == Level::domain) {
    return std::make_unique<BestDomainFilter>();
  }
  constexpr std::array kFastest{Algorithm::fixed_values, Algorithm::lopez_ortiz, Algorithm::convex};
  switch (method.algorithm() ? *method.algorithm() : kFastest.at(std::size_t(method.level()))) {
    case Algorithm::fixed_values:
      return std::make_unique<FixedValuesFilter>();
    case Algorithm::decomposition:
      return std::make_unique<DecompositionFilter>();
    case Algorithm::relational:
      return std::make_unique<RelationalFilter>(method.m());
    case Algorithm::puget:
      return std::make_unique<BoundsFilter<Puget>>();
    case Algorithm::mehlhorn_thiel:
      return std::make_unique<BoundsFilter<MehlhornThiel>>();
    case Algorithm::lopez_ortiz:
      return std::make_unique<BoundsFilter<LopezOrtiz>>();
    case Algorithm::leconte:
      return std::make_unique<LeconteFilter>();
    case Algorithm::convex:
      return std::make_unique<ConvexFilter>();
    case Algorithm::regin:
      return std::make_unique<WithoutLargeDomains>(std::make_unique<ReginFilter>());
    case Algorithm::word_parallel:
      return std::make_unique<WithoutLargeDomains>(std::make_unique<WordParallelFilter>());
    case Algorithm::run_graph:
      return std::make_unique<RunGraphFilter>();
    case Algorithm::mohr_masini:
      return std::make_unique<MohrMasiniFilter>();
  }
  throw Error("unknown algorithm");
}

/// In this order, variables that compete for values lie together in memory.
std::vector<std::uint32_t> by_lower_bound(std::span<const Domain> domains) {
  std::vector<Endpoint> bounds(domains.size());
  for (std::size_t i = 0; i < domains.size(); ++i) bounds[i] = {domains[i].min(), std::uint32_t(i)};
  std::vector<Endpoint> spare;
  sort_endpoints(bounds, spare);
  std::vector<std::uint32_t> order(domains.size());
  std::transform(bounds.begin(), bounds.end(), order.begin(),
                 [](Endpoint bound) { return bound.interval; });
  return order;
}

}  // namespace

Filter::Filter(Method method) : BasicFilter(algorithm_for(method)) {}

Filter::Filter(std::unique_ptr<FilterAlgorithm> algorithm, Domain except)
    : BasicFilter(std::move(algorithm)), except_(std::move(except)) {}

Filter Filter::except(Domain except) {
  auto algorithm = std::make_unique<WithoutLargeDomains>(algorithm_for(Level::domain), except);
  return {std::move(algorithm), std::move(except)};
}

/// Whatever the level, a failure means that there is no solution, so Hall's theorem applies.
HallViolator Filter::violator() const {
  RunLists competing;
  std::vector<std::size_t> variables;
  for (std::size_t i = 0; i < given().size(); ++i) {
    if (overlap(given()[i], except_.runs())) continue;
    competing.add(given()[i]);
    variables.push_back(i);
  }
  RunMatching matching;
  if (matching.maximise(competing))
    throw Error("a violator was asked for, but the domains have a solution");
  HallViolator violator{matching.violator(competing), {}};
  std::vector<Interval> runs;
  for (std::size_t& i : violator.variables) {
    runs.insert(runs.end(), competing[i].begin(), competing[i].end());
    i = variables[i];
  }
  violator.values = Domain::of_runs(std::move(runs));
  return violator;
}

FilterResult filter(std::span<Domain> domains, Method method) {
  Filter once(method);
  const std::vector<std::uint32_t> order = by_lower_bound(domains);
  const Outcome outcome = once.narrow_in_order(domains, order);
  if (outcome != Outcome::failed) return {outcome, {}};
  HallViolator violator = once.violator();
  for (std::size_t& variable : violator.variables) variable = order[variable];
  std::sort(violator.variables.begin(), violator.variables.end());
  return {outcome, std::move(violator)};
}

std::vector<std::optional<Value>> maximum_matching(std::span<const Domain> domains,
                                                   std::uint32_t capacity) {
  RunLists lists;
  lists.assign(domains);
  RunMatching matching;
  matching.maximise(lists, capacity);
  return matching.values();
}

std::vector<std::uint32_t> maximum_matching(const ValueGraph& graph,
                                            std::span<const std::uint32_t> capacities) {
  check_capacities(capacities, graph.value_count());
  std::vector<std::uint32_t> matching(graph.variable_count(), kUnmatched);
  HopcroftKarp().maximise(graph, capacities, matching);
  return matching;
}

std::optional<std::vector<bool>> supported_edges(const ValueGraph& graph,
                                                 std::span<const std::uint32_t> capacities) {
  check_capacities(capacities, graph.value_count());
  std::vector<std::uint32_t> matching(graph.variable_count(), kUnmatched);
  FeasibleFlow regin;
  if (!regin.analyse(graph, matching, {{}, capacities})) return std::nullopt;
  std::vector<bool> supported;
  supported.reserve(graph.edge_count());
  for (std::size_t x = 0; x < matching.size(); ++x) {
    for (std::uint32_t v : graph.values_of(x)) supported.push_back(regin.supported(matching[x], v));
  }
  return supported;
}

}  // namespace alldiff
