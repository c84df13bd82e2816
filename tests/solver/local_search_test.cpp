#include <gtest/gtest.h>

#include "alldiff/model/check.hpp"
#include "alldiff/search/local/local_search.hpp"
#include "alldiff/search/local/tabu_search.hpp"
#include "solver/classics.hpp"

namespace alldiff::testing {
namespace {

using search::LocalSearch;
using search::TabuWorker;

/// The shared state checks what it is given, and throws if that is no solution.
template <class Kind>
std::uint64_t solutions_by(const model::Problem& problem, std::uint64_t ticks) {
  const Options options{.seed = 1};
  const search::Request request;
  search::SharedState shared(problem, options, request);
  const model::Presolved presolved = model::presolve(problem, true, shared.stop);
  EXPECT_TRUE(LocalSearch::suits(presolved));
  static_cast<void>(Kind({shared, presolved}).run(ticks));
  return shared.solutions();
}

/// After each step, a method must claim a solution exactly if the checker accepts its assignment.
/// Returns whether it found one.
bool claims_honestly(search::LocalSearchMethod& method, const model::Instance& instance) {
  for (int step = 0; step < 300; ++step, method.step()) {
    std::vector<Value> values;
    for (const model::Variable& variable : instance.problem().variables)
      values.push_back(variable.domain.min());
    for (engine::Atom atom : method.assignment())
      values[instance.source_of(atom.var())] = atom.value;
    EXPECT_EQ(method.clashes() == 0, model::find_violation(instance.problem(), values).empty());
    if (method.clashes() == 0) return true;
  }
  return false;
}

model::Problem two_coloured_cycle(model::VarId length) {
  model::Problem problem;
  problem.variables.assign(length, {Interval{0, 1}});
  for (model::VarId i = 0; i < length; ++i)
    problem.constraints.emplace_back(
        model::AllDifferent{{model::Term::of(i), model::Term::of((i + 1) % length)}});
  return problem;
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
  for (const model::Problem& problem : {queens(20), latin_square(14, 2, 1),
                                        latin_square(6, 3, 1000), mirrored_pairs(), queens(1)}) {
    EXPECT_EQ(solutions_by<TabuWorker>(problem, 1'000'000'000), 1);
  }
}

TEST(LocalSearch, SwapsSampleLargeDomains) {
  EXPECT_EQ(solutions_by<TabuWorker>(queens(500), 100'000'000), 1);
}

TEST(LocalSearch, ClaimsASolutionOnlyWhereThereIsOne) {
  for (model::VarId length : {5, 6, 7, 8}) {
    const Stop never;
    const model::Problem problem = two_coloured_cycle(length);
    const model::Presolved presolved = model::presolve(problem, true, never);
    const model::Instance instance(presolved, {.level = Level::domain}, never);
    search::TabuSearch swaps(instance.engine.store(), instance.all_differents(), 1, never);
    EXPECT_EQ(claims_honestly(swaps, instance), length % 2 == 0);
  }
}

TEST(LocalSearch, SuitsOnlyAllDifferents) {
  EXPECT_FALSE(LocalSearch::suits(model::presolve(golomb(5, 25), true, Stop())));
}

}  // namespace
}  // namespace alldiff::testing
