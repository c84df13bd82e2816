// Each kind of constraint as sums, gauges and tallies.

#include <algorithm>

#include "alldiff/search/moves/draft.hpp"
#include "alldiff/search/moves/gauges.hpp"

namespace alldiff::search::moves {
namespace {

using model::Relation;
using model::Term;
using model::Terms;
using model::VarId;

/// Adds a constraint: as the definition of the cell `own`, or if that is 0 as a check.
class Compiler {
 public:
  explicit Compiler(Draft& draft, CellId own = 0) : d_(draft), graph_(draft.graph), own_(own) {}

  void operator()(const model::Linear& c) {
    model::LinearForm form;
    form.assign(d_.presolved, c);
    Sum sum{.relation = c.relation};
    shift(sum, -form.constant);
    for (const auto& [var, coefficient] : form.items)
      add(sum, d_.operand(Term::of(var)), coefficient);
    own_ != 0 && c.condition.always() ? solve_for_own(std::move(sum))
                                      : post(std::move(sum), c.condition);
  }

  void operator()(const model::Clause& c) {
    Sum sum{.constant = 1, .relation = Relation::at_most};
    for (Term literal : c.literals) add(sum, d_.operand(literal), -1);
    post(std::move(sum), c.condition);
  }

  void operator()(const model::Member& c) {
    if (c.condition.always()) return post(distance_gauge(d_.operand(c.term), c.values, false));
    const Operand gap = graph_.add_cell({0, kLargest / 2});
    post(distance_gauge(d_.operand(c.term), c.values, true), gap);
    post({.addends = {{gap.cell, 1}}, .relation = Relation::at_most}, c.condition);
  }

  void operator()(const model::Count& c) {
    Sum sum = count(c.terms, c.value);
    add(sum, d_.operand(c.total), -1);
    own_ != 0 ? solve_for_own(std::move(sum)) : post(std::move(sum), {});
  }

  void operator()(const model::Arithmetic& c) {
    post_function(arithmetic_gauge(c.op, d_.operand(c.left), d_.operand(c.right)), c.result);
  }
  void operator()(const model::Maximum& c) {
    post_function(maximum_gauge(d_.operands(c.terms)), c.result);
  }
  void operator()(const model::Element& c) {
    post_function(element_gauge(d_.operand(c.index), d_.operands(c.array)), c.result);
  }

  void operator()(const model::Table& c) {
    Operands terms = d_.operands(c.terms);
    if (own_ == 0) {
      GaugePtr dense = lookup_gauge(graph_, terms, c.tuples, terms.size() + 1);
      return post(dense ? std::move(dense) : table_gauge(std::move(terms), c.tuples));
    }
    const auto column = std::ranges::find(terms, own_, &Operand::cell);
    const auto own = static_cast<std::size_t>(column - terms.begin());
    const Operand result = *column;
    terms.erase(column);
    GaugePtr dense = lookup_gauge(graph_, terms, c.tuples, own);
    post(dense ? std::move(dense) : sparse_lookup_gauge(std::move(terms), c.tuples, own), result);
  }

  void operator()(const model::Parity& c) { post(parity_gauge(d_.operands(c.literals))); }
  void operator()(const model::Regular& c) { post(regular_gauge(d_.operands(c.terms), c)); }
  void operator()(const model::Lex& c) {
    post(lex_gauge(joined({c.left, c.right}), c.left.size(), c.strict));
  }
  void operator()(const model::Cumulative& c) {
    post(cumulative_gauge(joined({c.starts, c.durations, c.demands, {c.capacity}})));
  }
  void operator()(const model::Disjunctive& c) {
    post(disjunctive_gauge(joined({c.starts, c.durations}), c.strict));
  }
  void operator()(const model::DynamicAllDifferent& c) {
    post(distinct_gauge(joined({c.terms, c.present}), {}));
  }
  void operator()(const model::Inverse& c) {
    post(inverse_gauge(joined({c.forward, c.backward}), c.forward.size()));
  }
  void operator()(const model::Circuit& c) {
    post(circuit_gauge(d_.operands(c.successors), c.partial));
  }

  void operator()(const model::AllDifferent& c) {
    if (are_kept_apart(c.terms)) return;
    if (Tally tally = d_.tally(c); !tally.limits.empty())
      return graph_.tallies.push_back(std::move(tally));
    post(distinct_gauge(joined({c.terms, Terms(c.terms.size(), Term::constant(1))}), c.except));
  }

