// Pairwise costs over terms that all differ, in many spellings, against trying every assignment.

#include <gtest/gtest.h>

#include "alldiff/search/complete/clause_learning.hpp"
#include "alldiff/search/complete/pair_cost_search.hpp"
#include "solver/pair_model.hpp"

namespace alldiff::testing {
namespace {

using model::Term;

TEST(PairCosts, AgreeWithTryingEveryAssignment) {
  PathCounts paths;
  for_each_seed(250, [&](Random& random) {
    const PairModel drawn(random, random.chance(0.2), 6);
    const Solution best = drawn.best();
    const char* const kShares[] = {"0", "0.03", "1000"};
    AuditedSolve trial(drawn.problem, best, random.next(),
                       {std::string("pairs.engine_share=") + kShares[random.below(3)]});
    const std::optional<Statistics> tree = trial.alone<search::PairCostSearch>();
    const std::optional<Statistics> learning = trial.alone<search::ClauseLearningSearch>();
    trial.in_portfolio(random.chance(0.1) ? 2 : 1);

    const model::PairCosts* const found = trial.presolved().pair_costs.get();
    paths.note("huge costs, left alone", drawn.is_huge && found == nullptr);
    if (found == nullptr || !tree || !learning) return;
    const QuadraticCosts& costs = found->costs;
    paths.note("pair costs found", true);
    paths.note("huge costs, bounded", drawn.is_huge);
    paths.note("one layer", costs.layers.size() == 1);
    paths.note("several layers", costs.layers.size() > 1);
    paths.note("tables alone", costs.layers.empty());
    paths.note("layers and tables", !costs.layers.empty() && !costs.tables.empty());
    paths.note("values to spare", costs.columns > costs.rows);
    paths.note("side costs", !found->rest.items.empty());
    paths.note("no solution", best.empty());
    paths.note("tree with failures", tree->failures > 0);
    paths.note("tree started again", tree->restarts > 0);
    paths.note("nogoods audited", learning->nogoods > 0);
  });
  paths.report();
}

/// A layout on a grid whose distance is spelt as one lookup, or as rows and columns apart.
DrawnModel grid_layout(bool in_parts) {
  constexpr Value kSide = 3;
  constexpr Value kCells = kSide * kSide;
  std::vector<Value> row, column, distance;
  for (Value a = 0; a < kCells; ++a) {
    row.push_back(a / kSide);
    column.push_back(a % kSide);
    for (Value b = 0; b < kCells; ++b)
      distance.push_back(magnitude(a / kSide - b / kSide) + magnitude(a % kSide - b % kSide));
  }
  DrawnModel drawn;
  model::Terms sites, paid;
  for (Value i = 0; i < kCells; ++i) sites.push_back(drawn.decision(Interval{0, kCells - 1}));
  drawn.problem.constraints.emplace_back(model::AllDifferent{sites});
  std::vector<Value> flows;
  Random random(1);
  for (Value i = 0; i < kCells; ++i) {
    for (Value j = 0; j < i; ++j) {
      const auto apart = [&](const std::vector<Value>& axis) {
        return drawn.absolute(
            drawn.sum({1, -1}, {drawn.lookup(sites[i], axis), drawn.lookup(sites[j], axis)}));
      };
      flows.push_back(random.between(1, 9));
      paid.push_back(in_parts
                         ? drawn.sum({1, 1}, {apart(row), apart(column)})
                         : drawn.lookup(drawn.sum({kCells, 1}, {sites[i], sites[j]}), distance));
    }
  }
  drawn.optimise(flows, paid, false, 1);
  return drawn;
}

TEST(PairCosts, ProveALayoutInFewNodesHoweverItIsSpelt) {
  std::vector<Value> optima;
  for (bool in_parts : {false, true}) {
    const DrawnModel drawn = grid_layout(in_parts);
    const Stop never;
    const model::Presolved presolved = model::presolve(drawn.problem, true, never);
    ASSERT_NE(presolved.pair_costs, nullptr);
    EXPECT_EQ(presolved.pair_costs->costs.layers.size(), 1);
    EXPECT_TRUE(presolved.pair_costs->costs.tables.empty());
    const Report report = search::solve(drawn.problem, {}, {});
    ASSERT_EQ(report.status, Status::optimal);
    EXPECT_LT(report.statistics.failures, 5000);
    optima.push_back(report.objective.value_or(0));
  }
  EXPECT_EQ(optima[0], optima[1]);
}

}  // namespace
}  // namespace alldiff::testing
