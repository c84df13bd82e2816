#include "alldiff/assignment/solve.hpp"

#include <algorithm>

#include "alldiff/assignment/alternating_paths.hpp"
#include "alldiff/assignment/pairs.hpp"
#include "alldiff/assignment/seating.hpp"

namespace alldiff::assignment {
namespace {

bool places_all(const Placement& slots) {
  return std::find(slots.begin(), slots.end(), std::nullopt) == slots.end();
}

/// By Dulmage and Mendelsohn: whoever can be left out can also have any of their slots, and those
/// slots go to nobody else.
std::vector<Domain> slots_when_most_are_placed(const Problem& problem) {
  const AlternatingPaths::Reach overloaded =
      AlternatingPaths(problem, seat_most(problem, problem.options)).overloaded();
  std::vector<Domain> options = without_closed_slots(problem, problem.options);
  Unhindered rest(problem, overloaded.people, overloaded.slots);
  if (!narrow_options(problem, rest.options))
    throw std::logic_error("people outside every clash could not be placed");
  for (std::size_t at = 0; at < rest.people.size(); ++at)
    options[rest.people[at]] = std::move(rest.options[at]);
  return options;
}

}  // namespace

Unhindered::Unhindered(const Problem& problem, std::span<const std::size_t> hindered,
                       const Domain& full_slots) {
  std::vector<bool> left(problem.options.size(), true);
  for (const std::size_t person : hindered) left[person] = false;
  const Domain other_slots = full_slots.complement();
  for (std::size_t person = 0; person < left.size(); ++person) {
    if (!left[person]) continue;
    people.push_back(person);
    options.push_back(common_to(problem.options[person], other_slots));
  }
}

std::optional<Solution> solve(const Problem& problem, std::uint64_t seed, const Stop& stop) {
  check(problem);
  stop.check();
  std::optional<Placement> slots;
  if (problem.pairs) {
    slots = best_pairing(problem, seed, stop);
  } else if (has_goal(problem)) {
    slots = seat_best(problem, seed, stop);
  } else {
    slots = seat_most(problem, problem.options);
    if (seed != 0) slots = reseat(problem, *slots, seed);
  }
  if (!slots || !(problem.partial || places_all(*slots))) return std::nullopt;
  return solution_of(problem, std::move(*slots));
}

Solution best_with(const Problem& problem, std::size_t person, Value slot, const Stop& stop) {
  Placement slots(problem.options.size());
  std::vector<bool> settled(slots.size());
  slots[person] = slot;
  settled[person] = true;
  if (problem.pairs) {
    slots[slot] = person;
    settled[slot] = true;
  }
  Residual rest(problem, slots, settled);
  rest.problem.partial = true;
  rest.copy_into(slots, solve(rest.problem, 0, stop).value());
  return solution_of(problem, std::move(slots));
}

std::optional<std::vector<Domain>> possible_slots(const Problem& problem, const Stop& stop) {
  check(problem);
  stop.check();
  if (problem.pairs) {
    if (!problem.partial && !places_all(best_pairing(problem, 0, stop))) return std::nullopt;
    return possible_partners(problem, stop);
  }
  if (has_goal(problem)) {
    const Placement slots = seat_most(problem, problem.options);
    const std::size_t left_out = std::count(slots.begin(), slots.end(), std::nullopt);
    if (left_out > 0 && !problem.partial) return std::nullopt;
    return options_at_best_total(problem, left_out, stop);
  }
  if (problem.partial) return slots_when_most_are_placed(problem);
  std::vector<Domain> options = problem.options;
  if (!narrow_options(problem, options)) return std::nullopt;
  return options;
}

}  // namespace alldiff::assignment
