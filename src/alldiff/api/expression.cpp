#include "alldiff/expression.hpp"

#include "alldiff/api/node.hpp"

namespace alldiff {
namespace {

using api::make_node;
using api::Operands;
using model::Operator;
using model::Relation;
using Kind = api::Node::Kind;

Expr arithmetic(Operator op, const Expr& a, const Expr& b) {
  Operands of;
  return of.node(Kind::function, "arithmetic", model::Arithmetic{op, of(a), of(b), of.result()});
}

Expr largest(const char* name, const Exprs& terms) {
  Operands of;
  return of.node(Kind::function, name, model::Maximum{of(terms), of.result()});
}

Constraint compare(const Expr& a, const Expr& b, Relation relation, Value slack = 0,
                   std::optional<Level> level = {}) {
  Operands of;
  return Constraint(of.node(Kind::comparison, "equal",
                            model::Linear{{1}, {of(a - b)}, relation, slack, {}, level}));
}

Constraint connect(Kind kind, const Exprs& literals) {
  for (const Expr& literal : literals) static_cast<void>(Constraint(literal));
  return Constraint(make_node(kind, literals));
}

}  // namespace

api::NodePtr Expr::constant_node(Value value) {
  auto node = std::make_shared<api::Node>();
  node->value = value;
  node->boolean = value == 0 || value == 1;
  return node;
}

const std::string& Var::name() const { return node()->name; }
std::uint32_t Var::index() const { return node()->value; }

Constraint::Constraint(const Expr& boolean) : Expr(boolean) {
  if (node()->boolean) return;
  const bool named = node()->kind == Kind::variable && !node()->name.empty();
  throw Error((named ? "'" + node()->name + "'" : std::string("an integer expression")) +
              " is used as a Boolean; that takes a constraint or a variable within 0..1");
}

Expr operator-(const Expr& a) { return make_node(Kind::sum, {a}, {-1}); }
Expr operator+(const Expr& a, const Expr& b) { return make_node(Kind::sum, {a, b}, {1, 1}); }
Expr operator-(const Expr& a, const Expr& b) { return make_node(Kind::sum, {a, b}, {1, -1}); }
Expr operator/(const Expr& a, const Expr& b) { return arithmetic(Operator::divide, a, b); }
Expr operator%(const Expr& a, const Expr& b) { return arithmetic(Operator::modulo, a, b); }

Expr operator*(const Expr& a, const Expr& b) {
  if (a.node()->kind == Kind::constant) return make_node(Kind::sum, {b}, {a.node()->value});
  if (b.node()->kind == Kind::constant) return make_node(Kind::sum, {a}, {b.node()->value});
  return arithmetic(Operator::times, a, b);
}

Constraint operator==(const Expr& a, const Expr& b) { return compare(a, b, Relation::equal); }
Constraint operator!=(const Expr& a, const Expr& b) { return compare(a, b, Relation::not_equal); }
Constraint operator<=(const Expr& a, const Expr& b) { return compare(a, b, Relation::at_most); }
Constraint operator<(const Expr& a, const Expr& b) { return compare(a, b, Relation::at_most, -1); }
Constraint operator>=(const Expr& a, const Expr& b) { return b <= a; }
Constraint operator>(const Expr& a, const Expr& b) { return b < a; }

Constraint operator!(const Expr& a) { return connect(Kind::negation, {a}); }
Constraint operator&&(const Expr& a, const Expr& b) { return all_of({a, b}); }
Constraint operator||(const Expr& a, const Expr& b) { return any_of({a, b}); }
Constraint operator^(const Expr& a, const Expr& b) { return Constraint(a) != Constraint(b); }

Expr sum(const Exprs& terms) { return weighted_sum(terms, std::vector<Value>(terms.size(), 1)); }

Expr weighted_sum(const Exprs& terms, const std::vector<Value>& weights) {
  if (terms.size() != weights.size()) throw Error("weighted_sum: the lists differ in length");
  return make_node(Kind::sum, terms, weights);
}

Expr abs(const Expr& a) { return arithmetic(Operator::absolute, a, 0); }

Expr pow(const Expr& base, const Expr& exponent) {
  return arithmetic(Operator::power, base, exponent);
}

Expr maximum(const Exprs& terms) { return largest("maximum", terms); }

Expr minimum(const Exprs& terms) {
  Exprs negated = terms;
  for (Expr& term : negated) term = -term;
  return -largest("minimum", negated);
}

Expr element(const Exprs& array, const Expr& index) {
  if (array.empty()) throw Error("element: the array is empty");
  Operands of;
  return of.node(Kind::function, "element", model::Element{of(index), of(array), of.result()});
}

Expr occurrences(const Exprs& terms, Value value) {
  Operands of;
  return of.node(Kind::function, "occurrences", model::Count{of(terms), value, of.result()});
}

Constraint equal(const Expr& a, const Expr& b, Level level) {
  if (level != Level::bounds && level != Level::domain) {
    throw Error("equal: the level must be bounds or domain");
  }
  return compare(a, b, Relation::equal, 0, level);
}

Constraint member(const Expr& term, Domain values) {
  Operands of;
  return of.global("member", model::Member{of(term), std::move(values)});
}

Constraint all_of(const Exprs& literals) { return connect(Kind::all_of, literals); }
Constraint any_of(const Exprs& literals) { return connect(Kind::any_of, literals); }

Constraint implies(const Expr& condition, const Expr& consequence) {
  return !condition || consequence;
}

Constraint parity(const Exprs& literals) {
  Operands of;
  return of.global("parity", model::Parity{of(literals)});
}

}  // namespace alldiff
