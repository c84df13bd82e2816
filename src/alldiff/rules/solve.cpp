#include "alldiff/rules/planner.hpp"

namespace alldiff::rules {
namespace {

Plan plan_of(const assignment::Solution& solution) {
  Plan plan{{}, solution.placed, solution.total};
  for (const std::optional<Value> slot : solution.slots)
    plan.slots.push_back(slot ? std::vector{*slot} : std::vector<Value>{});
  return plan;
}

Outcome solve_by_matching(const Problem& problem, const Control& control) {
  const auto solution = assignment::solve(problem, control.seed, Stop(std::nullopt, control.stop));
  return {solution ? std::optional(plan_of(*solution)) : std::nullopt, true, {}};
}

}  // namespace

Outcome solve(const Problem& problem, const Rules& rules, const Control& control) {
  Outcome outcome{std::nullopt, false, {}};
  std::optional<Program> program;
  std::optional<Planner> planner;
  try {
    if (rules.empty()) return solve_by_matching(problem, control);
    program = compile(problem, rules);
    const bool found =
        planner.emplace(*program, control).optimise(objectives_of(problem, rules, *program));
    outcome.complete = true;
    if (found && (control.seed != 0 || rules.gift)) planner->draw_lots();
  } catch (const Stop::Reached&) {
    if (!planner) return outcome;
  }
  if (planner->best()) outcome.plan = program->plan_of(*planner->best());
  outcome.standing = planner->standing();
  return outcome;
}

std::optional<std::vector<Domain>> possible_slots(const Problem& problem, const Rules& rules,
                                                  const Control& control) {
  if (rules.empty()) return assignment::possible_slots(problem, Stop(std::nullopt, control.stop));
  const Program program = compile(problem, rules);
  Planner planner(program, control);
  if (!planner.optimise(objectives_of(problem, rules, program))) return std::nullopt;
  std::vector<Domain> possible;
  const Selection usable = planner.usable_options();
  for (std::uint32_t person = 0; person < program.people(); ++person) {
    Domain& own = possible.emplace_back();
    for (const std::uint32_t option : program.tallies[person].plus) {
      const Value slot = program.slots[program.options[option].slot];
      if (usable[option] == 1) own.append({slot, slot});
    }
  }
  return possible;
}

void for_each_plan(const Problem& problem, const Rules& rules,
                   const std::function<bool(const Plan&)>& visit, const Control& control) {
  if (rules.empty()) {
    return assignment::for_each_solution(
        problem, [&](const assignment::Solution& solution) { return visit(plan_of(solution)); },
        Stop(std::nullopt, control.stop));
  }
  const Program program = compile(problem, rules);
  Planner planner(program, control);
  if (planner.optimise(objectives_of(problem, rules, program)))
    planner.for_each([&](const Selection& taken) { return visit(program.plan_of(taken)); });
}

}  // namespace alldiff::rules
