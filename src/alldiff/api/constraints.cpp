#include "alldiff/constraints.hpp"

#include <algorithm>

#include "alldiff/api/node.hpp"

namespace alldiff {

using api::Operands;

Constraint all_different(const Exprs& terms, std::optional<Level> level) {
  return all_different_except(terms, {}, level);
}

Constraint all_different_except(const Exprs& terms, Domain except, std::optional<Level> level) {
  Operands of;
  return of.global("all_different", model::AllDifferent{of(terms), level, std::move(except)});
}

Constraint dynamic_all_different(const Exprs& terms, const Exprs& present) {
  Operands of;
  return of.global("dynamic_all_different", model::DynamicAllDifferent{of(terms), of(present)});
}

Constraint symmetric_all_different(const Exprs& terms, SelfPairs self_pairs, Value first) {
  Operands of;
  return of.global(
      "symmetric_all_different",
      model::SymmetricAllDifferent{of(terms, first), self_pairs == SelfPairs::allowed});
}

/// The solver's constraint is one-sided, so it is stated for the costs and for their negations.
Constraint weighted_all_different(const Exprs& terms, std::vector<std::vector<Choice>> choices,
                                  const Expr& total, CostFiltering filtering) {
  const auto at_most = [&](const Expr& bound) {
    Operands of;
    return of.global("weighted_all_different",
                     model::WeightedAllDifferent{of(terms), choices, of(bound),
                                                 filtering == CostFiltering::exact});
  };
  for (std::vector<Choice>& row : choices) {
    std::sort(row.begin(), row.end(), [](Choice a, Choice b) { return a.value < b.value; });
  }
  const Constraint not_more = at_most(total);
  for (std::vector<Choice>& row : choices) {
    for (Choice& choice : row) choice.cost = checked(-Wide{choice.cost});
  }
  return not_more && at_most(-total);
}

Constraint weighted_all_different(const Exprs& terms, const std::vector<std::vector<Value>>& costs,
                                  const Expr& total, CostFiltering filtering, Value first) {
  std::vector<std::vector<Choice>> choices(costs.size());
  for (std::size_t i = 0; i < costs.size(); ++i) {
    for (std::size_t k = 0; k < costs[i].size(); ++k) {
      if (costs[i][k] != kForbidden) choices[i].push_back({checked(Wide{first} + k), costs[i][k]});
    }
  }
  return weighted_all_different(terms, std::move(choices), total, filtering);
}

Constraint global_cardinality(const Exprs& terms, const std::vector<Capacity>& capacities) {
  Operands of;
  model::Cardinality shape{of(terms), {}, {}};
  for (const Capacity& capacity : capacities) {
    shape.values.push_back(capacity.value);
    shape.limits.push_back({capacity.lower, capacity.upper});
  }
  return of.global("global_cardinality", std::move(shape));
}

Constraint inverse(const Exprs& forward, const Exprs& backward, Value first) {
  if (forward.size() != backward.size()) throw Error("inverse: the lists differ in length");
  Operands of;
  return of.global("inverse", model::Inverse{of(forward, first), of(backward, first)});
}

Constraint circuit(const Exprs& successors, Value first) {
  Operands of;
  return of.global("circuit", model::Circuit{of(successors, first), false});
}

Constraint subcircuit(const Exprs& successors, Value first) {
  Operands of;
  return of.global("subcircuit", model::Circuit{of(successors, first), true});
}

Constraint table(const Exprs& terms, const std::vector<std::vector<Value>>& tuples) {
  Operands of;
  model::Table shape{of(terms), {}};
  for (const std::vector<Value>& tuple : tuples) {
    if (tuple.size() != terms.size()) {
      throw Error("table: tuple " + std::to_string(&tuple - tuples.data()) + " has length " +
                  std::to_string(tuple.size()) + ", not " + std::to_string(terms.size()));
    }
    shape.tuples.insert(shape.tuples.end(), tuple.begin(), tuple.end());
  }
  return terms.empty() ? Constraint(!tuples.empty()) : of.global("table", std::move(shape));
}

Constraint regular(const Exprs& terms, const std::vector<Transition>& transitions, Value start,
                   Domain accepting) {
  Operands of;
  model::Regular shape{of(terms), {}, start, std::move(accepting)};
  for (const Transition& step : transitions) {
    shape.transitions.insert(shape.transitions.end(), {step.state, step.symbol, step.next});
  }
  return of.global("regular", std::move(shape));
}

Constraint lex_less(const Exprs& left, const Exprs& right) {
  Operands of;
  return of.global("lex_less", model::Lex{of(left), of(right), true});
}

Constraint lex_less_equal(const Exprs& left, const Exprs& right) {
  Operands of;
  return of.global("lex_less_equal", model::Lex{of(left), of(right), false});
}

Constraint cumulative(const Exprs& starts, const Exprs& durations, const Exprs& demands,
                      const Expr& capacity) {
  Operands of;
  return of.global("cumulative",
                   model::Cumulative{of(starts), of(durations), of(demands), of(capacity)});
}

Constraint disjunctive(const Exprs& starts, const Exprs& durations, bool strict) {
  Operands of;
  return of.global("disjunctive", model::Disjunctive{of(starts), of(durations), strict});
}

}  // namespace alldiff
