// The local search as a worker, alone, against optima that are found another way.

#include <gtest/gtest.h>

#include "alldiff/search/moves/move_search.hpp"
#include "solver/classics.hpp"
#include "solver/lone_worker.hpp"
#include "solver/pair_model.hpp"

namespace alldiff::testing {
namespace {

using model::Term;
using search::SharedState;

struct MovesAlone : Stage {
  explicit MovesAlone(const model::Problem& problem, std::uint64_t seed = 1)
      : Stage(problem, {.seed = seed}) {
    request.on_solution = [this](std::span<const Value> solution) {
      found.emplace_back(solution.begin(), solution.end());
      return true;
    };
  }

  /// Until the ticks are spent or a solution costs no more than `enough`.
  MovesAlone& run(std::uint64_t ticks, Value enough = kMinValue) {
    if (!worker) worker.emplace(lane());
    while (worker->ticks() < ticks && !shared.stop.reached() && shared.cost_limit() >= enough &&
           worker->run(worker->ticks() + 50'000) == search::Worker::State::running) {
    }
    return *this;
  }
  [[nodiscard]] std::optional<Value> objective() const { return shared.progress().objective; }

  std::optional<search::MoveSearch> worker;
  std::vector<Solution> found;
};

constexpr std::uint64_t kPlenty = 200'000'000;

model::Problem magic_square(Value n) {
  model::Problem problem;
  problem.variables.assign(n * n, {Interval{1, n * n}});
  const model::Terms cells = variables_of(problem);
  problem.constraints.emplace_back(model::AllDifferent{cells});
  const auto add_line = [&](Value first, Value step) {
    model::Linear line{std::vector<Value>(n, 1), {}, model::Relation::equal, n * (n * n + 1) / 2};
    for (Value k = 0; k < n; ++k) line.terms.push_back(cells[first + k * step]);
    problem.constraints.emplace_back(line);
  };
  for (Value k = 0; k < n; ++k) {
    add_line(k * n, 1);
    add_line(k, n);
  }
  add_line(0, n + 1);
  add_line(n - 1, n - 1);
  return problem;
}

model::Problem two_coloured_cycle(model::VarId length) {
  model::Problem problem;
  problem.variables.assign(length, {Interval{0, 1}});
  for (model::VarId i = 0; i < length; ++i)
    problem.constraints.emplace_back(
        model::AllDifferent{{Term::of(i), Term::of((i + 1) % length)}});
  return problem;
}

/// One variable is in a constraint twice, once negated.
model::Problem mirrored_pairs() {
  model::Problem problem;
  problem.variables.assign(6, {Interval{-6, 6}});
  model::Terms both = variables_of(problem);
  for (Term x : variables_of(problem)) both.push_back(-x);
  problem.constraints = {model::AllDifferent{both}, model::AllDifferent{variables_of(problem)}};
  return problem;
}

TEST(MoveSearch, SolvesAllDifferentsWithAndWithoutSums) {
  model::Problem with_a_sum = queens(300);
  const model::Terms rows = variables_of(with_a_sum);
  with_a_sum.constraints.emplace_back(model::Linear{
      {1, 1, 1, 1}, {rows[0], rows[5], rows[9], rows[40]}, model::Relation::equal, 333});
  for (const model::Problem& problem :
       {queens(1), queens(20), queens(500), with_a_sum, magic_square(11), latin_square(14, 2, 1),
        latin_square(6, 3, 1000), golomb(7, 40), mirrored_pairs(), two_coloured_cycle(8)}) {
    model::Problem any = problem;
    any.objective.reset();
    EXPECT_EQ(MovesAlone(any).run(kPlenty).found.size(), 1);
  }
}

TEST(MoveSearch, FindsNothingWhereThereIsNothing) {
  EXPECT_TRUE(MovesAlone(queens(3)).run(1'000'000).found.empty());
  EXPECT_TRUE(MovesAlone(two_coloured_cycle(7)).run(1'000'000).found.empty());
  EXPECT_TRUE(MovesAlone(magic_square(2)).run(1'000'000).found.empty());
}

TEST(MoveSearch, ReachesTheOptimumOfSmallPairwiseCosts) {
  int tried = 0;
  int reached = 0;
  for_each_seed(60, [&](Random& random) {
    const PairModel drawn(random, false, 6);
    const Solution best = drawn.best();
    if (best.empty()) return;
    const Value optimum = checked(drawn.problem.objective->cost().in(best));
    MovesAlone search(drawn.problem, random.next());
    ++tried;
    reached += search.run(5'000'000, optimum).shared.cost_limit() == optimum - 1 ? 1 : 0;
  });
  EXPECT_GE(reached, tried * 0.95);
}

/// A tour of random arcs, and its optimum by dynamic programming (Held and Karp 1962).
class DrawnTour : public DrawnModel {
 public:
  static constexpr Value kStops = 13;

  DrawnTour(Random& random, bool is_symmetric, bool by_position) : arcs_(kStops * kStops) {
    for (Value k = 0; k < kStops * kStops; ++k)
      arcs_[k] = is_symmetric && k % kStops < k / kStops ? arcs_[k % kStops * kStops + k / kStops]
                                                         : random.between(1, 999);
    model::Terms stops;
    model::Terms paid;
    for (Value i = 0; i < kStops; ++i) stops.push_back(decision(Interval{0, kStops - 1}));
    for (Value i = 0; i < kStops; ++i) {
      paid.push_back(by_position
                         ? lookup(sum({kStops, 1}, {stops[i], stops[(i + 1) % kStops]}), arcs_)
                         : lookup(stops[i], {&arcs_[i * kStops], &arcs_[i * kStops] + kStops}));
    }
    problem.constraints.push_back(by_position ? model::Constraint(model::AllDifferent{stops})
                                              : model::Circuit{stops});
    optimise(std::vector<Value>(kStops, 1), paid, false, 1);
  }

