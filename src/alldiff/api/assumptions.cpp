// Solving under assumptions. Each trial is a solve of its own, so that presolve sees the assumed
// constraints as it sees any others, and an assumption may be a global constraint.

#include "alldiff/model.hpp"
#include "alldiff/support/minimal_conflict.hpp"

namespace alldiff {

Verdict Model::solve_assuming(const Exprs& assumptions, const Options& options,
                              const SolutionVisitor& visit) const {
  const Stop stop(options.time_limit, options.stop);
  Model plain = *this;  // a callback may change this one
  Model assumed = plain;
  for (const Expr& assumption : assumptions) assumed.add(assumption);

  // A caller knows nothing of the variables that the assumptions have introduced.
  const std::size_t own_variables = state().problem.variables.size();
  Solution shown(plain);
  const auto narrowed = [&](const Solution& solution) -> const Solution& {
    shown.values_.assign(solution.values_.begin(), solution.values_.begin() + own_variables);
    return shown;
  };
  const auto show = [&](const Solution& solution) { return visit(narrowed(solution)); };
  Verdict verdict{assumed.solve(options, visit ? SolutionVisitor(show) : nullptr), {}};
  if (verdict.solution) verdict.solution = narrowed(*verdict.solution);
  if (verdict.status != Status::unsatisfiable) return verdict;

  Options trial = options;
  trial.time_limit.reset();
  trial.stop = &stop;
  trial.solution_limit = 1;
  if (!options.better_than) plain.clear_objective();
  verdict.core_is_minimal = true;
  verdict.core = minimal_conflict(assumptions.size(), [&](std::span<const std::size_t> places) {
    Status status = Status::unknown;
    if (!stop.reached()) {
      Model part = plain;
      for (const std::size_t place : places) part.add(assumptions[place]);
      status = part.solve(trial).status;
    }
    verdict.core_is_minimal &= status != Status::unknown;
    return status == Status::unsatisfiable;
  });
  return verdict;
}

}  // namespace alldiff
