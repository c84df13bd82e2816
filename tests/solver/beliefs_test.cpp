// Belief propagation, with constraints of every kind beside its alldifferents.

#include <gtest/gtest.h>

#include "alldiff/model/check.hpp"
#include "alldiff/search/beliefs/belief_worker.hpp"
#include "solver/classics.hpp"
#include "solver/drawn_model.hpp"
#include "solver/lone_worker.hpp"

namespace alldiff::testing {
namespace {

using model::Problem;
using model::Term;
using search::BeliefWorker;

/// The beliefs about a problem, as its worker would set them up if filtering left all as it is.
struct Reading {
  explicit Reading(Stage& stage)
      : instance(stage.presolved, {.level = Level::domain}, stage.shared.stop),
        cover(instance.engine.store(), instance.all_differents()) {
    if (!instance.engine.refuted())
      side = search::read_side_constraints(instance, cover, stage.request.tuning);
  }

  [[nodiscard]] bool rejects(const Solution& values) const {
    std::vector<search::runs::Flags> chosen(cover.option_count());
    for (std::size_t k = 0; k < cover.atoms().size(); ++k) {
      const engine::Atom atom = cover.atoms()[k];
      if (values[instance.source_of(atom.var())] == atom.value) chosen[k].of = ~chosen[k].of;
    }
    return std::ranges::any_of(
        side.factors, [&](const search::Factor& factor) { return factor.rejects(chosen).of[0]; });
  }

