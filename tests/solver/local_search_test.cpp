#include <gtest/gtest.h>

#include "alldiff/search/belief_search.hpp"
#include "alldiff/search/seeker.hpp"
#include "solver/classics.hpp"

namespace alldiff::testing {
namespace {

using search::Seeker;

/// The board checks what it is given, and throws if that is no solution.
std::uint64_t solutions_by(Seeker::Method method, const model::Problem& problem,
                           std::uint64_t ticks) {
  const Options options;
  const search::Request request;
  search::Board board(problem, options, request);
  const model::Presolved presolved = model::presolve(problem, true, board.stop);
  EXPECT_TRUE(Seeker::suits(presolved));
  static_cast<void>(Seeker(board, presolved, method, 1).run(ticks));
  return board.solutions();
}

/// One variable is in a constraint twice, once negated.
model::Problem mirrored_pairs() {
  model::Problem problem;
  problem.variables.assign(6, {Interval{-6, 6}});
  model::Terms both = variables_of(problem);
  for (model::Term x : variables_of(problem)) both.push_back(-x);
  problem.constraints = {model::AllDifferent{both}, model::AllDifferent{variables_of(problem)}};
  return problem;
}

TEST(LocalSearch, EachMethodAloneSolvesAllDifferentModels) {
  for (Seeker::Method method : {Seeker::Method::swaps, Seeker::Method::beliefs}) {
    for (const model::Problem& problem : {queens(20), latin_square(14, 2, 1),
                                          latin_square(6, 3, 1000), mirrored_pairs(), queens(1)})
      EXPECT_EQ(solutions_by(method, problem, 1'000'000'000), 1);
  }
}

TEST(LocalSearch, SwapsSampleLargeDomains) {
  EXPECT_EQ(solutions_by(Seeker::Method::swaps, queens(500), 100'000'000), 1);
}

TEST(LocalSearch, FindsNothingWhereThereIsNothing) {
  model::Problem odd_cycle;
  odd_cycle.variables.assign(5, {Interval{0, 1}});
  for (model::VarId i = 0; i < 5; ++i)
    odd_cycle.constraints.emplace_back(
        model::AllDifferent{{model::Term::of(i), model::Term::of((i + 1) % 5)}});
  for (Seeker::Method method : {Seeker::Method::swaps, Seeker::Method::beliefs})
    EXPECT_EQ(solutions_by(method, odd_cycle, 300'000), 0);
}

TEST(LocalSearch, SuitsOnlyAllDifferents) {
  EXPECT_FALSE(Seeker::suits(model::presolve(golomb(5, 25), true, Stop())));
}

TEST(LocalSearch, BeliefsReachOneSolutionOnEveryInstructionSet) {
  const Stop never;
  const model::Problem problem = latin_square(20, 2, 1);
  const model::Presolved presolved = model::presolve(problem, true, never);
  const model::Instance instance(presolved, {.level = Level::domain}, never);
  const auto solution_on = [&](Simd simd) {
    search::BeliefSearch beliefs({instance.engine.store(), instance.all_differents()}, 1, simd);
    for (int step = 0; step < 2000 && beliefs.clashes() > 0; ++step) beliefs.step();
    EXPECT_EQ(beliefs.clashes(), 0);
    return beliefs.assignment();
  };
  const std::vector<engine::Atom> portable = solution_on(Simd::portable);
  ASSERT_GT(portable.size(), 100);
  for (Simd simd : {Simd::avx2, Simd::avx512})
    EXPECT_TRUE(!processor_has(simd) || solution_on(simd) == portable);
}

}  // namespace
}  // namespace alldiff::testing
