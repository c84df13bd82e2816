// A reified constraint whose Boolean is fixed is a plain one, which other rules can read. A
// comparison with a constant is decided by a domain, or moves into it.

#include <algorithm>

#include "alldiff/presolve/booleans.hpp"
#include "alldiff/presolve/presolve.hpp"

namespace alldiff::model {
namespace {

Relation opposite_equation(Relation relation) {
  return relation == Relation::equal ? Relation::not_equal : Relation::equal;
}

class Settler {
 public:
  explicit Settler(Presolved& presolved) : p_(presolved) {}

  void run() {
    std::vector<std::size_t> settled;
    p_.for_each_numbered([&](std::size_t number, const Constraint& constraint) {
      const auto* c = std::get_if<Linear>(&constraint);
      if (c != nullptr && !p_.unsatisfiable && settle(*c)) settled.push_back(number);
    });
    p_.findings.decided += settled.size();
    p_.drop(settled);
    for (Linear& c : plain_) p_.added.emplace_back(std::move(c));
  }

 private:
  /// Says whether the constraint can go.
  bool settle(const Linear& c) {
    const std::optional<Value> holds = p_.fixed_value(c.condition.literal);
    if (holds == 0 && !c.condition.reified) return true;
    const std::optional<Comparison> comparison = as_comparison(p_, c);
    if (!comparison) return holds && !c.condition.always() && restate(c, *holds == 1);
    if (holds) {
      impose(*comparison, *holds == 1);
      return true;
    }
    const std::optional<bool> truth = decide(*comparison);
    if (!truth) return restate_on_boolean(*comparison, c.condition);
    if (c.condition.reified || !*truth) p_.restrict(c.condition.literal, Domain{*truth ? 1 : 0});
    return true;
  }

  /// An open comparison of a term with two values is a literal. An equality stays the name of a
  /// value, unless the variable was declared as a Boolean.
  bool restate_on_boolean(const Comparison& c, Condition condition) {
    const std::optional<Literal> larger = literal_of(p_, c.term);
    const std::vector<Variable>& declared = p_.original.variables;
    if (!larger ||
        (c.relation != Relation::at_most &&
         (c.term.var >= declared.size() || declared[c.term.var].domain != Interval{0, 1})))
      return false;
    const bool at_larger = (p_.hull(c.term).hi == c.value) != (c.relation == Relation::not_equal);
    const Term holds = term_of(p_, at_larger ? *larger : negation(*larger));
    plain_.push_back(condition.reified
                         ? equation(condition.literal, holds)
                         : Linear{{1, -1}, {condition.literal, holds}, Relation::at_most});
    return true;
  }

  bool restate(Linear c, bool holds) {
    c.condition = {};
    if (!holds && c.relation != Relation::at_most) {
      c.relation = opposite_equation(c.relation);
    } else if (!holds) {
      if (std::ranges::count(c.coefficients, kMinValue) > 0) return false;
      for (Value& a : c.coefficients) a = -a;
      c.constant = ~c.constant;
    }
    plain_.push_back(std::move(c));
    return true;
  }

  void impose(const Comparison& c, bool holds) {
    if (c.relation == Relation::at_most) {
      p_.restrict(c.term, holds ? Interval{kMinValue, c.value} : Interval{c.value + 1, kMaxValue});
    } else if (holds == (c.relation == Relation::equal)) {
      p_.restrict(c.term, Domain{c.value});
    } else if (p_.fixed_value(c.term)) {
      p_.unsatisfiable |= p_.contains(c.term, c.value);
    } else {
      const Term x = p_.resolve(c.term);
      p_.domains[x.var].remove(x.sign() * (c.value - x.offset));
    }
  }

  [[nodiscard]] std::optional<bool> decide(const Comparison& c) const {
    const Interval bounds = p_.hull(c.term);
    if (c.relation == Relation::at_most) {
      if (bounds.lo <= c.value && c.value < bounds.hi) return std::nullopt;
      return bounds.hi <= c.value;
    }
    const bool possible = p_.contains(c.term, c.value);
    if (possible && bounds.lo < bounds.hi) return std::nullopt;
    return possible == (c.relation == Relation::equal);
  }

  Presolved& p_;
  std::vector<Linear> plain_;
};

}  // namespace

void settle_conditions(Presolved& presolved) { Settler(presolved).run(); }

void equate_twin_names(Presolved& presolved) {
  const std::vector<Name> names = find_sorted_names(presolved);
  std::vector<std::size_t> repeats;
  for (std::size_t i = 1; i < names.size(); ++i) {
    const Name& a = names[i - 1];
    const Name& b = names[i];
    if (a.term != b.term || a.value != b.value || a.is_bound != b.is_bound) continue;
    repeats.push_back(b.constraint);
    if (a.literal == b.literal) continue;
    presolved.added.emplace_back(
        equation(term_of(presolved, a.literal), term_of(presolved, b.literal)));
  }
  presolved.findings.twin_names += repeats.size();
  presolved.drop(repeats);
}

}  // namespace alldiff::model