  model::Instance instance;
  search::ExactCover cover;
  search::SideConstraints side;
};

/// Four terms that differ, and constraints from the catalogue on them and on further variables.
Problem distinct_and_more(Random& random) {
  Problem problem;
  problem.variables.assign(4, {Interval{0, 4}});
  problem.constraints.emplace_back(model::AllDifferent{variables_of(problem)});
  TermSource source(problem, random, {random.chance(0.5), 0.7, false, 20'000});
  for (std::size_t count = source.count(2, 4); problem.constraints.size() < count;) {
    const Entry& entry = catalogue()[random.below(catalogue().size())];
    if (!entry.name.starts_with("Large") && entry.name != "CostLookup")
      problem.constraints.push_back(entry.make(source));
  }
  return problem;
}

TEST(Beliefs, SolveWhatBruteForceSolvesWhateverTheSideConstraints) {
  PathCounts paths;
  int solvable = 0;
  int solved = 0;
  for_each_seed(600, [&](Random& random) {
    const Problem problem = distinct_and_more(random);
    const std::vector<Solution> all = brute_force(problem, domains_of(problem));
    Stage stage(problem, {.seed = random.next(), .audit = true},
                {random.chance(0.5) ? "belief.combinations=0" : "belief.combinations=1000"});
    if (!all.empty()) stage.request.witness = all[random.below(all.size())];
    const Statistics done = stage.run<BeliefWorker>(all.empty() ? 100'000 : 5'000'000);
    EXPECT_TRUE(stage.last.empty() || std::ranges::count(all, stage.last) == 1);
    solvable += all.empty() ? 0 : 1;
    solved += stage.last.empty() ? 0 : 1;
    paths.note("no solution", all.empty());
    paths.note("solved after nogoods", !stage.last.empty() && done.nogoods > 0);
    paths.note("completed by search", !stage.last.empty() && done.nodes > 0);
  });
  paths.report();
  EXPECT_GE(solved, 0.97 * solvable);
}

/// A sum of functions of one term and of two, in a model that has nothing else, is read exactly.
TEST(Beliefs, FactorsAcceptJustTheSolutions) {
  PathCounts paths;
  for_each_seed(40, [&](Random& random) {
    DrawnModel drawn;
    model::Terms x;
    for (int k = 0; k < 5; ++k) x.push_back(drawn.decision(Interval{0, 5}));
    drawn.problem.constraints.emplace_back(model::AllDifferent{x});
    random.shuffle(x);
    model::Linear sum{{},
                      {x[0], -x[1] + 3, drawn.lookup(x[2], {4, 0, 7, 1, 1, 3}),
                       drawn.truth(x[3], x[4], model::Relation::at_most, random.between(-2, 2)),
                       drawn.absolute(drawn.sum({1, -1}, {x[0], x[3]}))},
                      random.chance(0.5) ? model::Relation::equal : model::Relation::at_most,
                      random.between(0, 8)};
    for (std::size_t k = 0; k < sum.terms.size(); ++k)
      sum.coefficients.push_back(random.chance(0.5) ? random.between(1, 3) : -1);
    const std::vector<Solution> candidates = drawn.solutions();
    drawn.problem.constraints.emplace_back(sum);

    const bool tabulates = random.chance(0.3);
    Stage stage(drawn.problem, {},
                {tabulates ? "belief.combinations=10000" : "belief.combinations=0",
                 "belief.tuples=10000", "belief.table_ticks=1000000"});
    if (stage.presolved.unsatisfiable) return;
    const Reading reading(stage);
    if (reading.instance.engine.refuted() || reading.cover.atoms().size() < 5 * 6) return;
    for (const Solution& values : candidates) {
      const bool holds = model::holds(sum, values);
      ASSERT_EQ(reading.rejects(values), !holds);
      paths.note(std::string(tabulates ? "table" : "sum") + (holds ? " holds" : " fails"), true);
    }
  });
  paths.report();
}

/// A Latin square of order 20, of which the cyclic one is a completion, with rules that it keeps.
Problem square_with_rules(std::uint64_t seed) {
  constexpr Value kOrder = 20;
  Problem problem = latin_square(kOrder, 3, 1);
  const model::Terms cells = variables_of(problem);
  const auto planted = [](Term x) { return (x.var / kOrder + x.var) % kOrder; };
  Random random(seed);
  const auto some = [&](std::size_t count) {
    model::Terms terms = cells;
    random.shuffle(terms);
    terms.resize(count);
    std::ranges::sort(terms, {}, planted);
    return terms;
  };
  for (int k = 0; k < 4; ++k) {
    problem.constraints.emplace_back(model::Linear{{1, -1}, some(2), model::Relation::at_most});
    model::Linear cage{{1, 1, 1}, some(3)};
    for (Term x : cage.terms) cage.constant += planted(x);
    problem.constraints.emplace_back(cage);
    const model::Terms listed = some(9);
    problem.constraints.emplace_back(model::Element{problem.add_variable(Interval{0, 8}), listed,
                                                    Term::constant(planted(listed[4]))});
  }
  model::Linear budget{std::vector<Value>(100, 1), some(100), model::Relation::at_most};
  for (Term x : budget.terms) budget.constant += planted(x);
  problem.constraints.emplace_back(budget);
  return problem;
}

TEST(Beliefs, CompleteASquareWithRulesAndAnObjective) {
  for (std::uint64_t seed : {1, 2, 3}) {
    Problem problem = square_with_rules(seed);
    if (seed == 3) problem.objective = {Term::of(21)};
    Stage stage(problem, {.seed = seed});
    stage.run<BeliefWorker>(300'000'000);
    EXPECT_EQ(stage.shared.solutions(), 1);
  }
}

TEST(Beliefs, CompleteASquareThatIsSpeltInBooleans) {
  constexpr model::VarId kOrder = 8;
  Problem problem;
  problem.variables.assign(kOrder * kOrder * kOrder, {Interval{0, 1}});
  for (model::VarId step : {1U, kOrder, kOrder * kOrder}) {
    for (model::VarId first = 0; first < problem.variables.size(); ++first) {
      if (first / step % kOrder != 0) continue;
      model::Linear line{std::vector<Value>(kOrder, 1), {}, model::Relation::equal, 1};
      for (model::VarId k = 0; k < kOrder; ++k) line.terms.push_back(Term::of(first + k * step));
      problem.constraints.emplace_back(line);
    }
  }
  Stage stage(problem, {.seed = 1});
  stage.run<BeliefWorker>(100'000'000);
  EXPECT_EQ(stage.shared.solutions(), 1);
}

TEST(Beliefs, SolveModelsOfAllDifferentsAlone) {
  Problem mirrored;  // has each variable twice in a constraint, once negated
  mirrored.variables.assign(6, {Interval{-6, 6}});
  model::Terms both = variables_of(mirrored);
  for (Term x : variables_of(mirrored)) both.push_back(-x);
  mirrored.constraints = {model::AllDifferent{both}, model::AllDifferent{variables_of(mirrored)}};
  for (const Problem& problem :
       {queens(20), latin_square(14, 2, 1), latin_square(6, 3, 1000), mirrored, queens(1)}) {
    Stage stage(problem, {.seed = 1});
    stage.run<BeliefWorker>(1'000'000'000);
    EXPECT_EQ(stage.shared.solutions(), 1);
  }
}

TEST(Beliefs, ClaimASolutionOnlyWhereThereIsOne) {
  for (model::VarId length : {5, 6, 7, 8}) {
    Problem cycle;
    cycle.variables.assign(length, {Interval{0, 1}});
    for (model::VarId i = 0; i < length; ++i)
      cycle.constraints.emplace_back(
          model::AllDifferent{{Term::of(i), Term::of((i + 1) % length)}});
    Stage stage(cycle, {.seed = 1});
    stage.run<BeliefWorker>(1'000'000);
    EXPECT_EQ(stage.shared.solutions(), length % 2 == 0 ? 1 : 0);
  }
}

TEST(Beliefs, ReachOneSolutionOnEveryInstructionSet) {
  const Problem problem = square_with_rules(1);
  Stage stage(problem, {});
  const Reading reading(stage);
  ASSERT_GT(reading.side.factors.size(), 4);
  const auto solution_on = [&](Simd simd) {
    search::BeliefPropagation beliefs(reading.cover, reading.side.factors, 1, simd);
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
