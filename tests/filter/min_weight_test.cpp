#include "alldiff/extensions.hpp"
#include "alldiff/graph/weighted/dense_assignment.hpp"
#include "filter/checks.hpp"

namespace alldiff {
namespace {

using oracle::Domains;
using oracle::Tuple;

/// A small random problem, and its answers by enumeration. The value -1 leaves a variable out.
struct Weighted {
  Weighted(Random& random, std::size_t variables, std::size_t values, Value largest)
      : costs(variables * values), matrix{variables, values, costs} {
    for (Value& cost : costs)
      cost = random.chance(0.2) ? kForbidden : random.between(-largest, largest);
    options.goal = random.chance(0.5) ? Goal::minimize : Goal::maximize;
    options.capacities.resize(random.chance(0.5) ? 0 : values);
    for (auto& capacity : options.capacities)
      capacity = random.chance(0.05) ? kUnlimited : random.below(4);
  }

  Value cost(std::size_t x, Value v) const { return costs[x * matrix.value_count + v]; }
  Value sign() const { return options.goal == Goal::minimize ? 1 : -1; }
  Value capacity(Value v) const { return options.capacities.empty() ? 1 : options.capacities[v]; }

  CostGraph graph() const {
    CostGraph graph(matrix.value_count);
    for (std::size_t x = 0; x < matrix.variable_count; ++x) {
      graph.add_variable();
      for (std::size_t v = 0; v < matrix.value_count; ++v) {
        if (cost(x, v) != kForbidden) graph.add_edge(v, cost(x, v));
      }
    }
    return graph;
  }

  std::optional<Value> total(const Tuple& tuple) const {
    Value sum = 0;
    for (std::size_t x = 0; x < tuple.size(); ++x) {
      const Value v = tuple[x];
      if (v < 0) continue;
      if (cost(x, v) == kForbidden || std::count(tuple.begin(), tuple.end(), v) > capacity(v)) {
        return std::nullopt;
      }
      sum += cost(x, v);
    }
    return sum;
  }

  /// How many are left out, then the total to minimise.
  using Score = std::pair<Value, Value>;
  std::optional<Score> score(const Tuple& tuple) const {
    const std::optional<Value> sum = total(tuple);
    if (!sum) return std::nullopt;
    return Score(std::count(tuple.begin(), tuple.end(), -1), sign() * *sum);
  }

  std::optional<Score> best(const Domains& domains) const {
    std::optional<Score> least;
    oracle::for_each_tuple(domains, [&](const Tuple& tuple) {
      if (const auto own = score(tuple); own && (!least || own < least)) least = own;
    });
    return least;
  }

  oracle::Fixpoint within(const Domains& domains, Value bound) const {
    return oracle::supported(domains, [&](const Tuple& tuple) {
      const std::optional<Value> sum = total(tuple);
      return sum && sign() * *sum <= sign() * bound;
    });
  }

