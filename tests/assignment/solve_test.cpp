#include <gmock/gmock.h>

#include <bit>
#include <set>

#include "assignment/brute_force.hpp"

namespace alldiff::assignment::testing {
namespace {

using ::testing::Contains;
using ::testing::ElementsAre;

std::vector<Slots> enumerated(const Problem& problem) {
  std::vector<Slots> found;
  for_each_solution(problem, [&](const Solution& solution) {
    found.push_back(solution.slots);
    return true;
  });
  std::sort(found.begin(), found.end());
  return found;
}

void expect_answers_by_definition(const Problem& problem, std::uint64_t seed) {
  const std::vector<Slots> expected = solutions_by_definition(problem);
  ASSERT_EQ(count_solutions(problem), std::to_string(expected.size()));
  ASSERT_EQ(enumerated(problem), expected);
  const std::optional<std::vector<Domain>> possible = possible_slots(problem);
  ASSERT_EQ(possible.has_value(), !expected.empty());
  for (const std::uint64_t tried : {std::uint64_t{0}, seed}) {
    const std::optional<Solution> solution = solve(problem, tried);
    ASSERT_EQ(solution.has_value(), !expected.empty());
    if (!solution) return;
    ASSERT_THAT(expected, Contains(solution->slots));
    ASSERT_EQ(solution->total, total_of(problem, solution->slots));
  }
  for (std::size_t person = 0; person < problem.options.size(); ++person) {
    std::vector<Value> used;
    for (const Slots& slots : expected) {
      if (slots[person]) used.push_back(*slots[person]);
    }
    ASSERT_EQ((*possible)[person], Domain::of_values(used));
  }
}

TEST(Assignment, EveryAnswerFollowsTheDefinition) {
  Random random(1);
  for (int round = 0; round < 4000; ++round) {
    ASSERT_NO_FATAL_FAILURE(expect_answers_by_definition(random_problem(random), round)) << round;
  }
}

/// By dynamic programming over subsets: how many are left out, and the least total.
std::pair<std::size_t, Value> cheapest_pairing(
    const std::vector<std::vector<std::optional<Value>>>& cost) {
  std::vector<std::pair<std::size_t, Value>> best(std::size_t{1} << cost.size());
  for (std::size_t set = 1; set < best.size(); ++set) {
    const int first = std::countr_zero(set);
    const std::size_t rest = set & (set - 1);
    best[set] = {best[rest].first + 1, best[rest].second};
    for (std::size_t other = 0; other < cost.size(); ++other) {
      if ((rest >> other & 1) == 0 || !cost[first][other]) continue;
      const auto [left_out, total] = best[rest ^ (std::size_t{1} << other)];
      best[set] = std::min(best[set], {left_out, total + 2 * *cost[first][other]});
    }
  }
  return best.back();
}

TEST(Assignment, CheapestPairsAmongNestedOddCycles) {
  Random random(2);
  for (int round = 0; round < 600; ++round) {
    const Value people = random.between(8, 12);
    std::vector cost(people, std::vector<std::optional<Value>>(people));
    Problem problem;
    problem.pairs = problem.partial = true;
    problem.goal = Goal::minimize;
    problem.options.resize(people);
    problem.costs.resize(people);
    const double density = random.chance(0.5) ? 0.35 : 0.9;
    for (Value a = 0; a < people; ++a) {
      for (Value b = 0; b < people; ++b) {
        // Threes, and nines of those, are close: each is a blossom with a dual of its own.
        const Value apart = (a / 3 != b / 3 ? 10 : 0) + (a / 9 != b / 9 ? 20 : 0);
        if (a < b && random.chance(density))
          cost[a][b] = cost[b][a] = random.between(0, 12) + apart * (round % 2);
        if (!cost[a][b]) continue;
        problem.options[a].append({b, b});
        problem.costs[a].push_back(*cost[a][b]);
      }
    }
    const Solution solution = solve(problem, round).value();
    ASSERT_EQ(std::pair(people - solution.placed, solution.total), cheapest_pairing(cost)) << round;
  }
}

TEST(Assignment, TheSurveysSpeakers) {
  EXPECT_THAT(*possible_slots(speakers()),
              ElementsAre(Domain{6}, Domain{3, 4}, Domain{5}, Domain{2}, Domain{3, 4}, Domain{1}));
  EXPECT_THAT(enumerated(speakers()),
              ElementsAre(Slots{6, 3, 5, 2, 4, 1}, Slots{6, 4, 5, 2, 3, 1}));
}

TEST(Assignment, SeedsReachEverySolution) {
  Problem problem;
  problem.options = {{1, 2}, {2, 3}, {1, 3}, {7, 9}};
  for (const Goal goal : {Goal::any, Goal::minimize}) {
    problem.goal = goal;
    problem.costs.assign(4, {5, 5});
    std::set<Slots> seen;
    for (std::uint64_t seed = 1; seed <= 60; ++seed) seen.insert(solve(problem, seed)->slots);
    EXPECT_EQ(seen.size(), 4);
  }
}

TEST(Assignment, WideWindowsAreNeverListed) {
  constexpr Value kWide = 1'000'000'000'000'000'000;
  Problem problem;
  problem.options = {Interval{1, kWide}, Interval{1, kWide}, {1}};
  EXPECT_EQ(count_solutions(problem), "999999999999999997000000000000000002");  // (w - 1)(w - 2)
  EXPECT_EQ((*possible_slots(problem))[0], Domain::interval(2, kWide));
  EXPECT_EQ(solve(problem, 7)->placed, 3);
  int shown = 0;
  for_each_solution(problem, [&](const Solution&) { return ++shown < 5; });
  EXPECT_EQ(shown, 5);
  problem.capacity = 2;
  EXPECT_EQ(count_solutions(problem), std::string(36, '9'));  // w^2 - 1

  problem.options = {Interval{kMinValue, kMaxValue}, {kMaxValue}, {kMaxValue}, {kMaxValue}};
  problem.capacities[kMinValue] = 3;
  EXPECT_EQ(explain(problem).open_slots, Domain::interval(kMinValue, kMaxValue - 1));
  problem.partial = true;
  EXPECT_EQ(count_solutions(problem), "55340232221128654845");  // 3 (2^64 - 1)
  EXPECT_EQ(solve(problem, 1)->placed, 3);
}

TEST(Assignment, CountsWithoutListing) {
  Problem problem;
  problem.options.assign(25, Interval{1, 25});
  EXPECT_EQ(count_solutions(problem), "15511210043330985984000000");  // 25!
  problem.options.assign(12, Interval{1, 12});
  for (Value person = 0; person < 12; ++person) problem.options[person].remove(person + 1);
  EXPECT_EQ(count_solutions(problem), "176214841");  // the derangements of 12
}

TEST(Assignment, RefusesMalformedProblems) {
  const auto refused = [](auto spoil) {
    Problem problem = speakers();
    spoil(problem);
    EXPECT_THROW((void)solve(problem), Error);
    EXPECT_THROW((void)explain(problem), Error);
  };
  refused([](Problem& p) { p.names.pop_back(); });
  refused([](Problem& p) { p.costs.assign(6, {1}); });
  refused([](Problem& p) { p.capacity = -1; });
  refused([](Problem& p) { p.pairs = true; });
  EXPECT_THROW((void)explain_choice(speakers(), 6, 1), Error);

  Problem dear;
  dear.options = {{1}, {2}};
  dear.costs = {{kMaxValue}, {kMaxValue}};
  EXPECT_THROW((void)solve(dear), Error);
}

TEST(Assignment, ObeysAStop) {
  Stop stop;
  Problem problem;
  problem.options.assign(20, Interval{1, 20});
  const auto stop_at_once = [&](const Solution&) {
    stop.request();
    return true;
  };
  EXPECT_THROW(for_each_solution(problem, stop_at_once, stop), Stop::Reached);
  EXPECT_THROW((void)count_solutions(problem, stop), Stop::Reached);
}

}  // namespace
}  // namespace alldiff::assignment::testing
