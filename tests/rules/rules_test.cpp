#include <gmock/gmock.h>

#include "alldiff/support/random.hpp"
#include "rules/oracle.hpp"

namespace alldiff::rules::testing {
namespace {

using ::testing::ElementsAre;

Problem clubs(std::vector<Domain> options, Value capacity) {
  Problem problem;
  for (std::size_t person = 1; person <= options.size(); ++person)
    problem.names.push_back('P' + std::to_string(person));
  problem.options = std::move(options);
  problem.capacity = capacity;
  problem.ordered = false;
  problem.slot_name = [](Value slot) { return std::vector{"Clay", "Drums", "Chess"}.at(slot); };
  return problem;
}

/// People rank four of some slots, of which the first are the most liked.
Case ranked_class(std::uint64_t seed, std::size_t people, Value slots) {
  Random random(seed);
  Case made{{}, {}, slots};
  made.problem.goal = assignment::Goal::minimize;
  made.problem.capacity = 8;
  for (std::size_t person = 0; person < people; ++person) {
    std::map<Value, Value> ranks;
    while (ranks.size() < 4)
      ranks.emplace(random.between(0, random.between(slots / 2, slots - 1)), ranks.size() + 1);
    made.problem.options.emplace_back();
    made.problem.costs.emplace_back();
    for (const auto [slot, rank] : ranks) {
      made.problem.options.back().append({slot, slot});
      made.problem.costs.back().push_back(rank);
    }
    if (person % 4 == 1) made.rules.apart.push_back({person, random.below(person)});
  }
  made.rules.minimum = 4;
  made.rules.allow_closing = true;
  return made;
}

TEST(Sentences, NameThePeopleAndRulesThatClashAndWhatToRelax) {
  const Problem problem = clubs({{0}, {0}, {0, 1}}, 3);
  Rules rules;
  rules.apart = {{0, 2}, {0, 1, "cell D2"}};
  EXPECT_THAT(
      sentences(problem, rules, explain(problem, rules)),
      ElementsAre(
          "P1 and P2 must be apart (cell D2), and both can only take Clay.",
          "Any one of these ends this clash: let P1 and P2 share a slot or leave out P1 or P2."));
  rules = {};
  rules.minimum = 2;
  EXPECT_EQ(sentences(problem, rules, explain(problem, rules))[0],
            "Drums needs at least 2 people, and only P3 can take it.");
}

TEST(Sentences, PreferAHallSet) {
  const Problem problem = clubs({{0}, {0}}, 1);
  Rules rules;
  rules.apart = {{0, 1}};
  EXPECT_THAT(sentences(problem, rules, explain(problem, rules)),
              ::testing::Contains("P1 and P2 can only take Clay: 2 people, 1 slot."));
}

TEST(Gift, EachAllowedDrawComesUnderSomeSeed) {
  Case made{{}, {}, 5};
  made.problem.options.assign(5, Domain::interval(0, 4));
  made.rules.gift = true;
  made.rules.apart = {{0, 1}};
  for (const bool one_loop : {false, true}) {
    made.rules.one_loop = one_loop;
    std::set<Slots> drawn;
    for (std::uint64_t seed = 0; seed < 600; ++seed)
      drawn.insert(solve(made.problem, made.rules, {seed}).plan.value().slots);
    EXPECT_EQ(drawn, Oracle(made).best_plans());
  }
}

TEST(Larger, MendingAndTheSolverAgree) {
  for (std::uint64_t seed = 0; seed < 12; ++seed) {
    Case made = ranked_class(seed, 20, 7);
    made.rules.fair = seed % 2 == 1;
    const auto total_at = [&](double effort) {
      return solve(made.problem, made.rules, {0, nullptr, {}, effort}).plan.value().total;
    };
    EXPECT_EQ(total_at(0), total_at(1000)) << seed;
  }
}

TEST(Larger, FilteringKeepsTheOptionsThatCostNothing) {
  for (std::uint64_t seed = 0; seed < 6; ++seed) {
    Case made = ranked_class(seed, 24, 8);
    made.rules.fair = seed % 3 == 1;
    made.rules.balance = seed % 3 == 2;
    const std::vector<Domain> possible = possible_slots(made.problem, made.rules).value();
    for (std::size_t person = 0; person < possible.size(); ++person) {
      for (const Value slot : made.problem.options[person].values()) {
        const Choice choice = explain_choice(made.problem, made.rules, person, slot);
        EXPECT_EQ(possible[person].contains(slot),
                  choice.verdict == Choice::Verdict::possible && !choice.worse_at)
            << seed << ' ' << person << ' ' << slot;
      }
    }
  }
}

TEST(Stopping, FilteringTellsWhatIsInDoubtAndHeedsTheSignal) {
  const Case made = ranked_class(1, 60, 20);
  Stop stop;
  const Control control{0, &stop, [&](const Standing& standing) {
                          if (standing.in_doubt > 0) stop.request();
                        }};
  EXPECT_THROW(static_cast<void>(possible_slots(made.problem, made.rules, control)), Stop::Reached);
}

TEST(Stopping, KeepsTheBestPlanSoFarAndItsBound) {
  const Case made = ranked_class(1, 60, 20);
  Stop stop;
  const Outcome stopped = solve(made.problem, made.rules, {0, &stop, [&](const Standing& standing) {
                                                             if (standing.best) stop.request();
                                                           }});
  const Value optimum = solve(made.problem, made.rules, {0, nullptr, {}, 1e6}).plan.value().total;
  EXPECT_FALSE(stopped.complete);
  EXPECT_EQ(stopped.standing.best, stopped.plan.value().total);
  EXPECT_LE(stopped.standing.bound.value(), optimum);
  EXPECT_GE(stopped.plan->total, optimum);
  EXPECT_THAT(sentences(made.problem, made.rules, stopped).back(),
              ::testing::StartsWith("Not proved best"));
}

TEST(BadRules, AreRefused) {
  const Problem problem = clubs({{0}, {1}}, 1);
  const auto with = [&](auto change) {
    Rules rules;
    change(rules);
    return solve(problem, rules);
  };
  EXPECT_THROW(with([](Rules& rules) { rules.apart = {{0, 2}}; }), Error);
  EXPECT_THROW(with([](Rules& rules) { rules.together = {{1, 1}}; }), Error);
  EXPECT_THROW(with([](Rules& rules) { rules.wanted = {{1, 1}}; }), Error);
  EXPECT_THROW(with([](Rules& rules) { rules.minimum = -1; }), Error);
  EXPECT_THROW(with([](Rules& rules) { rules.one_loop = true; }), Error);
  Rules fair;
  fair.fair = true;
  EXPECT_THROW(static_cast<void>(solve(clubs({Domain::interval(0, kMaxValue)}, 1), fair)), Error);
}

}  // namespace
}  // namespace alldiff::rules::testing