  std::vector<Value> costs;
  CostMatrix matrix;
  AssignmentOptions options;
};

Tuple tuple_of(const std::vector<std::uint32_t>& values) {
  Tuple tuple;
  for (std::uint32_t v : values) tuple.push_back(v == kUnmatched ? -1 : Value{v});
  return tuple;
}

TEST(BestAssignment, EqualsBruteForce) {
  Random random(30);
  for (int round = 0; round < 800; ++round) {
    const std::size_t variables = random.below(6);
    const Value values = random.below(6);
    Weighted problem(random, variables, values,
                     std::array<Value, 3>{2, 50, kMaxCostSum / 5}[round % 3]);
    problem.options.partial = round % 4 == 0;
    const auto expected =
        problem.best(Domains(variables, Interval{problem.options.partial ? -1 : 0, values - 1}));
    for (const auto& found : {best_assignment(problem.matrix, problem.options),
                              best_assignment(problem.graph(), problem.options)}) {
      ASSERT_EQ(found.has_value(), expected.has_value());
      if (!found) continue;
      ASSERT_EQ(problem.score(tuple_of(found->values)), expected);
      ASSERT_EQ(problem.total(tuple_of(found->values)), found->total);
    }
  }
}

TEST(BestAssignment, EveryInstructionSetAgreesWithTheSparseMethod) {
  Random random(31);
  for (std::size_t values : {127, 128, 129, 300}) {
    Weighted problem(random, values - values % 3, values, values % 2 == 0 ? 100'000 : 20);
    problem.options.capacities.clear();
    const Value expected = best_assignment(problem.graph(), problem.options)->total;
    for (Simd simd : kSimds) {
      if (!processor_has(simd)) continue;
      const auto found = dense_assignment(problem.matrix, problem.sign() < 0, simd);
      EXPECT_EQ(problem.total(tuple_of(found.value())), expected) << name_of(simd);
    }
  }
}

void check_duals(const Weighted& problem, const MinWeight& solver) {
  const ValueGraph& graph = solver.graph();
  Wide sum = 0;
  for (std::size_t v = 0; v < graph.value_count(); ++v) {
    ASSERT_LE(problem.sign() * solver.value_dual(v), 0);
    sum += Wide{solver.value_dual(v)} * problem.capacity(v);
  }
  for (std::size_t x = 0; x < graph.variable_count(); ++x) {
    sum += solver.variable_dual(x);
    for (auto edge = graph.first_edge(x); edge < graph.first_edge(x + 1); ++edge) {
      const std::uint32_t v = graph.value_at(edge);
      const Value excess = problem.cost(x, v) - solver.variable_dual(x) - solver.value_dual(v);
      ASSERT_EQ(solver.reduced_cost(edge), problem.sign() * excess);
      ASSERT_TRUE(!solver.allowed(edge) || solver.reduced_cost(edge) >= 0);
    }
  }
  ASSERT_TRUE(sum == solver.optimum());
}

Domains allowed_values(const MinWeight& solver, std::span<const std::uint32_t> without = {}) {
  const ValueGraph& graph = solver.graph();
  Domains domains(graph.variable_count());
  for (std::size_t x = 0; x < domains.size(); ++x) {
    for (auto edge = graph.first_edge(x); edge < graph.first_edge(x + 1); ++edge) {
      if (!solver.allowed(edge) || std::count(without.begin(), without.end(), edge) > 0) continue;
      domains[x].append({graph.value_at(edge), graph.value_at(edge)});
    }
  }
  return domains;
}

void check_crowded(const Weighted& problem, const MinWeight& solver) {
  const Tuple values(solver.crowded_values().begin(), solver.crowded_values().end());
  Value excess = 0;
  for (Domain domain : allowed_values(solver))
    excess += domain.keep(Domain::of_values(values)) ? 0 : 1;
  for (Value v : values) excess -= problem.capacity(v);
  ASSERT_GT(excess, 0);
}

TEST(MinWeight, EqualsBruteForceAsEdgesComeAndGo) {
  Random random(32);
  for (int round = 0; round < 150; ++round) {
    const Value largest = std::array<Value, 3>{3, 40, kMaxCostSum / 5}[round % 3];
    const Weighted problem(random, 3 + random.below(3), 4 + random.below(2), largest);
    MinWeight solver(problem.graph(), problem.options.goal, problem.options.capacities);
    for (int step = 0; step < 15 && !HasFailure(); ++step) {
      for (std::size_t k = random.below(6); k > 0; --k) {
        solver.allow(random.below(solver.graph().edge_count()), random.chance(0.6));
      }
      const Domains domains = allowed_values(solver);
      const auto expected = problem.best(domains);
      ASSERT_EQ(solver.solve(), expected.has_value());
      if (!expected) {
        check_crowded(problem, solver);
        continue;
      }
      ASSERT_EQ(problem.sign() * solver.optimum(), expected->second);
      check_duals(problem, solver);
      const Value bound = solver.optimum() + problem.sign() * random.between(0, 2 * largest);
      Domains exact = *problem.within(domains, bound);
      ASSERT_EQ(allowed_values(solver, solver.useless_edges(bound, CostFiltering::exact)), exact);
      const Domains weaker =
          allowed_values(solver, solver.useless_edges(bound, CostFiltering::reduced_costs));
      for (std::size_t x = 0; x < exact.size(); ++x) ASSERT_FALSE(exact[x].keep(weaker[x]));
    }
  }
}

/// Each repair lowers a price by about the largest cost allowed.
TEST(MinWeight, EndlessRepairsNeverOverflow) {
  constexpr Value kLarge = kMaxCostSum / 2;
  CostGraph costs(2);
  for (std::uint32_t x = 0; x < 2; ++x) {
    costs.add_variable();
    costs.add_edge(x, -kLarge);
    costs.add_edge(1 - x, kLarge);
  }
  MinWeight solver(costs);
  for (int round = 0; round < 5000; ++round) {
    solver.allow(round / 2 % 2 * 2, round % 2 == 1);
    ASSERT_TRUE(solver.solve());
    ASSERT_EQ(solver.optimum(), round % 2 == 1 ? -2 * kLarge : 2 * kLarge);
  }
}

TEST(CostFilter, EqualsBruteForce) {
  Random random(33);
  for (int round = 0; round < 100; ++round) {
    Weighted problem(random, 4, 5, 10);
    problem.options.capacities.clear();
    std::vector<std::vector<Choice>> choices(4);
    for (std::size_t x = 0; x < choices.size(); ++x) {
      for (Value v = 4; v >= 0; --v) {
        if (problem.cost(x, v) != kForbidden) choices[x].push_back({v, problem.cost(x, v)});
      }
    }
    CostFilter filter(choices, problem.options.goal);
    for (int step = 0; step < 10; ++step) {
      const Domains domains = oracle::random_domains(random, 4, {0, 4});
      const Value bound = step == 0 ? problem.sign() * kMaxValue : random.between(-15, 15);
      if (step > 0) filter.set_bound(bound);
      const oracle::Fixpoint expected = problem.within(domains, bound);
      ASSERT_TRUE(narrows_to(filter, domains, expected));
      if (!expected) continue;
      ASSERT_EQ(problem.sign() * filter.optimum(), problem.best(domains)->second);
      ASSERT_EQ(problem.total({filter.value_of(0), filter.value_of(1), filter.value_of(2),
                               filter.value_of(3)}),
                filter.optimum());
    }
  }
}

TEST(MinWeight, GivesUpWhenStoppedAndCanResume) {
  Random random(34);
  Weighted problem(random, 10, 20, 100);
  problem.options.capacities.clear();
  const Value optimum = best_assignment(problem.matrix, problem.options)->total;
  const Stop stop(0.0);
  problem.options.stop = &stop;
  EXPECT_THROW((void)best_assignment(problem.matrix, problem.options), Stop::Reached);
  EXPECT_THROW((void)best_assignment(problem.graph(), problem.options), Stop::Reached);
  MinWeight solver(problem.graph(), problem.options.goal);
  EXPECT_THROW((void)solver.solve(&stop), Stop::Reached);
  ASSERT_TRUE(solver.solve());
  EXPECT_EQ(solver.optimum(), optimum);
}

TEST(MinWeight, RejectsBadArguments) {
  const std::vector<Value> huge{kMinValue, 0};
  EXPECT_THROW((void)best_assignment(CostMatrix{1, 2, huge}), Error);
  EXPECT_THROW((void)best_assignment(CostMatrix{1, 2, huge}, {Goal::maximize, {1, 1}}), Error);
  EXPECT_THROW((void)best_assignment(CostMatrix{2, 2, huge}), Error);
  CostGraph costs(1);
  costs.add_variable();
  costs.add_edge(0, 5);
  MinWeight solver(costs);
  EXPECT_THROW((void)solver.optimum(), Error);
  EXPECT_THROW(solver.allow(1, false), Error);
  Domains two{{1}, {2}};
  EXPECT_THROW((void)CostFilter({{{1, 1}}}).narrow(two), Error);
}

}  // namespace
}  // namespace alldiff
