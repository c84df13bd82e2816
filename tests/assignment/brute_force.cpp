#include "assignment/brute_force.hpp"

#include <algorithm>

namespace alldiff::assignment::testing {
namespace {

void extend(const Problem& problem, Slots& slots, std::size_t person, std::vector<Slots>& found) {
  if (person == slots.size()) return found.push_back(slots);
  if (slots[person]) return extend(problem, slots, person + 1, found);
  if (problem.partial) extend(problem, slots, person + 1, found);
  const auto self = static_cast<Value>(person);
  for (const Value slot : problem.options[person].values()) {
    if (problem.pairs) {
      if (slot <= self || slots[slot] || !problem.options[slot].contains(self)) continue;
      slots[slot] = self;
    } else if (std::count(slots.begin(), slots.end(), slot) >=
               seats_by_definition(problem, {slot})) {
      continue;
    }
    slots[person] = slot;
    extend(problem, slots, person + 1, found);
    slots[person].reset();
    if (problem.pairs) slots[slot].reset();
  }
}

void add_question(Problem& problem, Random& random) {
  problem.partial = random.chance(0.4);
  if (random.chance(0.5)) return;
  problem.goal = static_cast<Goal>(random.below(3));
  const Value spread = random.chance(0.5) ? 1 : 30;
  for (const Domain& options : problem.options) {
    std::vector<Value>& costs = problem.costs.emplace_back(options.size());
    for (Value& cost : costs) cost = random.between(-spread, spread);
  }
}

}  // namespace

Value seats_by_definition(const Problem& problem, const Domain& slots) {
  Value seats = 0;
  for (const Value slot : slots.values()) {
    seats += problem.capacities.contains(slot) ? problem.capacities.at(slot) : problem.capacity;
  }
  return seats;
}

Value total_of(const Problem& problem, const Slots& slots) {
  Value total = 0;
  for (std::size_t person = 0; person < problem.costs.size(); ++person) {
    const std::vector<Value> options = problem.options[person].values();
    if (!slots[person]) continue;
    total += problem.costs[person].at(std::find(options.begin(), options.end(), slots[person]) -
                                      options.begin());
  }
  return total;
}

std::vector<Slots> solutions_by_definition(const Problem& problem) {
  std::vector<Slots> found;
  Slots slots(problem.options.size());
  extend(problem, slots, 0, found);
  const Value sign = problem.goal == Goal::any ? 0 : problem.goal == Goal::minimize ? 1 : -1;
  std::map<std::pair<std::size_t, Value>, std::vector<Slots>> by_merit;
  for (Slots& one : found) {
    by_merit[{std::count(one.begin(), one.end(), std::nullopt),
              sign == 0 ? 0 : sign * total_of(problem, one)}]
        .push_back(std::move(one));
  }
  if (by_merit.empty()) return {};
  std::vector<Slots>& best = by_merit.begin()->second;
  std::sort(best.begin(), best.end());
  return best;
}

std::size_t most_placed(Problem problem) {
  problem.partial = true;
  problem.costs.clear();
  const Slots slots = solutions_by_definition(problem).at(0);
  return slots.size() - std::count(slots.begin(), slots.end(), std::nullopt);
}

Problem random_pairs(Random& random, std::size_t people) {
  Problem problem;
  problem.pairs = true;
  problem.options.resize(people);
  const double density = 0.4 + 0.1 * static_cast<double>(random.below(6));
  for (Domain& options : problem.options) {
    for (Value other = 0; other < static_cast<Value>(people); ++other) {
      if (random.chance(density)) options.append({other, other});
    }
  }
  add_question(problem, random);
  return problem;
}

Problem random_problem(Random& random) {
  if (random.chance(0.3)) return random_pairs(random, random.below(9));
  Problem problem;
  problem.options.resize(random.below(6));
  const Value last = random.between(-1, 4);
  for (Domain& options : problem.options) {
    const Value first = random.between(-1, last);
    options = Domain::interval(first, random.between(first, last));
    while (random.chance(0.3)) options.remove(random.between(-1, last));
  }
  if (random.chance(0.3)) problem.capacity = random.between(0, 3);
  while (random.chance(0.3))
    problem.capacities[random.between(-1, last + 1)] = random.between(0, 3);
  if (random.chance(0.2)) problem.spare_slots = {last + 2};
  problem.ordered = random.chance(0.7);
  add_question(problem, random);
  return problem;
}

Problem speakers() {
  Problem problem;
  problem.names = {"Sebastian", "Frédéric", "Jan-Georg", "Krzysztof", "Maarten", "Luca"};
  problem.options = {Interval{3, 6}, Interval{3, 4}, Interval{2, 5},
                     Interval{2, 4}, Interval{3, 4}, Interval{1, 6}};
  return problem;
}

}  // namespace alldiff::assignment::testing
