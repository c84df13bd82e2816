// The objective as one flat sum.

#include <algorithm>

#include "alldiff/presolve/atom_view.hpp"

namespace alldiff::model {
namespace {

/// A sum is left closed if opening it would take the constant beyond this.
constexpr Wide kLargestObjectiveConstant = Wide{1} << 100;

/// The constraint as a lower bound on the cost, if it is one.
std::optional<ObjectiveSum> as_cost_bound(const Presolved& p, const Linear& c, Term cost) {
  if (!c.condition.always() || c.relation == Relation::not_equal) return std::nullopt;
  LinearForm form;
  form.assign(p, c);
  const auto own = std::find_if(form.items.begin(), form.items.end(),
                                [&](LinearForm::Item item) { return item.var == cost.var; });
  if (own == form.items.end() || magnitude(form.constant) > kLargestObjectiveConstant ||
      std::ranges::any_of(form.items, [](auto item) { return item.coefficient == kMinValue; })) {
    return std::nullopt;
  }
  const Value sign = (own->coefficient > 0) == cost.negated ? 1 : -1;
  if (sign < 0 && c.relation != Relation::equal) return std::nullopt;
  const Value factor = magnitude(own->coefficient);
  form.items.erase(own);
  for (LinearForm::Item& item : form.items) item.coefficient *= sign;
  return ObjectiveSum{factor, Wide{factor} * cost.offset - sign * form.constant, form.items};
}

/// Its definition if that is an equation; with no definition, the one constraint that bounds
/// it.
ObjectiveSum outermost_sum(const AtomView& view) {
  const Presolved& p = view.presolved();
  const Term cost = p.resolve(p.original.objective->cost());
  ObjectiveSum best{1, cost.offset, {}};
  if (cost.is_constant()) return best;
  best.items.push_back({cost.var, cost.sign()});
  const Definitions::Rule& rule = view.definitions().rule(cost.var);
  if (const auto* c = std::get_if<const Linear*>(&rule))
    return as_cost_bound(p, **c, cost).value_or(best);
  if (view.definitions().is_computed(cost.var)) return best;

  std::size_t bounds = 0;
  std::optional<ObjectiveSum> only;
  p.for_each_constraint([&](const Constraint& constraint) {
    const auto* c = std::get_if<Linear>(&constraint);
    if (c == nullptr) return;
    if (std::optional<ObjectiveSum> sum = as_cost_bound(p, *c, cost)) {
      ++bounds;
      only = std::move(sum);
    }
  });
  return bounds == 1 ? *only : best;
}

}  // namespace

ObjectiveSum objective_sum(const AtomView& view) {
  const Presolved& p = view.presolved();
  ObjectiveSum sum = outermost_sum(view);
  std::vector<Value> weights(p.images.size());
  for (const auto& [var, coefficient] : sum.items) weights[var] = coefficient;

  LinearForm form;
  const std::vector<VarId>& order = view.definitions().order();
  for (auto next = order.rbegin(); next != order.rend(); ++next) {
    const VarId var = *next;
    const auto* c = std::get_if<const Linear*>(&view.definitions().rule(var));
    if (weights[var] == 0 || c == nullptr || !(*c)->condition.always() ||
        view.has_cases(Term::of(var))) {
      continue;
    }
    p.check_stop();
    form.assign(p, **c);
    const Wide own = std::find_if(form.items.begin(), form.items.end(), [&](auto item) {
                       return item.var == var;
                     })->coefficient;
    const Wide times = weights[var] / own;
    const auto weight_after = [&](LinearForm::Item item) {
      return weights[item.var] - times * item.coefficient;
    };
    if (weights[var] % own != 0 || !fits_value(form.constant) ||
        magnitude(sum.constant) > kLargestObjectiveConstant ||
        !std::ranges::all_of(form.items,
                             [&](auto item) { return fits_value(weight_after(item)); })) {
      continue;
    }
    sum.constant += times * form.constant;
    for (LinearForm::Item item : form.items)
      weights[item.var] = static_cast<Value>(weight_after(item));
  }

  sum.items.clear();
  for (VarId var = 0; var < weights.size(); ++var) {
    if (weights[var] != 0) sum.items.push_back({var, weights[var]});
  }
  return sum;
}

}  // namespace alldiff::model
