#pragma once

/// Well-known problems, whose answers are in the literature.

#include "alldiff/search/solve.hpp"
#include "alldiff/support/random.hpp"

namespace alldiff::testing {

inline model::Terms variables_of(const model::Problem& problem) {
  model::Terms terms;
  for (model::VarId var = 0; var < problem.variables.size(); ++var)
    terms.push_back(model::Term::of(var));
  return terms;
}

inline std::vector<Value> first_solution(const model::Problem& problem, const Options& options) {
  std::vector<Value> found;
  search::solve(problem, options, {.on_solution = [&](std::span<const Value> solution) {
                  found.assign(solution.begin(), solution.end());
                  return false;
                }});
  return found;
}

inline model::Linear different(model::Term x, model::Term y) {
  return {{1, -1}, {x, y}, model::Relation::not_equal};
}

inline model::Problem queens(Value n) {
  model::Problem problem;
  problem.variables.assign(n, {Interval{1, n}});
  for (Value slope : {0, 1, -1}) {
    model::Terms terms = variables_of(problem);
    for (Value i = 0; i < n; ++i) terms[i].offset = slope * i;
    problem.constraints.emplace_back(model::AllDifferent{terms});
  }
  return problem;
}

/// Written pairwise.
inline model::Problem pigeons(Value count, Value holes) {
  model::Problem problem;
  problem.variables.assign(count, {Interval{1, holes}});
  for (model::VarId i = 0; i < count; ++i) {
    for (model::VarId j = 0; j < i; ++j)
      problem.constraints.emplace_back(different(model::Term::of(i), model::Term::of(j)));
  }
  return problem;
}

/// A cyclic square with about one cell in `rarity` given, and its symbols `spacing` apart.
inline model::Problem latin_square(Value n, std::uint64_t rarity, Value spacing) {
  model::Problem problem;
  Random random(1);
  Domain symbols;
  for (Value k = 0; k < n; ++k) symbols.append({k * spacing, k * spacing});
  std::vector<model::AllDifferent> lines(2 * n);
  for (Value cell = 0; cell < n * n; ++cell) {
    const Domain given{(cell / n + cell) % n * spacing};
    const model::Term x = problem.add_variable(random.below(rarity) == 0 ? given : symbols);
    lines[cell / n].terms.push_back(x);
    lines[n + cell % n].terms.push_back(x);
  }
  problem.constraints.assign(lines.begin(), lines.end());
  return problem;
}

inline model::Problem golomb(Value marks, Value longest) {
  model::Problem problem;
  problem.variables.assign(marks - 1, {Interval{1, longest}});
  model::Terms distances = variables_of(problem);
  problem.objective = {distances.back()};
  for (Value j = 1; j < marks - 1; ++j) {
    for (Value i = 0; i < j; ++i) {
      distances.push_back(problem.add_variable(Interval{1, longest}, true));
      problem.constraints.emplace_back(
          model::Linear{{1, -1, -1}, {distances[j], distances[i], distances.back()}});
    }
  }
  problem.constraints.emplace_back(model::AllDifferent{distances});
  return problem;
}

/// Each difference between neighbours has another magnitude, and the series starts at `first`.
inline model::Problem all_interval(Value n, Value first) {
  model::Problem problem;
  problem.variables.assign(n, {Interval{0, n - 1}});
  problem.variables[0].domain = Domain{first};
  const model::Terms notes = variables_of(problem);
  model::Terms sizes;
  for (Value i = 1; i < n; ++i) {
    const model::Term step = problem.add_variable(Interval{1 - n, n - 1}, true);
    sizes.push_back(problem.add_variable(Interval{1, n - 1}, true));
    problem.constraints.emplace_back(model::Linear{{1, -1, -1}, {notes[i], notes[i - 1], step}});
    problem.constraints.emplace_back(
        model::Arithmetic{model::Operator::absolute, step, model::Term::constant(0), sizes.back()});
  }
  problem.constraints.emplace_back(model::AllDifferent{notes});
  problem.constraints.emplace_back(model::AllDifferent{sizes});
  return problem;
}

}  // namespace alldiff::testing