  void operator()(const model::SymmetricAllDifferent& c) {
    (*this)(model::Inverse{c.terms, c.terms});
    Sum loops;
    for (Value i = 0; !c.self_pairs && i < std::ssize(c.terms); ++i)
      add_atom(loops, c.terms[i], i, 1);
    post(std::move(loops), {});
  }

  void operator()(const model::WeightedAllDifferent& c) {
    (*this)(model::AllDifferent{c.terms});
    Sum costs{.relation = Relation::at_most};
    for (std::size_t i = 0; i < c.terms.size(); ++i) {
      Domain listed;
      for (const auto& [value, cost] : c.choices[i]) {
        add_atom(costs, c.terms[i], value, cost);
        listed.append({value, value});
      }
      post(outside_gauge(d_.operand(c.terms[i]), listed));
    }
    add(costs, d_.operand(c.bound), -1);
    post(std::move(costs), {});
  }

  void operator()(const model::Cardinality& c) {
    if (Tally tally = d_.tally(c); !tally.limits.empty())
      return graph_.tallies.push_back(std::move(tally));
    for (std::size_t k = 0; k < c.values.size(); ++k) {
      Sum sum = count(c.terms, c.values[k]);
      sum.use = Sum::Use::divides;
      sum.term =
          graph_.add_cell({std::max<Value>(c.limits[k].lo, 0), std::min(c.limits[k].hi, kLargest)});
      graph_.sums.push_back(std::move(sum));
    }
  }

 private:
  [[nodiscard]] Operands joined(std::initializer_list<Terms> lists) const {
    Operands all;
    for (const Terms& terms : lists) {
      for (Term term : terms) all.push_back(d_.operand(term));
    }
    return all;
  }

  /// Whether one home has them all, as they are here. The root has dealt with the constants.
  [[nodiscard]] bool are_kept_apart(const Terms& terms) const {
    std::vector<CellId> cells;
    for (Operand x : d_.operands(terms)) {
      if (x.cell == 0) continue;
      cells.push_back(x.cell);
      const Draft::Apart& own = d_.apart[x.cell];
      if (own.group == kNone || own.group != d_.apart[cells.front()].group || own.term != x)
        return false;
    }
    std::sort(cells.begin(), cells.end());
    return std::adjacent_find(cells.begin(), cells.end()) == cells.end();
  }

  static void shift(Sum& sum, Wide by) {
    if (magnitude(by) > kLargest || magnitude(by + sum.constant) > kLargest) throw Unfit{};
    sum.constant += static_cast<Value>(by);
  }

  static void add(Sum& sum, Operand x, Value coefficient) {
    if (magnitude(Wide{coefficient}) > kLargest) throw Unfit{};
    shift(sum, Wide{coefficient} * x.offset);
    if (x.cell != 0) sum.addends.push_back({x.cell, coefficient * x.sign});
  }

  void add_atom(Sum& sum, Term term, Value v, Value coefficient) const {
    const Operand x = d_.operand(term);
    if (!graph_.range(x).contains(v)) return;
    x.cell == 0 ? shift(sum, coefficient)
                : sum.addends.push_back({x.cell, coefficient, x.solve(v)});
  }

  [[nodiscard]] Sum count(const Terms& terms, Value v) const {
    Sum sum;
    for (Term term : terms) add_atom(sum, term, v, 1);
    return sum;
  }

  /// A test of `x = v` becomes a sum of that atom, which other changes of x do not touch.
  void post(Sum sum, model::Condition condition) {
    sum.term = d_.operand(condition.literal);
    sum.reified = condition.reified;
    if (own_ != 0) sum.use = Sum::Use::tests_it;
    if (own_ != 0 && sum.relation != Relation::at_most && sum.addends.size() == 1 &&
        magnitude(sum.addends[0].coefficient) == 1) {
      Addend& only = sum.addends[0];
      only = {only.cell, 1, -std::exchange(sum.constant, -1) * only.coefficient};
    }
    graph_.sums.push_back(std::move(sum));
  }

  void solve_for_own(Sum sum) {
    const auto own = std::ranges::find(sum.addends, own_, &Addend::cell);
    sum.use = Sum::Use::divides;
    sum.term = {own_, own->coefficient > 0 ? -1 : 1};
    sum.divisor = magnitude(own->coefficient);
    sum.addends.erase(own);
    graph_.sums.push_back(std::move(sum));
  }

