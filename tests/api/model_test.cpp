#include "api/enumeration.hpp"

namespace alldiff::test {
namespace {

Model queens(int n) {
  Model model;
  const std::vector<Var> row = model.vars(n, 1, n);
  Exprs rising, falling;
  for (int column = 0; column < n; ++column) {
    rising.push_back(row[column] + column);
    falling.push_back(row[column] - column);
  }
  model.add(all_different(row) && all_different(rising) && all_different(falling));
  return model;
}

TEST(Model, SolvesTheSpeakersOfExampleOne) {
  Model model;
  model.add(all_different({model.var(3, 6), model.var(3, 4), model.var(2, 5), model.var(2, 4),
                           model.var(3, 4), model.var(1, 6)}));
  EXPECT_THAT(solutions_of(model),
              testing::ElementsAre(Point{6, 3, 5, 2, 4, 1}, Point{6, 4, 5, 2, 3, 1}));
}

TEST(Model, CountsExactlyOrNotAtAll) {
  EXPECT_EQ(queens(8).count(), 92);
  EXPECT_EQ(queens(8).count({.threads = 2}), 92);
  EXPECT_EQ(queens(3).count(), 0);
  EXPECT_EQ(Model().count(), 1);
  EXPECT_REFUSED(queens(8).count({.solution_limit = 5}), "incomplete at 5");
  EXPECT_REFUSED(queens(8).count({.time_limit = -1}), "time limit");
}

TEST(Model, ReportsEachImprovement) {
  Model model = queens(8);
  const Expr cost = weighted_sum(model.variables(), {1, 2, 3, 4, 5, 6, 7, 9});
  Value least = kMaxValue;
  model.for_each_solution(
      [&](const Solution& s) { return (least = std::min(least, s[cost])) > 0; });
  model.minimize(cost);
  Point seen;
  const Result result =
      model.solve({}, [&](const Solution& s) { return seen.emplace_back(s[cost]) > 0; });
  EXPECT_EQ(result.status, Status::optimal);
  EXPECT_EQ(result.objective, least);
  EXPECT_EQ(result[cost], least);
  EXPECT_TRUE(std::is_sorted(seen.rbegin(), seen.rend()));
  EXPECT_EQ(seen.size(), result.solutions);
  EXPECT_GT(result.statistics.nodes, 0);
  EXPECT_EQ(model.solve({.better_than = least}).status, Status::unsatisfiable);
  EXPECT_EQ(model.count(), 92);
  EXPECT_EQ(model.goal(), Goal::minimize);
  model.clear_objective();
  EXPECT_EQ(model.solve().status, Status::satisfied);
}

TEST(Model, FollowsTheSearchOrderAndHints) {
  Model model;
  const std::vector<Var> x = model.vars(3, 1, 5);
  model.add(all_different(x));
  Model hinted = model;
  model.branch({x[2], x[0], x[1]}, VariableOrder::input_order, ValueOrder::max);
  model.restart(RestartSequence::luby);
  EXPECT_EQ(model.solve()[x], (Point{4, 3, 5}));
  for (int i = 0; i < 3; ++i) hinted.hint(x[i], 4 - i);
  EXPECT_EQ(hinted.solve()[x], (Point{4, 3, 2}));
  EXPECT_REFUSED(model.restart(RestartSequence::geometric, 10, 0.5), "at least 1");
}

TEST(Model, SubproblemsPartitionTheSolutions) {
  const Model model = queens(8);
  const std::vector<Subproblem> pieces = model.split(20);
  EXPECT_GE(pieces.size(), 10);
  std::vector<Point> all;
  for (const Subproblem& piece : pieces) {
    for (const Point& point : solutions_of(model, {.subproblem = piece})) all.push_back(point);
  }
  std::sort(all.begin(), all.end());
  EXPECT_EQ(all, solutions_of(model));
}

TEST(Model, RefusesVariablesOfOtherModelsAndStaysAsItWas) {
  Model model;
  const Var x = model.var(0, 3);
  Model copy = model;
  const Var own = model.var(0, 0);
  const Var foreign = copy.var(0, 1, "foreign");
  const Expr square = x * x;
  const std::string before = model.serialize();
  EXPECT_REFUSED(model.add(square == 4 && square != foreign), "'foreign' belongs to another model");
  EXPECT_REFUSED(model.minimize(square + 0 * foreign), "another model");
  EXPECT_REFUSED(model.solve()[foreign], "another model");
  EXPECT_EQ(model.serialize(), before);
  model.add(square > own);
  EXPECT_EQ(model.count(), 3);
  EXPECT_EQ(with(copy, x == foreign).count(), 2);
}

TEST(Model, ACallbackMayChangeIt) {
  Model model = queens(6);
  const Result result = model.for_each_solution([&](const Solution& solution) {
    const Var first = model.variables().front();
    model.add(first != solution[first]);
    return true;
  });
  EXPECT_EQ(result.solutions, 4);
  EXPECT_REFUSED(result[model.var(0, 1)], "made after");
  EXPECT_REFUSED(model.solve()[0], "has no solution");
}

TEST(Model, OnlyASolutionMakesASolution) {
  EXPECT_EQ(Solution(queens(4), {2, 4, 1, 3}).values().size(), 4);
  EXPECT_REFUSED(Solution(queens(4), {1, 2, 3, 4}), "does not hold");
  EXPECT_REFUSED(Solution(queens(4), {2}), "there must be 4");
}

TEST(Model, EmptyAndUnboundedDomains) {
  Model model;
  const Var x = model.var(kMinValue, kMaxValue);
  EXPECT_EQ(with(model, 3 * x + 1 == -20).solve()[x], -7);
  EXPECT_EQ(with(model, abs(x) < 3 && x > -9 && x < 9).count(), 5);
  model.add(model.var(1, 0) * x < 5);
  EXPECT_EQ(model.solve().status, Status::unsatisfiable);
}

}  // namespace
}  // namespace alldiff::test
