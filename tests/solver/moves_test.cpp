// Every move of the local search, against evaluation from scratch and against the checker.

#include <gtest/gtest.h>

#include <set>

#include "alldiff/model/check.hpp"
#include "alldiff/search/moves/draft.hpp"
#include "alldiff/search/moves/walk.hpp"
#include "solver/pair_model.hpp"
#include "solver/priced_model.hpp"

namespace alldiff::testing {
namespace {

namespace moves = search::moves;
using moves::CellId;

constexpr int kMoves = 150;

/// A random walk over a problem whose solutions are known.
class CheckedWalk {
 public:
  CheckedWalk(const model::Problem& problem, const std::vector<Solution>& solutions, Random& random,
              PathCounts& paths)
      : problem_(problem),
        random_(random),
        paths_(paths),
        presolved_(model::presolve(problem, false, never_)) {
    if (presolved_.unsatisfiable) return;
    instance_.emplace(presolved_, model::LoadOptions{.level = Level::value}, never_);
    if (!instance_->engine.propagate()) return;
    try {
      for (std::optional<moves::Walk>* walk : {&walk_, &twin_}) {
        walk->emplace(moves::lay_out(*instance_, problem.objective.has_value()), random.next(),
                      never_, search::kUsualTuning);
        (*walk)->start_anywhere();
      }
    } catch (const moves::Unfit&) {
      return;
    }
    if (walk_->repertoire.decisions().empty()) return;
    for (const Solution& solution : solutions) {
      const Value cost = problem.objective ? checked(problem.objective->cost().in(solution)) : 0;
      Value& least =
          costs_.try_emplace(key([&](CellId cell) { return solution[variable(cell)]; }), cost)
              .first->second;
      least = std::min(least, cost);
    }
    for (moves::Evaluator::Check check = 0; check < walk_->evaluator.check_count(); ++check)
      walk_->evaluator.set_weight(check, static_cast<float>(1 + random.below(8)));
    for (int k = 0; k < kMoves && !::testing::Test::HasFailure(); ++k) {
      if (!solutions.empty() && random.chance(0.1))
        go_to(solutions[random.below(solutions.size())]);
      try_a_move();
      compare_with_checker();
    }
    has_run = true;
  }

  bool has_run = false;

 private:
  [[nodiscard]] model::VarId variable(CellId cell) const {
    return cell < walk_->layout.variables.size() ? walk_->layout.variables[cell]
                                                 : model::Term::kNoVar;
  }

  /// The values of those decisions that are the problem's own.
  template <class ValueOf>
  [[nodiscard]] Solution key(ValueOf value_of) const {
    Solution values;
    for (CellId cell : walk_->repertoire.decisions()) {
      if (variable(cell) < problem_.variables.size()) values.push_back(value_of(cell));
    }
    return values;
  }

  void go_to(const Solution& solution) {
    std::vector<Value> values(walk_->layout.graph.cells.size(), moves::Walk::kAny);
    for (CellId cell : walk_->repertoire.decisions()) {
      if (variable(cell) < solution.size()) values[cell] = solution[variable(cell)];
    }
    walk_->start(values);
    EXPECT_TRUE(walk_->is_feasible()) << "a solution is not kept, or violates something";
  }

  /// The penalty of the walk's values, by the twin, with the walk's weights.
  double penalty_from_scratch() {
    twin_->evaluator.reset(walk_->evaluator.values());
    twin_->prices.reset(twin_->evaluator.values());
    double penalty = 0;
    for (moves::Evaluator::Check check : twin_->evaluator.violated())
      penalty +=
          walk_->evaluator.weight(check) * static_cast<double>(twin_->evaluator.degree(check));
    return penalty;
  }

