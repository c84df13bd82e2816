// Long chains, sums and counts cost work in proportion to their length, counted in the engine's
// ticks.

#include <gtest/gtest.h>

#include "alldiff/load/linearise.hpp"
#include "alldiff/presolve/presolve.hpp"
#include "alldiff/relaxation/simplex.hpp"
#include "alldiff/search/complete/clause_learning.hpp"
#include "limits/models.hpp"

namespace alldiff::testing {
namespace {

using namespace model;

std::uint64_t ticks_to_solve(const Problem& problem) {
  const Options options;
  const search::Request request;
  search::SharedState shared(problem, options, request);
  const Presolved presolved = presolve(problem, true, shared.stop);
  search::ClauseLearningSearch worker({shared, presolved});
  EXPECT_EQ(worker.run(~std::uint64_t{0}), search::Worker::State::retired);
  EXPECT_EQ(shared.solutions(), 1);
  return worker.ticks();
}

/// Four times the length would be sixteen times the work if it were quadratic.
template <class Make>
void expect_linear(Make make) {
  const auto ticks_at = [&](Value n) {
    Problem problem;
    make(problem, n);
    SearchPhase& in_order = problem.search.emplace_back();
    for (VarId var = 0; var < problem.variables.size(); ++var)
      in_order.terms.push_back(Term::of(var));
    return ticks_to_solve(problem);
  };
  EXPECT_LT(ticks_at(2000), 7 * ticks_at(500));
}

TEST(Length, OfAChainInAnyOrder) {
  for (bool with_gaps : {false, true}) {
    expect_linear([&](Problem& problem, Value n) {
      const Terms x = add_variables(problem, n, {1, 4 * n});
      for (Value i = 1; i < n; ++i) {
        const Term gap = with_gaps ? problem.add_variable(Interval{1, 2}) : Term::constant(1);
        problem.constraints.emplace_back(
            Linear{{1, 1, -1}, {x[i - 1], gap, x[i]}, Relation::at_most});
      }
      Random(1).shuffle(problem.constraints);
    });
  }
}

TEST(Length, OfASum) {
  for (Relation relation : {Relation::equal, Relation::not_equal}) {
    expect_linear([&](Problem& problem, Value n) {
      problem.constraints = {sum_of(add_variables(problem, n, {0, 9}), relation, 4 * n + 1)};
    });
  }
}

TEST(Length, OfACardinality) {
  expect_linear([](Problem& problem, Value n) {
    const Terms x = add_variables(problem, n, {1, 50});
    problem.constraints = {
        Cardinality{x, Domain::interval(1, 50).values(), {50, {n / 50, n / 50}}}};
  });
}

TEST(Length, OfAMatrixWithVariableTotals) {
  expect_linear([](Problem& problem, Value n) {
    std::vector<Terms> columns(5);
    for (Value i = 0; i < n; ++i) {
      const Terms row = add_variables(problem, columns.size(), {0, 1});
      for (std::size_t j = 0; j < row.size(); ++j) columns[j].push_back(row[j]);
      problem.constraints.emplace_back(sum_of(row, Relation::equal, 1));
    }
    for (Terms& column : columns) {
      column.push_back(-problem.add_variable(Interval{0, n / 4}));
      problem.constraints.emplace_back(sum_of(column, Relation::equal, 0));
    }
  });
}

TEST(Length, OfASumOfManyDistinctTriples) {
  expect_linear([](Problem& problem, Value n) {
    const Terms x = add_variables(problem, 3 * n, {0, 9});
    for (Value i = 0; i < 3 * n; i += 3)
      problem.constraints.emplace_back(AllDifferent{{x[i], x[i + 1], x[i + 2]}});
    problem.constraints.emplace_back(sum_of(x, Relation::at_most, 12 * n));
  });
}

TEST(Length, OfAMaximum) {
  expect_linear([](Problem& problem, Value n) {
    const Terms x = add_variables(problem, n, {0, 2 * n});
    for (Value i = 0; i < n; ++i) problem.hints.push_back({x[i], i});
    problem.constraints.emplace_back(Maximum{x, problem.add_variable(Interval{0, 2 * n})});
  });
  expect_linear([](Problem& problem, Value n) {
    problem.constraints = {Maximum{add_variables(problem, n, {0, 9}), Term::constant(9)}};
  });
}

/// The one step passes half of the columns, each at a cost of its own.
TEST(Length, OfAStepOfTheSimplexMethod) {
  const auto work_at = [](std::uint32_t n) {
    relaxation::Simplex simplex;
    relaxation::Nonzeros ones;
    for (std::uint32_t c = 0; c < n; ++c) {
      simplex.add_column(1 + c * 7 % n, {0, 1});
      ones.push_back({c, 1});
    }
    const double half = n / 2.0;
    simplex.add_row(std::move(ones), {half, 2 * half});
    EXPECT_EQ(simplex.solve(1e30, ~std::uint64_t{0}), relaxation::Simplex::Outcome::optimal);
    EXPECT_NEAR(simplex.objective(), half * (half + 1) / 2, 1e-3);
    return simplex.work();
  };
  EXPECT_LT(work_at(2000), 7 * work_at(500));
}

TEST(Length, RowsByValueOrMomentLeaveMostOfTheRoom) {
  constexpr std::size_t kRoom = 200'000;
  for (bool as_tasks : {false, true}) {
    Problem problem;
    const Terms x = add_variables(problem, 40, {0, 199});
    problem.constraints = {AllDifferent{x}};
    const auto all = [&](Value v) { return Terms(x.size(), Term::constant(v)); };
    if (as_tasks)
      problem.constraints.emplace_back(Cumulative{x, all(20), all(1), Term::constant(8)});
    for (std::size_t i = 0; i < x.size() && !as_tasks; ++i) {
      for (std::size_t j = 0; j < i; ++j)
        problem.constraints.emplace_back(Linear{{1, -1}, {x[i], x[j]}, Relation::not_equal, 3});
    }
    const Stop never;
    const Presolved presolved = presolve(problem, false, never);
    const LinearModel linear = linearise(AtomView(presolved, kRoom), false, kRoom);
    std::size_t entries = 0;
    for (const relaxation::Row& row : linear.program.rows) entries += row.entries.size();
    EXPECT_LT(entries, kRoom / 8);
  }
}

TEST(Length, SortedDistinctValuesNeedNoSearch) {
  Problem problem;
  const Terms x = add_variables(problem, 100, {1, 200});
  problem.constraints = {AllDifferent{x}};
  for (std::size_t i = 1; i < x.size(); ++i)
    problem.constraints.emplace_back(before(x[i], x[i - 1], 0));
  const Report report = search::solve(problem, {}, {});
  EXPECT_EQ(report.status, Status::satisfied);
  EXPECT_EQ(report.statistics.failures, 0);
}

TEST(Length, ATournamentChoosesAsAScanDoes) {
  Problem problem;
  const Terms x = add_variables(problem, 300, {0, 2});
  Random random(2);
  for (int edge = 0; edge < 500; ++edge) {
    const std::size_t from = random.below(x.size());
    problem.constraints.emplace_back(
        Linear{{1, -1},
               {x[from], x[(from + 1 + random.below(x.size() - 1)) % x.size()]},
               Relation::not_equal});
  }
  for (VariableOrder order : {VariableOrder::first_fail, VariableOrder::dom_w_deg}) {
    problem.search = {{x, order}};
    const auto path = [&](const char* setting) {
      std::vector<Value> found;
      search::Request request{.all_solutions = true, .on_solution = [&](auto values) {
                                found.insert(found.end(), values.begin(), values.end());
                                return true;
                              }};
      request.tuning.set(setting);
      const Report report =
          search::solve(problem, {.learning = false, .solution_limit = 30}, request);
      EXPECT_EQ(report.solutions, 30);
      return std::pair(report.statistics.nodes, found);
    };
    EXPECT_TRUE(path("branch.tournament=2") == path("branch.tournament=1000"));
  }
}

}  // namespace
}  // namespace alldiff::testing
