#pragma once

/// Public: the global constraints. Added on its own, each has its own filter. Inside another
/// expression (negated, implied, counted) it stands for its decomposition; `circuit`, `subcircuit`
/// and `regular` have none, and throw Error there.
///
/// Where values name positions, `first` is the value that names the first position.

#include <optional>
#include <vector>

#include "alldiff/expression.hpp"
#include "alldiff/extensions.hpp"

namespace alldiff {

/// No two terms are equal. With no level, the solver chooses.
Constraint all_different(const Exprs& terms, std::optional<Level> level = {});

/// The same, but any number of terms may share the values in `except`.
Constraint all_different_except(const Exprs& terms, Domain except, std::optional<Level> level = {});

/// The terms whose Boolean in `present` is true all differ (Barták).
Constraint dynamic_all_different(const Exprs& terms, const Exprs& present);

/// terms[i] names position j exactly when terms[j] names position i (Régin).
Constraint symmetric_all_different(const Exprs& terms, SelfPairs self_pairs, Value first = 0);

/// The terms all differ, terms[i] takes one of choices[i], and `total` is the sum of their costs
/// (Focacci, Lodi and Milano).
Constraint weighted_all_different(const Exprs& terms, std::vector<std::vector<Choice>> choices,
                                  const Expr& total,
                                  CostFiltering filtering = CostFiltering::reduced_costs);

/// The same, where terms[i] pays costs[i][k] for the value `first + k`, unless that is kForbidden.
Constraint weighted_all_different(const Exprs& terms, const std::vector<std::vector<Value>>& costs,
                                  const Expr& total,
                                  CostFiltering filtering = CostFiltering::reduced_costs,
                                  Value first = 0);

/// Each listed value is taken by as many terms as its capacity says. Other values are free.
Constraint global_cardinality(const Exprs& terms, const std::vector<Capacity>& capacities);

/// forward[i] names position j exactly when backward[j] names position i.
Constraint inverse(const Exprs& forward, const Exprs& backward, Value first = 0);

/// The successors form one cycle through all positions. None is its own successor.
Constraint circuit(const Exprs& successors, Value first = 0);

/// The same, but positions that are their own successor stay out of the cycle, and all may.
Constraint subcircuit(const Exprs& successors, Value first = 0);

/// The terms equal one of the tuples.
Constraint table(const Exprs& terms, const std::vector<std::vector<Value>>& tuples);

struct Transition {
  Value state = 0;
  Value symbol = 0;
  Value next = 0;
};

/// The terms spell a word that leads from `start` to an accepting state.
Constraint regular(const Exprs& terms, const std::vector<Transition>& transitions, Value start,
                   Domain accepting);

/// In dictionary order.
Constraint lex_less(const Exprs& left, const Exprs& right);
Constraint lex_less_equal(const Exprs& left, const Exprs& right);

/// The tasks never use more than `capacity` at once. No duration or demand is negative.
Constraint cumulative(const Exprs& starts, const Exprs& durations, const Exprs& demands,
                      const Expr& capacity);

/// No two tasks overlap, and no duration is negative. Unless `strict`, a task of duration 0 may lie
/// inside another.
Constraint disjunctive(const Exprs& starts, const Exprs& durations, bool strict = false);

}  // namespace alldiff
