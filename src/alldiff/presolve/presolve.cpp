#include "alldiff/presolve/presolve.hpp"

#include "alldiff/presolve/bounds.hpp"

namespace alldiff::model {

Presolved presolve(const Problem& problem, bool find_cliques, const Stop& stop) {
  Presolved presolved{problem, {}, {}, std::vector<bool>(problem.constraints.size()), {}};
  presolved.images.reserve(problem.variables.size());
  presolved.domains.reserve(problem.variables.size());
  for (const Variable& variable : problem.variables) {
    presolved.add_variable(variable.domain);
    presolved.unsatisfiable |= variable.domain.empty();
  }
  presolved.unsatisfiable =
      presolved.unsatisfiable || !infer_bounds(problem, presolved.domains, stop);
  if (presolved.unsatisfiable) return presolved;

  for (Domain& values : presolved.domains) {
    presolved.bounds_invented |= values.keep(invented_bounds(values));
    presolved.unsatisfiable |= values.empty();
  }
  substitute_views(presolved, stop);
  if (presolved.unsatisfiable) return presolved;
  restate_lookups(presolved);
  if (presolved.unsatisfiable) return presolved;
  compare_twin_lookups(presolved);
  if (find_cliques) merge_cliques(presolved, stop);
  bound_by_assignment(presolved);
  return presolved;
}

}  // namespace alldiff::model
