// What the rules say before any plan is sought.

#include <algorithm>

#include "alldiff/assignment/problem.hpp"
#include "alldiff/assignment/text.hpp"
#include "alldiff/rules/program.hpp"

namespace alldiff::rules {
namespace {

void check_gift(const Problem& problem, const Rules& rules) {
  if (problem.partial || problem.capacity != 1 || !problem.capacities.empty() ||
      gives_several(rules) || !rules.together.empty()) {
    throw Error(
        "in a gift exchange everyone draws one person and is drawn by one, so it has no "
        "capacities, no several slots, no people together, and is never partial");
  }
  const Domain slots = slots_in(problem, rules);
  if (!slots.empty() && (slots.min() < 0 || slots.max() >= std::ssize(problem.options)))
    throw Error("in a gift exchange the slots are the people");
}

void check_people(const Problem& problem, const Rules& rules) {
  const std::size_t people = problem.options.size();
  for (const std::size_t size :
       {rules.wanted.size(), rules.durations.size(), rules.barred.size(), rules.previous.size()}) {
    if (size != 0 && size != people) throw Error("a rule by person needs an entry for each");
  }
  const auto check_person = [&](std::size_t person) {
    if (person >= people) throw Error("there is no person " + std::to_string(person));
  };
  for (const auto* pairs : {&rules.apart, &rules.together}) {
    for (const Pair& pair : *pairs) {
      check_person(pair.first);
      check_person(pair.second);
      if (pair.first == pair.second)
        throw Error(assignment::person_text(problem, pair.first) + " is in a pair twice");
    }
  }
  for (const Pin& pin : rules.pins) check_person(pin.person);
  for (const Speaker& speaker : rules.speakers)
    std::for_each(speaker.talks.begin(), speaker.talks.end(), check_person);
}

void check_amounts(const Rules& rules) {
  constexpr Value kLargest = Value{1} << 60;  // so that a start and a length add up
  const auto check_amount = [](Value amount, const std::string& what) {
    if (amount < 0) throw Error(what + " cannot be negative");
    if (amount > kLargest) throw Error(what + " is too large");
  };
  check_amount(rules.minimum, "a minimum");
  for (const auto& [slot, minimum] : rules.minimums) check_amount(minimum.people, "a minimum");
  for (const SharedLimit& limit : rules.limits) check_amount(limit.most, "a limit");
  for (const Value duration : rules.durations) check_amount(duration, "a duration");
  for (const auto& [slot, period] : rules.periods) check_amount(period.length, "a slot's length");
  for (const Interval wanted : rules.wanted) {
    check_amount(wanted.lo, "a number of slots");
    if (wanted.empty()) throw Error("the most slots wanted are fewer than the least");
  }
}

}  // namespace

bool Rules::empty() const {
  return minimum == 0 && minimums.empty() && limits.empty() && wanted.empty() && rounds.empty() &&
         apart.empty() && together.empty() && pins.empty() && durations.empty() &&
         speakers.empty() && previous.empty() && !exclusive_rooms && !anywhere && !balance &&
         !fair && !gift && !one_loop;
}

void check(const Problem& problem, const Rules& rules) {
  assignment::check(problem);
  if (problem.pairs) throw Error("rules are about slots, and do not go with pairs");
  if (rules.one_loop && !rules.gift) throw Error("one loop needs a gift exchange");
  check_people(problem, rules);
  check_amounts(rules);
  if (rules.gift) check_gift(problem, rules);
}

Interval wanted_by(const Rules& rules, std::size_t person) {
  if (!rules.wanted.empty()) return rules.wanted[person];
  const Value count = std::max<Value>(std::ssize(rules.rounds), 1);
  return {count, count};
}

bool gives_several(const Rules& rules) {
  if (rules.wanted.empty()) return rules.rounds.size() > 1;
  return std::any_of(rules.wanted.begin(), rules.wanted.end(),
                     [](Interval wanted) { return wanted.hi > 1; });
}

Domain slots_in(const Problem& problem, const Rules& rules) {
  std::vector<Value> named;
  for (const auto& [slot, capacity] : problem.capacities) named.push_back(slot);
  for (const auto& [slot, minimum] : rules.minimums) named.push_back(slot);
  for (const Pin& pin : rules.pins) named.push_back(pin.slot);
  const Domain people = Domain::interval(0, rules.gift ? std::ssize(problem.options) - 1 : -1);
  return assignment::union_of(std::vector{assignment::union_of(problem.options),
                                          problem.spare_slots, Domain::of_values(named), people});
}

Minimum minimum_of(const Rules& rules, Value slot) {
  const auto found = rules.minimums.find(slot);
  return found == rules.minimums.end() ? Minimum{rules.minimum} : found->second;
}

}  // namespace alldiff::rules
