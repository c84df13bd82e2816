#include <algorithm>
#include <numeric>

#include "alldiff/assignment/problem.hpp"
#include "alldiff/rules/planner.hpp"
#include "alldiff/support/minimal_conflict.hpp"

namespace alldiff::rules {
namespace {

/// No plan meets all the demands, with the `choice` if there is one.
Clash find_clash(const Program& program, std::optional<std::uint32_t> choice, Control control) {
  control.on_progress = nullptr;
  Network network(program, {});
  if (choice) network.flow.set_range(*choice, {1, 1});
  const std::optional<Network::Conflict> conflict =
      network.find_conflict(Stop(std::nullopt, control.stop));
  std::vector<std::size_t> suspects(program.demands.size());
  std::iota(suspects.begin(), suspects.end(), 0);
  if (conflict) suspects = conflict->demands;

  Clash clash;
  const auto conflicts = [&](std::span<const std::size_t> held) {
    if (!clash.minimal) return false;
    std::vector<bool> waived(program.demands.size(), true);
    for (const std::size_t place : held) waived[suspects[place]] = false;
    try {
      Planner planner(program, control, waived);
      if (choice) planner.require(*choice);
      return !planner.optimise({});
    } catch (const Stop::Reached&) {
      return clash.minimal = false;
    }
  };
  if (conflict && conflict->is_minimal) {
    for (const std::size_t demand : suspects) clash.demands.push_back(program.demands[demand]);
    return clash;
  }
  for (const std::size_t place : minimal_conflict(suspects.size(), conflicts))
    clash.demands.push_back(program.demands[suspects[place]]);
  return clash;
}

bool everyone_needs_a_slot(const Problem& problem, const Rules& rules) {
  return !problem.partial && std::all_of(rules.wanted.begin(), rules.wanted.end(),
                                         [](Interval wanted) { return wanted.lo > 0; });
}

}  // namespace

Explanation explain(const Problem& problem, const Rules& rules, const Control& control) {
  const Program program = compile(problem, rules);
  if (everyone_needs_a_slot(problem, rules)) {
    assignment::Explanation shortage =
        assignment::explain(without_rules(problem, program), Stop(std::nullopt, control.stop));
    if (!shortage.clashes.empty()) return {{}, std::move(shortage), {}};
  }
  // Where the number of places is open, "some plan" should not be the empty one.
  std::vector<Objective> objectives = objectives_of(problem, rules, program);
  std::erase_if(objectives, [](const Objective& own) { return !is_about_placing(own.aim); });
  Planner planner(program, control);
  if (planner.optimise(objectives)) return {program.plan_of(*planner.best()), {}, {}};
  return {{}, {}, find_clash(program, std::nullopt, control)};
}

Choice explain_choice(const Problem& problem, const Rules& rules, std::size_t person, Value slot,
                      const Control& control) {
  const Program program = compile(problem, rules);
  if (person >= program.people()) throw Error("there is no person " + std::to_string(person));
  Choice choice;
  choice.person = person;
  choice.slot = slot;
  const auto judged = [&](Choice::Verdict verdict) {
    choice.verdict = verdict;
    return choice;
  };
  const std::optional<std::uint32_t> option = program.option_of(person, slot);
  if (!option) return judged(Choice::Verdict::not_an_option);

  const std::vector<Objective> objectives = objectives_of(problem, rules, program);
  Planner free(program, control);
  if (!free.optimise(objectives)) return judged(Choice::Verdict::no_solution);
  Planner bound(program, control);
  bound.require(*option);
  if (!bound.optimise(objectives)) {
    choice.blockers = find_clash(program, option, control);
    return judged(Choice::Verdict::blocked);
  }
  const auto worse = std::find_if(objectives.begin(), objectives.end(), [&](const Objective& own) {
    return own.value_of(program, *bound.best()) > own.value_of(program, *free.best());
  });
  if (worse != objectives.end()) choice.worse_at = worse->aim;
  if (choice.worse_at && is_about_placing(*choice.worse_at))
    return judged(Choice::Verdict::blocked);
  choice.plan = program.plan_of(*bound.best());
  choice.extra_cost = checked(assignment::badness(problem, choice.plan.total) -
                              assignment::badness(problem, program.plan_of(*free.best()).total));
  return judged(Choice::Verdict::possible);
}

}  // namespace alldiff::rules