  void try_a_move() {
    moves::Evaluator& evaluator = walk_->evaluator;
    const moves::Focus focus =
        walk_->is_feasible() || random_.chance(0.5) ? walk_->any_decision() : walk_->culprit();
    const std::vector<moves::Kind> kinds =
        walk_->repertoire.kinds(walk_->repertoire.family(focus.cell));
    const moves::Kind kind = kinds[random_.below(kinds.size())];
    moves::Move move;
    if (!walk_->repertoire.propose(kind, focus, HUGE_VAL, random_, move)) return;
    paths_.note("move " + std::to_string(static_cast<int>(kind)), true);
    std::set<CellId> cells;
    for (const auto& [cell, value] : move) {
      ASSERT_TRUE(cells.insert(cell).second &&
                  walk_->layout.graph.cells[cell].range.contains(value));
    }

    const double penalty = penalty_from_scratch();
    const double price = twin_->prices.total();
    const double penalty_change = evaluator.attempt(move);
    const double price_change = walk_->prices.change(evaluator.written());
    const double after = penalty_from_scratch();
    EXPECT_NEAR(penalty + penalty_change, after, 1e-9 * (penalty + after));
    EXPECT_EQ(price + price_change, twin_->prices.total());
    EXPECT_TRUE(!walk_->is_priced_by_decisions() || walk_->prices.change(move) == price_change);
    random_.chance(0.5) ? walk_->keep(move, price_change) : evaluator.undo();

    penalty_from_scratch();
    EXPECT_TRUE(std::ranges::equal(evaluator.values(), twin_->evaluator.values()));
    EXPECT_TRUE(std::ranges::is_permutation(evaluator.violated(), twin_->evaluator.violated()));
    EXPECT_EQ(walk_->prices.total(), twin_->prices.total());
  }

  void compare_with_checker() {
    for (CellId cell : walk_->repertoire.decisions()) {
      if (walk_->layout.graph.cells[cell].allows(walk_->evaluator.values()[cell])) continue;
      ASSERT_FALSE(walk_->is_feasible());
      return paths_.note("a successor strays", true);
    }
    const auto found =
        costs_.find(key([this](CellId cell) { return walk_->evaluator.values()[cell]; }));
    paths_.note("feasible", walk_->is_feasible());
    paths_.note("infeasible", !walk_->is_feasible());
    const bool is_too_dear =
        problem_.objective &&
        walk_->cost() > static_cast<double>(presolved_.hull(problem_.objective->cost()).hi);
    ASSERT_EQ(walk_->is_feasible() && !is_too_dear, found != costs_.end());
    if (found != costs_.end() && problem_.objective) {
      EXPECT_EQ(std::ceil(walk_->cost()), static_cast<double>(found->second));
    }
  }

  const model::Problem& problem_;
  Random& random_;
  PathCounts& paths_;
  Stop never_;
  model::Presolved presolved_;
  std::optional<model::Instance> instance_;
  std::optional<moves::Walk> walk_, twin_;
  std::map<Solution, Value> costs_;  // the least, by key
};

/// Calls `walk` with one seed after another, until it has run so many times for every 100 of
/// ALLDIFF_WALKS. Presolve settles many a small problem, which leaves nothing to walk.
void repeat_walks(int percent, const std::function<bool(Random&)>& walk) {
  const int wanted = std::max(1, setting("ALLDIFF_WALKS", 100) * percent / 100);
  for (int seed = 0, runs = 0; runs < wanted && !::testing::Test::HasFailure(); ++seed) {
    ASSERT_LT(seed, 100 * wanted) << "too few problems are walked";
    SCOPED_TRACE("seed " + std::to_string(seed));
    Random random(seed);
    runs += walk(random) ? 1 : 0;
  }
}

TEST(Moves, AgreeWithTheCheckerOnEveryKindOfConstraint) {
  PathCounts paths;
  for (const Entry& entry : catalogue()) {
    SCOPED_TRACE(entry.name);
    repeat_walks(20, [&](Random& random) {
      model::Problem problem;
      TermSource source(problem, random,
                        {.views = random.chance(0.5),
                         .repeats = random.chance(0.3) ? 0.2 : 0,
                         .scattered = random.chance(0.1),
                         .most_assignments = 3000});
      problem.constraints.push_back(entry.make(source));
      // A second one over the same variables leaves only one of them to the moves.
      if (random.chance(0.3))
        problem.constraints.insert(problem.constraints.begin(),
                                   model::AllDifferent{source.terms(2, 0, 3)});
      return CheckedWalk(problem, brute_force(problem, domains_of(problem)), random, paths).has_run;
    });
  }
  paths.report();
}

TEST(Moves, PriceAssignmentsInAnySpelling) {
  PathCounts paths;
  repeat_walks(200, [&](Random& random) {
    const PricedModel drawn = random_priced_model(random, true);
    return !drawn.has_huge_costs &&
           CheckedWalk(drawn.problem, drawn.solutions, random, paths).has_run;
  });
  paths.report();
}

TEST(Moves, PricePairsInAnySpelling) {
  PathCounts paths;
  repeat_walks(120, [&](Random& random) {
    const PairModel drawn(random, false, random.chance(0.1) ? 7 : 6);
    return CheckedWalk(drawn.problem, drawn.solutions(), random, paths).has_run;
  });
  paths.report();
}

}  // namespace
}  // namespace alldiff::testing
