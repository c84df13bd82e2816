// Each answer against brute force, found once with mending and once by the solver alone.

#include <gmock/gmock.h>

#include <cctype>
#include <cstdlib>

#include "rules/oracle.hpp"

namespace alldiff::rules::testing {
namespace {

template <class Check>
void for_each_case(std::uint64_t usual_count, Check check) {
  const char* asked = std::getenv("ALLDIFF_RULE_CASES");
  const std::uint64_t count = asked != nullptr ? std::stoul(asked) : usual_count;
  for (std::uint64_t seed = 0; seed < count && !::testing::Test::HasFailure(); ++seed) {
    const Case made = random_case(seed);
    const Oracle oracle(made);
    for (const double effort : {1.0, 0.0}) {
      SCOPED_TRACE("seed " + std::to_string(seed) + ", effort " + std::to_string(effort));
      check(made, oracle, Control{seed % 3, nullptr, {}, effort});
    }
  }
}

void expect_minimal_clash(const Oracle& oracle, const Clash& clash,
                          const std::optional<Pin>& choice = {}) {
  EXPECT_TRUE(clash.minimal);
  EXPECT_FALSE(oracle.can_meet(clash.demands, choice));
  for (std::size_t at = 0; at < clash.demands.size(); ++at) {
    std::vector<Demand> fewer = clash.demands;
    fewer.erase(fewer.begin() + at);
    EXPECT_TRUE(oracle.can_meet(fewer, choice)) << "demand " << at << " is not needed";
  }
}

TEST(AgainstBruteForce, ThePlanIsABestOne) {
  std::size_t feasible = 0;
  std::size_t infeasible = 0;
  for_each_case(2000, [&](const Case& made, const Oracle& oracle, const Control& control) {
    const std::set<Slots> best = oracle.best_plans();
    const Outcome outcome = solve(made.problem, made.rules, control);
    ++(best.empty() ? infeasible : feasible);
    ASSERT_TRUE(outcome.complete);
    ASSERT_EQ(outcome.plan.has_value(), !best.empty());
    if (!outcome.plan) return;
    EXPECT_THAT(best, ::testing::Contains(outcome.plan->slots));
    EXPECT_EQ(outcome.plan->total, oracle.total(outcome.plan->slots));
  });
  EXPECT_GT(2 * feasible, infeasible);
  EXPECT_GT(2 * infeasible, feasible);
}

TEST(AgainstBruteForce, TheCasesHaveRoundsAndGiftsWithAndWithoutPlans) {
  std::map<std::pair<std::string, bool>, int> seen;
  for (std::uint64_t seed = 0; seed < 1000; ++seed) {
    const Case made = random_case(seed);
    const char* kind = made.rules.one_loop          ? "loop"
                       : made.rules.gift            ? "gift"
                       : !made.rules.rounds.empty() ? "rounds"
                                                    : nullptr;
    if (kind != nullptr) ++seen[{kind, Oracle(made).best_plans().empty()}];
  }
  EXPECT_THAT(seen, ::testing::AllOf(::testing::SizeIs(6), ::testing::Each(::testing::Pair(
                                                               ::testing::_, ::testing::Ge(3)))));
}

TEST(AgainstBruteForce, FilteringAndEnumerationKnowAllBestPlans) {
  for_each_case(1500, [](const Case& made, const Oracle& oracle, const Control& control) {
    const std::set<Slots> best = oracle.best_plans();
    std::multiset<Slots> found;
    for_each_plan(
        made.problem, made.rules, [&](const Plan& plan) { return found.insert(plan.slots), true; },
        control);
    EXPECT_THAT(found, ::testing::ElementsAreArray(best));

    const auto possible = possible_slots(made.problem, made.rules, control);
    ASSERT_EQ(possible.has_value(), !best.empty());
    for (std::size_t person = 0; possible && person < possible->size(); ++person) {
      std::vector<Value> used;
      for (const Slots& plan : best)
        used.insert(used.end(), plan[person].begin(), plan[person].end());
      EXPECT_EQ((*possible)[person], Domain::of_values(used));
    }
  });
}

TEST(AgainstBruteForce, EachExplanationIsARealClashAndMinimal) {
  std::set<Demand::Kind> kinds;
  for_each_case(8000, [&](const Case& made, const Oracle& oracle, const Control& control) {
    const Explanation explanation = explain(made.problem, made.rules, control);
    Problem named = made.problem;
    named.names.assign(named.options.size(), "Ann");
    for (const std::string& line : sentences(named, made.rules, explanation))
      EXPECT_EQ(std::islower(line.at(0)), 0) << line;
    if (explanation.plan) {
      EXPECT_TRUE(oracle.is_valid(explanation.plan->slots));
    } else if (explanation.clash) {
      expect_minimal_clash(oracle, *explanation.clash);
      for (const Demand& demand : explanation.clash->demands) kinds.insert(demand.kind);
    } else {
      const assignment::Clash& hall = explanation.shortage.value().clashes.at(0);
      std::vector<Demand> demands;
      for (const std::size_t person : hall.people) demands.push_back({Demand::Kind::place, person});
      for (const Value slot : hall.slots.values())
        demands.push_back({Demand::Kind::capacity, 0, slot});
      EXPECT_FALSE(oracle.can_meet(demands));
    }
  });
  if (std::getenv("ALLDIFF_RULE_CASES") != nullptr) return;  // a short run misses the rare kinds
  EXPECT_EQ(kinds.size(), static_cast<std::size_t>(Demand::Kind::one_loop) + 1);
}

TEST(AgainstBruteForce, AChoiceIsPricedOrBlocked) {
  for_each_case(1500, [](const Case& made, const Oracle& oracle, const Control& control) {
    const Pin pin{control.seed % 2, static_cast<Value>(control.seed) % made.slots};
    const Choice choice = explain_choice(made.problem, made.rules, pin.person, pin.slot, control);
    EXPECT_FALSE(sentences(made.problem, made.rules, choice).empty());
    const std::set<Slots> best = oracle.best_plans();
    const std::set<Slots> chosen = oracle.best_plans(pin);
    const auto placed_by = [&](const Slots& plan) {
      return std::pair(oracle.score(plan)[0], oracle.score(plan)[1]);
    };
    if (!oracle.is_open(pin.person, pin.slot)) {
      EXPECT_EQ(choice.verdict, Choice::Verdict::not_an_option);
    } else if (best.empty()) {
      EXPECT_EQ(choice.verdict, Choice::Verdict::no_solution);
    } else if (chosen.empty()) {
      EXPECT_EQ(choice.verdict, Choice::Verdict::blocked);
      expect_minimal_clash(oracle, choice.blockers, pin);
    } else if (placed_by(*chosen.begin()) > placed_by(*best.begin())) {
      EXPECT_EQ(choice.verdict, Choice::Verdict::blocked);
    } else {
      EXPECT_THAT(chosen, ::testing::Contains(choice.plan.slots));
      EXPECT_EQ(choice.worse_at.has_value(), !best.contains(choice.plan.slots));
    }
  });
}

}  // namespace
}  // namespace alldiff::rules::testing
