#include <gmock/gmock.h>

#include <set>

#include "assignment/brute_force.hpp"

namespace alldiff::assignment::testing {
namespace {

using ::testing::ElementsAre;
using People = std::vector<std::size_t>;

Domain slots_of(const Problem& problem, const People& people) {
  std::vector<Value> slots;
  for (const std::size_t person : people) {
    for (const Value slot : problem.options[person].values()) slots.push_back(slot);
  }
  return Domain::of_values(slots);
}

bool violates_hall(const Problem& problem, const People& people) {
  return std::ssize(people) > seats_by_definition(problem, slots_of(problem, people));
}

Problem mended(Problem problem, Mend mend) {
  const auto add = [&](std::size_t person, Value slot) {
    std::vector<Value> slots = problem.options[person].values();
    slots.push_back(slot);
    problem.options[person] = Domain::of_values(slots);
  };
  add(mend.person, mend.slot);
  if (problem.pairs) add(mend.slot, static_cast<Value>(mend.person));
  return problem;
}

void expect_minimal_violator(const Problem& problem, const Clash& clash) {
  ASSERT_TRUE(violates_hall(problem, clash.people));
  ASSERT_EQ(clash.slots, slots_of(problem, clash.people));
  ASSERT_EQ(clash.seats + 1, clash.people.size());
  for (unsigned chosen = 0; chosen + 1 < 1U << clash.people.size(); ++chosen) {
    People subset;
    for (std::size_t at = 0; at < clash.people.size(); ++at) {
      if ((chosen >> at & 1) != 0) subset.push_back(clash.people[at]);
    }
    ASSERT_FALSE(violates_hall(problem, subset));
  }
  Domain wanted = slots_of(problem, clash.others);
  ASSERT_FALSE(wanted.keep(clash.slots));
}

void expect_tutte_violator(const Problem& problem, const Clash& clash) {
  ASSERT_EQ(clash.groups.size(), clash.slots.values().size() + 1);
  for (const People& group : clash.groups) {
    ASSERT_EQ(group.size() % 2, 1);
    for (const std::size_t person : group) {
      for (const Value other : problem.options[person].values()) {
        ASSERT_TRUE(!problem.options[other].contains(person) || clash.slots.contains(other) ||
                    std::count(group.begin(), group.end(), other) > 0);
      }
    }
  }
}

void expect_sound_explanation(const Problem& problem) {
  const Explanation explanation = explain(problem);
  const std::size_t placed = most_placed(problem);
  ASSERT_EQ(explanation.largest.placed, placed);
  ASSERT_EQ(explanation.clashes.empty(), placed == problem.options.size());
  std::size_t accounted = 0;
  for (const Clash& clash : explanation.clashes) {
    accounted += 1 + clash.others.size();
    ASSERT_NO_FATAL_FAILURE(
        (problem.pairs ? expect_tutte_violator : expect_minimal_violator)(problem, clash));
    for (const Mend mend : clash.mends)
      ASSERT_EQ(most_placed(mended(problem, mend)), placed + (problem.pairs ? 2 : 1));
    if (problem.pairs) continue;
    ASSERT_TRUE(explanation.open_slots.empty() || !clash.mends.empty());
    for (const Domain& options : problem.options) {
      for (const Value slot : options.values()) {
        const Mend mend{clash.people[static_cast<std::size_t>(slot + 1) % clash.people.size()],
                        slot};
        ASSERT_EQ(most_placed(mended(problem, mend)),
                  placed + explanation.open_slots.contains(slot));
      }
    }
  }
  if (!problem.pairs) ASSERT_EQ(accounted + placed, problem.options.size());
  ASSERT_EQ(sentences(problem, explanation).size(), 1 + 2 * explanation.clashes.size());
}

TEST(Explain, ClashesAreMinimalAndMendsPlaceOneMore) {
  Random random(3);
  for (int round = 0; round < 2500; ++round) {
    ASSERT_NO_FATAL_FAILURE(expect_sound_explanation(random_problem(random))) << round;
  }
}

void expect_sound_choice(const Problem& problem, std::size_t person, Value slot) {
  const Choice choice = explain_choice(problem, person, slot);
  ASSERT_FALSE(sentences(problem, choice).empty());
  if (problem.pairs &&
      (slot == static_cast<Value>(person) || !problem.options[slot].contains(person))) {
    ASSERT_EQ(choice.verdict, Choice::Verdict::not_an_option);
    return;
  }
  Problem any = problem;
  any.goal = Goal::any;
  std::set<Value> totals;
  const std::vector<Slots> solutions = solutions_by_definition(any);
  for (const Slots& slots : solutions) {
    if (slots[person] == slot) totals.insert(total_of(problem, slots));
  }
  ASSERT_EQ(choice.verdict, solutions.empty() ? Choice::Verdict::no_solution
                            : totals.empty()  ? Choice::Verdict::blocked
                                              : Choice::Verdict::possible);
  if (choice.verdict == Choice::Verdict::possible) {
    ASSERT_EQ(choice.solution.slots[person], slot);
    ASSERT_THAT(solutions, ::testing::Contains(choice.solution.slots));
    if (problem.goal == Goal::any) return;
    ASSERT_EQ(choice.solution.total,
              problem.goal == Goal::minimize ? *totals.begin() : *totals.rbegin());
    ASSERT_EQ(choice.extra_cost, std::abs(choice.solution.total -
                                          total_of(problem, solutions_by_definition(problem)[0])));
  } else if (choice.verdict == Choice::Verdict::blocked && !problem.pairs) {
    const Clash& hall_set = choice.blockers;
    ASSERT_TRUE(hall_set.slots.contains(slot));
    ASSERT_THAT(hall_set.people, ::testing::Not(::testing::Contains(person)));
    ASSERT_FALSE(slots_of(problem, hall_set.people).keep(hall_set.slots));
    ASSERT_EQ(seats_by_definition(problem, hall_set.slots), hall_set.people.size());
  }
}

TEST(Explain, EveryChoiceIsPricedOrBlockedByAHallSet) {
  Random random(4);
  for (int round = 0; round < 2500; ++round) {
    const Problem problem = random_problem(random);
    if (problem.options.empty()) continue;
    const std::size_t person = random.below(problem.options.size());
    for (const Value slot : problem.options[person].values()) {
      ASSERT_NO_FATAL_FAILURE(expect_sound_choice(problem, person, slot)) << round;
    }
  }
}

TEST(Explain, InSentences) {
  Problem problem = speakers();
  EXPECT_THAT(sentences(problem, explain(problem)), ElementsAre("Everyone can be placed."));
  EXPECT_THAT(sentences(problem, explain_choice(problem, 5, 3)),
              ElementsAre("Luca cannot take 3: Frédéric and Maarten can only take 3 and 4 and need "
                          "all of that (2 people, 2 slots)."));
  EXPECT_THAT(sentences(problem, explain_choice(problem, 0, 1)),
              ElementsAre("Sebastian cannot take 1: the options are 3 to 6."));
  problem.options[3] = {3, 4};
  EXPECT_THAT(
      sentences(problem, explain(problem)),
      ElementsAre("At most 5 of the 6 can be placed.",
                  "Frédéric, Krzysztof and Maarten can only take 3 and 4: 3 people, 2 slots.",
                  "One more can be placed if any of them can also take 1, 2, 5 or 6: for example, "
                  "Frédéric takes 5, Krzysztof takes 5 or Maarten takes 5."));
}

TEST(Explain, AccountsForEveryoneWhenClashesOverlapByTheThousand) {
  constexpr Value kSlots = 5000;
  Problem problem;
  for (Value slot = 1; slot <= kSlots; ++slot)
    problem.options.insert(problem.options.end(), 2, Interval{1, slot});
  const Explanation explanation = explain(problem);
  std::size_t accounted = explanation.unlisted;
  for (const Clash& clash : explanation.clashes) accounted += 1 + clash.others.size();
  EXPECT_EQ(explanation.largest.placed, kSlots);
  EXPECT_EQ(accounted, kSlots);
  EXPECT_LT(explanation.clashes.size(), kSlots);
}

}  // namespace
}  // namespace alldiff::assignment::testing
