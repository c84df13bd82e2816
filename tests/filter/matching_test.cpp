#include "filter/checks.hpp"

namespace alldiff {
namespace {

using oracle::Domains;

bool within_capacities(const oracle::Tuple& tuple, const std::vector<std::uint32_t>& capacities) {
  std::vector<std::uint32_t> load(capacities.size());
  return std::all_of(tuple.begin(), tuple.end(),
                     [&](Value v) { return v < 0 || ++load[v] <= capacities[v]; });
}

/// Tries every way to give each variable a value or none, which is -1.
std::size_t most_placed(Domains domains, const std::vector<std::uint32_t>& capacities) {
  for (Domain& domain : domains) {
    std::vector<Value> values = domain.values();
    values.push_back(-1);
    domain = Domain::of_values(values);
  }
  std::size_t most = 0;
  oracle::for_each_tuple(domains, [&](const oracle::Tuple& tuple) {
    if (!within_capacities(tuple, capacities)) return;
    most = std::max(most, tuple.size() - std::count(tuple.begin(), tuple.end(), -1));
  });
  return most;
}

ValueGraph graph_of(const Domains& domains, std::size_t values) {
  ValueGraph graph(values);
  for (const Domain& domain : domains) {
    graph.add_variable();
    for (Value v : domain.values()) graph.add_edge(v);
  }
  return graph;
}

/// Checks both calls, and returns how many variables each places.
std::pair<std::size_t, std::size_t> placed_by(const Domains& domains,
                                              const std::vector<std::uint32_t>& capacities) {
  const auto count = [&](const oracle::Tuple& tuple, const std::vector<std::uint32_t>& limits) {
    EXPECT_TRUE(within_capacities(tuple, limits));
    for (std::size_t i = 0; i < domains.size(); ++i) {
      EXPECT_TRUE(tuple.at(i) < 0 || domains[i].contains(tuple[i]));
    }
    return tuple.size() - std::count(tuple.begin(), tuple.end(), -1);
  };
  oracle::Tuple on_graph;
  for (std::uint32_t v : maximum_matching(graph_of(domains, capacities.size()), capacities)) {
    on_graph.push_back(v == kUnmatched ? -1 : Value{v});
  }
  oracle::Tuple on_runs;
  for (auto v : maximum_matching(domains, capacities[0])) on_runs.push_back(v.value_or(-1));
  return {count(on_graph, capacities),
          count(on_runs, std::vector(capacities.size(), capacities[0]))};
}

TEST(MaximumMatching, PlacesAsManyAsBruteForce) {
  Random random(10);
  for (int round = 0; round < 400; ++round) {
    Domains domains = oracle::random_domains(random, random.below(7), {0, 3});
    if (round % 10 == 0) domains.emplace_back();
    std::vector<std::uint32_t> capacities(4);
    for (auto& capacity : capacities) capacity = random.chance(0.05) ? kUnlimited : random.below(3);
    ASSERT_EQ(placed_by(domains, capacities),
              std::pair(most_placed(domains, capacities),
                        most_placed(domains, std::vector(4, capacities[0]))));
  }
}

TEST(MaximumMatching, BothMethodsAgreeOnLargeGraphs) {
  Random random(11);
  for (std::uint32_t capacity : {1, 1, 2, 3}) {
    Domains domains(3000 * capacity);
    for (Domain& domain : domains) {
      domain = {random.between(0, 2999), random.between(0, 2999), random.between(0, 2999)};
    }
    const auto placed = placed_by(domains, std::vector(3000, capacity));
    EXPECT_EQ(placed.first, placed.second);
  }
}

TEST(SupportedEdges, EqualBruteForce) {
  Random random(12);
  for (int round = 0; round < 500; ++round) {
    const Domains domains = oracle::random_domains(random, random.below(7), {0, 3});
    std::vector<std::uint32_t> capacities(4);
    for (auto& capacity : capacities) capacity = random.below(4);
    const oracle::Fixpoint expected = oracle::supported(
        domains, [&](const oracle::Tuple& tuple) { return within_capacities(tuple, capacities); });
    const auto supported = supported_edges(graph_of(domains, 4), capacities);
    ASSERT_EQ(supported.has_value(), expected.has_value());
    for (std::size_t i = 0, edge = 0; expected && i < domains.size(); ++i) {
      for (Value v : domains[i].values())
        ASSERT_EQ((*supported)[edge++], (*expected)[i].contains(v));
    }
  }
}

TEST(ValueGraph, RejectsBadArguments) {
  ValueGraph graph(2);
  EXPECT_THROW(graph.add_edge(0), Error);
  EXPECT_THROW(graph.add_variable({0, 2}), Error);
  EXPECT_THROW((void)maximum_matching(graph, std::vector<std::uint32_t>{1}), Error);
}

}  // namespace
}  // namespace alldiff
