#include "alldiff/presolve/presolve.hpp"

#include "alldiff/presolve/bounds.hpp"

namespace alldiff::model {

namespace {

void bound_variables(Presolved& presolved) {
  presolved.unsatisfiable =
      !infer_bounds(presolved.original, presolved.implied, presolved.domains, *presolved.stop);
  for (Domain& values : presolved.domains) {
    if (presolved.unsatisfiable) return;
    presolved.bounds_invented |= values.keep(invented_bounds(values));
    presolved.unsatisfiable = values.empty();
  }
}

}  // namespace

Presolved presolve(const Problem& problem, bool find_cliques, const Stop& stop) {
  Presolved presolved{problem, {}, {}, std::vector<bool>(problem.constraints.size()), {}};
  presolved.images.reserve(problem.variables.size());
  presolved.domains.reserve(problem.variables.size());
  for (const Variable& variable : problem.variables) {
    presolved.add_variable(variable.domain);
    presolved.unsatisfiable |= variable.domain.empty();
  }
  presolved.stop = &stop;
  for (const auto rule : {use_distinctness, close_difference_cycles, combine_equations,
                          bound_variables, substitute_views, restate_lookups, compare_twin_lookups,
                          merge_cliques, bound_by_assignment}) {
    if (!presolved.unsatisfiable && (find_cliques || rule != merge_cliques)) rule(presolved);
  }
  presolved.stop = nullptr;
  return presolved;
}

}  // namespace alldiff::model
