#include "alldiff/rules/objective.hpp"

#include <algorithm>

#include "alldiff/assignment/problem.hpp"
#include "alldiff/support/random.hpp"

namespace alldiff::rules {
namespace {

template <class WeightOf>
Objective weighed(const Program& program, Aim aim, Value sign, WeightOf weight_of) {
  Objective objective{aim, {}, sign};
  for (std::uint32_t option = 0; option < program.options.size(); ++option) {
    if (const Value weight = weight_of(program.options[option]); weight != 0)
      objective.weights.push_back({option, sign * weight});
  }
  return objective;
}

void add_fairness(const Program& program, Value sign, std::vector<Objective>& objectives) {
  std::map<Wide, Objective, std::greater<>> by_badness;
  for (std::uint32_t index = 0; index < program.options.size(); ++index) {
    const Option& option = program.options[index];
    if (!option.listed) continue;
    by_badness.try_emplace(Wide{sign} * option.cost, Objective{Aim::fairness})
        .first->second.weights.push_back({index, 1});
  }
  // The earlier aims and the other counts leave the last count no freedom.
  if (!by_badness.empty()) by_badness.erase(std::prev(by_badness.end()));
  for (auto& [badness, objective] : by_badness) objectives.push_back(std::move(objective));
}

}  // namespace

Value Objective::value_of(const Program& program, const Selection& taken) const {
  Value value = 0;
  for (const auto [option, weight] : weights) value += weight * taken[option];
  for (std::uint32_t slot = 0; squares_sizes() && slot < program.slots.size(); ++slot) {
    const Value size = program.tallies[program.tally_of_slot(slot)].count(
        [&](std::uint32_t option) { return taken[option]; });
    value += size * size;
  }
  if (counts_people()) {
    for (std::uint32_t person = 0; person < program.people(); ++person) {
      value -= std::min<Value>(
          program.tallies[person].count([&](std::uint32_t option) { return taken[option]; }), 1);
    }
  }
  return value;
}

bool keeps_all(std::span<const Lock> locks, const Program& program, const Selection& taken) {
  return std::all_of(locks.begin(), locks.end(), [&](const Lock& lock) {
    return lock.objective.value_of(program, taken) <= lock.value;
  });
}

bool Objective::only_charges() const {
  return is_linear() &&
         std::all_of(weights.begin(), weights.end(), [](Weight own) { return own.weight > 0; });
}

std::vector<Objective> objectives_of(const Problem& problem, const Rules& rules,
                                     const Program& program) {
  std::vector<Objective> objectives;
  const auto add = [&](Aim aim, Value sign, auto weight_of) {
    objectives.push_back(weighed(program, aim, sign, weight_of));
  };
  const auto any_wanted = [&](auto test) {
    return problem.partial || std::any_of(rules.wanted.begin(), rules.wanted.end(), test);
  };
  const auto keep_places = [&](bool listed) {
    add(Aim::stability, -1, [&](const Option& option) {
      return option.listed == listed &&
             rules.previous[option.person].contains(program.slots[option.slot]);
    });
  };
  if (gives_several(rules) && any_wanted([](Interval own) { return own.lo == 0 && own.hi > 0; }))
    objectives.push_back({Aim::people, {}, -1});
  if (any_wanted([](Interval own) { return own.size() > 1; }))
    add(Aim::places, -1, [](const Option&) { return 1; });
  if (rules.anywhere) add(Aim::choices, 1, [](const Option& option) { return !option.listed; });
  if (!rules.previous.empty()) keep_places(true);
  if (rules.balance) objectives.push_back({Aim::balance});

  const Value sign = problem.goal == assignment::Goal::maximize ? -1 : 1;
  if (!problem.costs.empty() && rules.fair) {
    add_fairness(program, sign, objectives);
  } else if (!problem.costs.empty() && assignment::has_goal(problem)) {
    add(Aim::total, sign, [](const Option& option) { return option.cost; });
  }
  // A place that was not asked for is kept only if that costs the others nothing.
  if (rules.anywhere && !rules.previous.empty()) keep_places(false);
  return objectives;
}

Objective lottery(const Program& program, std::uint64_t seed) {
  constexpr Value kHeaviest = 1 << 24;  // ties are rare, and sums far from overflow
  Random random(seed);
  return weighed(program, Aim::total, 1,
                 [&](const Option&) { return random.between(1, kHeaviest); });
}

}  // namespace alldiff::rules
