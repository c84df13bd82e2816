// What a global constraint means inside another expression, where its filter cannot serve.

#include "alldiff/api/node.hpp"
#include "alldiff/constraints.hpp"

namespace alldiff::api {
namespace {

/// `rule(i)` holds for every i below `count`.
template <class Rule>
Constraint for_all(std::size_t count, Rule rule) {
  Exprs rules;
  for (std::size_t i = 0; i < count; ++i) rules.push_back(rule(i));
  return all_of(rules);
}

template <class Rule>
Constraint for_all_pairs(std::size_t count, Rule rule) {
  return for_all(
      count, [&](std::size_t j) { return for_all(j, [&](std::size_t i) { return rule(i, j); }); });
}

Constraint leads_back(const Exprs& there, const Exprs& back) {
  return for_all(there.size(), [&](std::size_t i) { return element(back, there[i]) == i; });
}

class Decomposer {
 public:
  explicit Decomposer(const Node& global) : global_(global) {}

  template <class Other>
  Constraint operator()(const Other& /*unused*/) const {
    throw Error(global_.name + " can only be added on its own, not inside another expression");
  }

  Constraint operator()(const model::Parity& c) const { return sum(at(c.literals)) % 2 == 1; }

  Constraint operator()(const model::AllDifferent& c) const {
    const Exprs x = at(c.terms);
    if (c.except.empty())
      return for_all_pairs(x.size(), [&](auto i, auto j) { return x[i] != x[j]; });
    Exprs present;
    for (const Expr& term : x) present.push_back(!member(term, c.except));
    return dynamic_all_different(x, present);
  }

  Constraint operator()(const model::DynamicAllDifferent& c) const {
    const Exprs x = at(c.terms);
    const Exprs present = at(c.present);
    return for_all_pairs(x.size(), [&](std::size_t i, std::size_t j) {
      return !present[i] || !present[j] || x[i] != x[j];
    });
  }

  Constraint operator()(const model::WeightedAllDifferent& c) const {
    const Exprs x = at(c.terms);
    Expr total;
    const Constraint listed = for_all(x.size(), [&](std::size_t i) {
      Exprs taken;
      for (Choice choice : c.choices[i])
        total += choice.cost * taken.emplace_back(x[i] == choice.value);
      return any_of(taken);
    });
    return listed && all_different(x) && total <= at(c.bound);
  }

  Constraint operator()(const model::SymmetricAllDifferent& c) const {
    const Exprs x = at(c.terms);
    return leads_back(x, x) &&
           for_all(c.self_pairs ? 0 : x.size(), [&](std::size_t i) { return x[i] != i; });
  }

  Constraint operator()(const model::Cardinality& c) const {
    const Exprs x = at(c.terms);
    return for_all(c.values.size(),
                   [&](std::size_t k) { return member(occurrences(x, c.values[k]), c.limits[k]); });
  }

  Constraint operator()(const model::Inverse& c) const {
    return leads_back(at(c.forward), at(c.backward));
  }

  Constraint operator()(const model::Table& c) const {
    const Exprs x = at(c.terms);
    return !for_all(c.tuples.size() / x.size(), [&](std::size_t row) {
      return !for_all(x.size(),
                      [&](std::size_t k) { return x[k] == c.tuples[row * x.size() + k]; });
    });
  }

  /// Wherever the left list is the larger, it is the smaller at some earlier place.
  Constraint operator()(const model::Lex& c) const {
    const std::size_t common = std::min(c.left.size(), c.right.size());
    Expr smaller = false;
    const Constraint never_larger = for_all(common, [&](std::size_t k) {
      Constraint here = smaller || at(c.left[k]) <= at(c.right[k]);
      smaller = smaller || at(c.left[k]) < at(c.right[k]);
      return here;
    });
    const bool tie_will_do = c.left.size() + (c.strict ? 1 : 0) <= c.right.size();
    return never_larger && (smaller || tie_will_do);
  }

  /// The load is highest at the start of some task.
  Constraint operator()(const model::Cumulative& c) const {
    const Exprs start = at(c.starts);
    return at(c.capacity) >= 0 && for_all(start.size(), [&](std::size_t j) {
             Expr load;
             for (std::size_t i = 0; i < start.size(); ++i) {
               const Expr running =
                   start[i] <= start[j] && start[j] < start[i] + at(c.durations[i]);
               load += running * at(c.demands[i]);
             }
             return at(c.durations[j]) >= 0 && at(c.demands[j]) >= 0 && load <= at(c.capacity);
           });
  }

  Constraint operator()(const model::Disjunctive& c) const {
    const Exprs start = at(c.starts);
    const Exprs length = at(c.durations);
    const auto apart = [&](std::size_t i, std::size_t j) {
      const Constraint ordered =
          start[i] + length[i] <= start[j] || start[j] + length[j] <= start[i];
      return c.strict ? ordered : ordered || length[i] == 0 || length[j] == 0;
    };
    return for_all(start.size(), [&](std::size_t i) { return length[i] >= 0; }) &&
           for_all_pairs(start.size(), apart);
  }

 private:
  [[nodiscard]] Expr at(model::Term term) const {
    const Expr operand(global_.operands[term.var]);
    return term.offset == 0 ? operand : operand + term.offset;
  }

  [[nodiscard]] Exprs at(const model::Terms& terms) const {
    Exprs operands;
    for (model::Term term : terms) operands.push_back(at(term));
    return operands;
  }

  const Node& global_;
};

}  // namespace

Constraint decomposition_of(const Node& global) {
  return std::visit(Decomposer(global), *global.shape);
}

}  // namespace alldiff::api
