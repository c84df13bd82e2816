#include <gtest/gtest.h>

#include <thread>

#include "alldiff/search/complete/depth_first.hpp"
#include "alldiff/search/local/large_neighbourhood_search.hpp"
#include "solver/classics.hpp"

namespace alldiff::testing {
namespace {

using model::Problem;
using model::Term;

std::uint64_t count(const Problem& problem, const Options& options) {
  const Report report = search::solve(problem, options, {.all_solutions = true});
  EXPECT_TRUE(report.complete());
  return report.solutions;
}

TEST(Search, CountsQueensAtEveryLevel) {
  for (Level level : kLevels) {
    EXPECT_EQ(count(queens(9), {.learning = false, .level = level}), 352);
    EXPECT_EQ(count(queens(9), {.level = level}), 352);
  }
}

TEST(Search, StrongerLevelsNeverFailMoreOnAFixedOrder) {
  Problem problem = queens(9);
  problem.search = {{variables_of(problem)}};
  const auto failures = [&](Level level) {
    return search::solve(problem, {.learning = false, .level = level}, {.all_solutions = true})
        .statistics.failures;
  };
  EXPECT_GT(failures(Level::value), failures(Level::bounds));
  EXPECT_GE(failures(Level::bounds), failures(Level::range));
  EXPECT_GT(failures(Level::range), failures(Level::domain));
}

/// Scaling the values moves the same graph from one word to several, and to no bitset at all.
TEST(Search, AllRepresentationsWalkOneTree) {
  const auto failures = [](Value spacing) {
    Problem problem = latin_square(12, 3, spacing);
    problem.search = {{variables_of(problem), VariableOrder::first_fail}};
    const Options options{.learning = false, .level = Level::domain, .solution_limit = 300};
    return search::solve(problem, options, {.all_solutions = true}).statistics.failures;
  };
  ASSERT_GT(failures(1), 10);
  for (Value spacing : {5L, 6L, 11L, 12L, 1000L, 1'000'000'000'000L})
    EXPECT_EQ(failures(spacing), failures(1)) << spacing;
}

TEST(Search, ASelfLoopThatAppearsInMidRunIsNoSubtour) {
  Problem problem;
  const Term x = problem.add_variable(Interval{0, 1});
  problem.constraints = {
      model::Circuit{{Term::constant(3), problem.add_variable({0, 2}), x + 1, x}, true}};
  EXPECT_EQ(first_solution(problem, {}), (std::vector<Value>{1, 0}));
}

TEST(Search, LearnsThroughClauseDeletion) {
  const Report report = search::solve(pigeons(9, 8), {.find_cliques = false}, {});
  EXPECT_EQ(report.status, Status::unsatisfiable);
  EXPECT_GT(report.statistics.nogoods, 1000);
}

TEST(Search, ProvesGolombRulersUnderAudit) {
  for (std::optional<Level> level : {std::optional<Level>(), std::optional(Level::bounds)}) {
    const Report report =
        search::solve(golomb(7, 400), {.free_search = true, .level = level, .audit = true}, {});
    EXPECT_EQ(report.status, Status::optimal);
    EXPECT_EQ(report.objective, 25);
    EXPECT_EQ(report.bound, 25);
  }
}

TEST(Search, OneThreadIsDeterministic) {
  const auto run = [] {
    const Statistics statistics = search::solve(golomb(9, 81), {.seed = 7}, {}).statistics;
    return std::tuple(statistics.nodes, statistics.failures, statistics.propagations);
  };
  EXPECT_EQ(run(), run());
}

TEST(Tuning, SteersTheSearchAndNotTheAnswer) {
  const auto restarts_with = [](std::string_view setting) {
    search::Request request;
    request.tuning.set(setting);
    request.tuning.set("learning.judged_conflicts=1e15");  // or dives would count as restarts too
    const Report report = search::solve(pigeons(7, 6), {.find_cliques = false}, request);
    EXPECT_EQ(report.status, Status::unsatisfiable);
    return report.statistics.restarts;
  };
  EXPECT_GT(restarts_with("learning.luby_unit=1"), 10);
  EXPECT_EQ(restarts_with("learning.luby_unit=1e9"), 0);
}

TEST(Tuning, RefusesWhatIsNotInTheTable) {
  for (const char* setting :
       {"lns", "lns.memory", "lns.memory=", "lns.memory=2", "lns.memory=0.5x", "=1"})
    EXPECT_THROW(search::Tuning().set(setting), Error) << setting;
  for (const search::Parameter& p : search::kParameters) {
    EXPECT_TRUE(p.least <= p.usual && p.usual <= p.most) << p.name;
    EXPECT_EQ(std::ranges::count(search::kParameters, p.name, &search::Parameter::name), 1);
  }
}

TEST(Search, HonoursHintsAndRestarts) {
  Problem problem = queens(8);
  const std::vector<Value> hinted{4, 2, 7, 3, 6, 8, 5, 1};
  for (model::VarId var = 0; var < 8; ++var) problem.hints.push_back({Term::of(var), hinted[var]});
  EXPECT_EQ(first_solution(problem, {}), hinted);

  Problem hard = pigeons(7, 6);
  hard.search = {{variables_of(hard)}};
  EXPECT_EQ(search::solve(hard, {.find_cliques = false}, {}).statistics.restarts, 0);
  hard.restarts = {model::Restarts::Kind::constant, 5};
  EXPECT_GT(search::solve(hard, {.find_cliques = false}, {}).statistics.restarts, 0);
}

TEST(Search, ValueOrdersStartWhereTheySay) {
  using enum ValueOrder;
  for (const auto& [order, first] :
       std::initializer_list<std::pair<ValueOrder, Value>>{{min, 1},
                                                           {max, 20},
                                                           {middle, 9},
                                                           {median, 4},
                                                           {split, 1},
                                                           {reverse_split, 20},
                                                           {interval, 1},
                                                           {exclude_min, 20},
                                                           {exclude_max, 1}}) {
    Problem problem;
    problem.search = {
        {{problem.add_variable({1, 2, 4, 9, 20})}, VariableOrder::input_order, order}};
    EXPECT_EQ(first_solution(problem, {.learning = false}), std::vector{first});
  }
}

TEST(Search, VariableOrdersPickWhomTheySay) {
  using enum VariableOrder;
  // Whoever is picked first takes its smallest value, which only one may.
  for (const auto& [order, picked] :
       std::initializer_list<std::pair<VariableOrder, model::VarId>>{{input_order, 0},
                                                                     {first_fail, 1},
                                                                     {anti_first_fail, 2},
                                                                     {smallest, 3},
                                                                     {largest, 4},
                                                                     {max_regret, 1}}) {
    Problem problem;
    const std::vector<Domain> domains{{5, 6, 7}, {5, 15}, Interval{5, 12}, {1, 2, 3}, {5, 6, 30}};
    model::Terms terms;
    for (const Domain& values : domains) terms.push_back(problem.add_variable(values));
    model::Linear one_at_minimum{{}, {}, model::Relation::at_most, 1};
    for (std::size_t i = 0; i < terms.size(); ++i) {
      one_at_minimum.coefficients.push_back(1);
      one_at_minimum.terms.push_back(problem.add_variable(Interval{0, 1}));
      problem.constraints.emplace_back(
          model::Member{terms[i], {domains[i].min()}, {one_at_minimum.terms.back(), true}});
    }
    problem.constraints.emplace_back(one_at_minimum);
    problem.search = {{terms, order}};
    EXPECT_EQ(first_solution(problem, {.learning = false})[picked], domains[picked].min());
  }
}

TEST(Search, SubproblemsPartitionTheSolutions) {
  const Problem problem = queens(9);
  const std::vector<Subproblem> pieces = search::split(problem, {}, 40);
  ASSERT_GE(pieces.size(), 30);
  std::uint64_t total = 0;
  for (const Subproblem& piece : pieces) total += count(problem, {.subproblem = piece});
  EXPECT_EQ(total, 352);
}

TEST(Search, BetterThanSkipsWhatIsKnown) {
  EXPECT_EQ(search::solve(golomb(6, 36), {.better_than = 18}, {}).objective, 17);
  EXPECT_EQ(search::solve(golomb(6, 36), {.better_than = 17}, {}).status, Status::unsatisfiable);
}

TEST(Search, NeighbourhoodsImproveOnAFirstSolution) {
  Problem problem = golomb(8, 200);
  model::Terms marks = variables_of(problem);
  marks.resize(7);
  problem.search = {{marks, VariableOrder::input_order, ValueOrder::max}};
  const Options options{.seed = 1};
  const search::Request request;
  search::SharedState shared(problem, options, request);
  const model::Presolved presolved = model::presolve(problem, true, shared.stop);
  model::Instance instance(presolved, {}, shared.stop);
  const std::vector<Value> poor = first_solution(problem, {.learning = false, .solution_limit = 1});
  for (model::VarId var = 0; var < poor.size(); ++var) {
    instance.engine.require(instance.atom({var, Restriction::Kind::equal, poor[var]}));
  }
  shared.submit(instance, search::SharedState::Origin::elsewhere);
  ASSERT_GT(shared.cost_limit(), 100);
  search::LargeNeighbourhoodSearch worker({shared, presolved});
  EXPECT_EQ(worker.run(100'000'000), search::Worker::State::running);
  EXPECT_LT(shared.cost_limit(), 50);
}

TEST(Search, LearnsFromDistancesUnderAudit) {
  for (Value n : {12, 34}) {
    const Report report = search::solve(all_interval(n, 1), {.audit = true}, {});
    EXPECT_EQ(report.status, Status::satisfied);
  }
}

TEST(Threads, SharePlainSearchWhereNogoodsAreIdle) {
  const Report report = search::solve(golomb(7, 49), {.threads = 2}, {});
  EXPECT_EQ(report.status, Status::optimal);
  EXPECT_EQ(report.objective, 25);
  EXPECT_EQ(search::solve(all_interval(12, 3), {.threads = 2}, {}).status, Status::satisfied);
}

TEST(Threads, CountEachSolutionOnce) {
  for (bool learning : {false, true})
    EXPECT_EQ(count(queens(10), {.threads = 3, .learning = learning}), 724);
}

TEST(Threads, ProveTheSameOptimum) {
  for (bool learning : {false, true}) {
    const Report report = search::solve(golomb(8, 64), {.threads = 4, .learning = learning}, {});
    EXPECT_EQ(report.status, Status::optimal);
    EXPECT_EQ(report.objective, 34);
  }
}

TEST(Threads, ShareClausesSoundly) {
  EXPECT_EQ(search::solve(pigeons(8, 7), {.threads = 3, .find_cliques = false}, {}).status,
            Status::unsatisfiable);
  EXPECT_EQ(search::solve(latin_square(16, 3, 1), {.threads = 3}, {}).status, Status::satisfied);
}

TEST(Threads, StopOnRequestAndAtTheSolutionLimit) {
  Stop stop;
  std::thread stopper([&] { stop.request(); });
  EXPECT_FALSE(search::solve(golomb(16, 256), {.threads = 2, .stop = &stop}, {}).complete());
  stopper.join();
  const Report report =
      search::solve(queens(12), {.threads = 2, .solution_limit = 500}, {.all_solutions = true});
  EXPECT_EQ(report.solutions, 500);
  EXPECT_EQ(report.status, Status::satisfied);
}

TEST(Threads, PassOnWhatACallbackThrows) {
  const search::Request request{
      .on_solution = [](auto) -> bool { throw std::domain_error("from the caller"); }};
  EXPECT_THROW(search::solve(queens(8), {.threads = 2}, request), std::domain_error);
}

}  // namespace
}  // namespace alldiff::testing