  [[nodiscard]] Value optimum() const {
    constexpr Value kNever = 1'000'000;
    std::vector<std::vector<Value>> paths(1 << kStops, std::vector<Value>(kStops, kNever));
    paths[1][0] = 3;  // the objective's constant
    for (std::size_t set = 1; set < paths.size(); set += 2) {
      for (Value k = 0; k < kStops * kStops; ++k) {
        const std::size_t more = set | std::size_t{1} << k % kStops;
        if (more != set)
          paths[more][k % kStops] =
              std::min(paths[more][k % kStops], paths[set][k / kStops] + arcs_[k]);
      }
    }
    Value least = kNever;
    for (Value last = 1; last < kStops; ++last)
      least = std::min(least, paths.back()[last] + arcs_[last * kStops]);
    return least;
  }

 private:
  std::vector<Value> arcs_;
};

TEST(MoveSearch, FindsTheShortestTourInEitherSpelling) {
  for (int form = 0; form < 4; ++form) {
    Random random(form);
    const DrawnTour tour(random, form % 2 == 0, form / 2 == 0);
    const Value optimum = tour.optimum();
    EXPECT_EQ(MovesAlone(tour.problem).run(kPlenty, optimum).objective(), optimum) << form;
  }
}

/// A path whose nodes are numbered so that neighbours are close; at best, one apart.
TEST(MoveSearch, LowersABottleneckThatIsAMaximumOrABound) {
  constexpr Value kNodes = 12;
  for (const bool is_bound : {false, true}) {
    DrawnModel drawn;
    model::Terms numbers;
    for (Value i = 0; i < kNodes; ++i) numbers.push_back(drawn.decision(Interval{1, kNodes}));
    drawn.problem.constraints.emplace_back(model::AllDifferent{numbers});
    Term widest = is_bound ? drawn.decision(Interval{0, 99}) : Term::constant(0);
    for (Value i = 1; i < kNodes; ++i) {
      const Term width = drawn.absolute(drawn.sum({1, -1}, {numbers[i], numbers[i - 1]}));
      if (!is_bound) widest = drawn.maximum(widest, width);
      if (is_bound)
        drawn.problem.constraints.emplace_back(
            model::Linear{{1, -1}, {width, widest}, model::Relation::at_most});
    }
    drawn.problem.objective = {widest};
    EXPECT_EQ(MovesAlone(drawn.problem).run(kPlenty, 1).objective(), 1);
  }
}

TEST(MoveSearch, PredecessorsFollowATour) {
  Random random(9);
  DrawnTour tour(random, true, false);
  const model::Terms all = variables_of(tour.problem);
  model::Inverse inverse{{all.begin(), all.begin() + DrawnTour::kStops}, {}};
  for (Value i = 0; i < DrawnTour::kStops; ++i)
    inverse.backward.push_back(tour.decision(Interval{0, DrawnTour::kStops - 1}));
  tour.problem.constraints.emplace_back(inverse);
  const Value optimum = tour.optimum();
  EXPECT_EQ(MovesAlone(tour.problem).run(2'000'000, optimum).objective(), optimum);
}

TEST(MoveSearch, StepsAsideWhereASumCouldOverflow) {
  model::Problem problem = queens(8);
  const model::Terms rows = variables_of(problem);
  problem.constraints.emplace_back(model::Linear{{Value{1} << 60, -(Value{1} << 59), 1},
                                                 {rows[0], rows[1], rows[2]},
                                                 model::Relation::at_most,
                                                 5});
  MovesAlone search(problem);
  EXPECT_EQ(search::MoveSearch(search.lane()).run(1000), search::Worker::State::retired);
  EXPECT_TRUE(search.found.empty());
}

TEST(MoveSearch, ASeedGivesOneSequenceOfSolutions) {
  Random random(5);
  const DrawnTour tour(random, false, true);
  const auto found_with = [&](std::uint64_t seed) {
    return MovesAlone(tour.problem, seed).run(2'000'000).found;
  };
  EXPECT_EQ(found_with(1), found_with(1));
  EXPECT_NE(found_with(1), found_with(2));
}

TEST(MoveSearch, StartsFromTheRelaxationsSolution) {
  const model::Problem problem = magic_square(9);
  MovesAlone first(problem, 1);
  ASSERT_EQ(first.run(kPlenty).found.size(), 1);

  MovesAlone second(problem, 2);
  const model::Instance instance(second.presolved, {}, second.shared.stop);
  search::Snapshot lead = search::snapshot_of(instance.engine.store());
  for (Term cell : variables_of(problem))
    lead[instance.view(cell).var()] = first.found[0][cell.var];
  second.shared.suggest(SharedState::Lead::relaxed, lead);
  EXPECT_EQ(second.run(kPlenty).found, first.found);
}

TEST(MoveSearch, TellsTheOthersOfANearSolution) {
  const model::Problem problem = golomb(7, 24);  // the shortest is 25
  MovesAlone search(problem);
  EXPECT_TRUE(search.run(5'000'000).found.empty());
  std::shared_ptr<const search::Snapshot> seen;
  EXPECT_TRUE(search.shared.take_lead(SharedState::Lead::near_solution, seen));
  EXPECT_FALSE(search.shared.take_lead(SharedState::Lead::near_solution, seen));
}

}  // namespace
}  // namespace alldiff::testing