  void post(GaugePtr gauge, std::optional<Operand> result = {}) {
    gauge->result = result;
    if (result) gauge->stand_in = graph_.range(*result).hi;
    graph_.gauges.push_back(std::move(gauge));
  }

  /// A function that does not define its result gets a cell, which must equal that.
  void post_function(GaugePtr gauge, Term result) {
    const Operand wanted = d_.operand(result);
    if (own_ != 0) return post(std::move(gauge), wanted);
    const Operand found = graph_.add_cell(graph_.range(wanted));
    post(std::move(gauge), found);
    Sum difference;
    add(difference, found, 1);
    add(difference, wanted, -1);
    if (wanted.cell != 0) post(std::move(difference), {});
  }

  Draft& d_;
  Graph& graph_;
  CellId own_;
};

/// Whether an equation gives its variable one of its values, whatever the others have. A cost may
/// come out too high, which the search sees by its price.
bool always_fits(const Draft& d, const model::Linear& equation, VarId var) {
  const model::Presolved& p = d.presolved;
  model::LinearForm form;
  form.assign(p, equation);
  const Value own = std::ranges::find(form.items, var, &model::LinearForm::Item::var)->coefficient;
  if (magnitude(Wide{own}) != 1 || p.domains[var].has_holes()) return false;
  Wide least = form.constant * own;
  Wide most = least;
  for (const auto& [other, coefficient] : form.items) {
    if (other == var) continue;
    const Operand x = d.operand(Term::of(other));
    const bool is_computed = x.cell != 0 && !d.is_decision(x.cell);
    const Interval range = is_computed ? p.domains[other].hull() : d.graph.range(x);
    const Wide factor = -Wide{own} * coefficient;
    if (std::max({magnitude(factor), -least, most}) > kLargest) return false;
    least += std::min(factor * range.lo, factor * range.hi);
    most += std::max(factor * range.lo, factor * range.hi);
  }
  const Term cost = d.is_priced ? p.resolve(p.original.objective->cost()) : Term{};
  return (least >= p.domains[var].min() || (cost.var == var && cost.negated)) &&
         (most <= p.domains[var].max() || (cost.var == var && !cost.negated));
}

}  // namespace

bool can_be_violated(const Draft& d, VarId var) {
  const model::Definitions::Rule& rule = d.definitions.rule(var);
  if (const auto* c = std::get_if<const model::Linear*>(&rule))
    return !d.is_safe[var] && (*c)->condition.always() && !always_fits(d, **c, var);
  return !d.is_safe[var] && !std::holds_alternative<const model::Clause*>(rule) &&
         !std::holds_alternative<const model::Member*>(rule);
}

void add_constraints(Draft& draft) {
  for (VarId var : draft.definitions.order()) {
    if (draft.cell_of(var) == 0) continue;
    std::visit(
        [&](auto rule) {
          if constexpr (std::is_pointer_v<decltype(rule)>) draft.settled.insert(rule);
        },
        draft.definitions.rule(var));
  }
  const auto add = [&](const auto& c) {
    if (!draft.settled.contains(&c)) Compiler{draft}(c);
  };
  draft.presolved.for_each_constraint([&](const model::Constraint& c) { std::visit(add, c); });
  for (const model::Table& table : draft.presolved.lookup_tables) add(table);
}

void add_definitions(Draft& draft) {
  std::vector<bool> is_needed = draft.graph.cells_read();
  for (CellId cell = 0; cell < draft.layout.variables.size(); ++cell)
    is_needed[cell] = is_needed[cell] || draft.layout.prices.has(cell);
  const std::vector<VarId>& order = draft.definitions.order();
  for (auto var = order.rbegin(); var != order.rend(); ++var) {
    const CellId cell = draft.cell_of(*var);
    if (cell == 0 || (!is_needed[cell] && !can_be_violated(draft, *var))) continue;
    if (cell % model::kConstraintsPerStopCheck == 0) draft.presolved.check_stop();
    for (VarId input : draft.definitions.inputs(*var)) is_needed[draft.cell_of(input)] = true;
    std::visit(
        [&](auto rule) {
          if constexpr (std::is_pointer_v<decltype(rule)>) Compiler{draft, cell}(*rule);
        },
        draft.definitions.rule(*var));
  }
}

}  // namespace alldiff::search::moves
