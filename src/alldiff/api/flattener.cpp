#include "alldiff/api/flattener.hpp"

#include "alldiff/api/result_bounds.hpp"
#include "alldiff/model/fields.hpp"

namespace alldiff::api {

using model::Term;
using model::Terms;

namespace {

bool is_literal(const Node& node) {
  const Node& atom = node.kind == Node::Kind::negation ? *node.operands[0] : node;
  return atom.kind == Node::Kind::variable;
}

}  // namespace

Flattener::Flattener(State& state)
    : state_(state),
      problem_(state.problem),
      old_variables_(problem_.variables.size()),
      old_constraints_(problem_.constraints.size()) {}

Flattener::~Flattener() {
  if (committed_) return;
  for (const NodePtr& node : newly_flattened_) state_.flattened.erase(node);
  problem_.variables.resize(old_variables_);
  problem_.constraints.resize(old_constraints_);
}

void Flattener::require(const NodePtr& node) {
  switch (node->kind) {
    case Node::Kind::all_of:
      for (const Link& link : chain_of(*node)) require(link.node);
      return;
    case Node::Kind::any_of:
      return require_any(*node);
    case Node::Kind::comparison:
      return post(comparison_form(*node, nullptr));
    case Node::Kind::global:
      return post(instantiate(*node, nullptr));
    default:
      return post(model::Clause{{term(node)}});
  }
}

void Flattener::require_any(const Node& clause) {
  const std::vector<Link> links = chain_of(clause);
  for (std::size_t k = 0; links.size() == 2 && k < 2; ++k) {
    const NodePtr& literal = links[k].node;
    const NodePtr& other = links[1 - k].node;
    if (is_literal(*literal) && other->kind == Node::Kind::comparison &&
        !state_.flattened.contains(other)) {
      return require_unless(term(literal), *other);
    }
  }
  post(model::Clause{literals_of(clause)});
}

void Flattener::require_unless(Term excuse, const Node& comparison) {
  Terms needed;
  model::Linear form = comparison_form(comparison, &needed);
  // The Boolean of an atom costs nothing, and presolve reads it as that atom.
  if (form.terms.size() <= 1) {
    needed.push_back(reify(std::move(form)));
  } else {
    form.condition = {!excuse, false};
    post(std::move(form));
  }
  for (Term each : needed) post(model::Clause{{excuse, each}});
}

Term Flattener::term(const NodePtr& node, Guards guards) {
  if (node->kind == Node::Kind::constant) return Term::constant(node->value);
  if (node->kind == Node::Kind::variable) return Term::of(state_.index_of(*node));
  auto known = state_.flattened.find(node);
  if (known == state_.flattened.end()) {
    Flat flat;
    Guards own = guards == nullptr ? nullptr : &flat.guards;
    flat.term = node->is_constraint()           ? truth_of(*node)
                : node->kind == Node::Kind::sum ? sum_term(*node, own)
                                                : function_term(*node, own);
    if (flat.guards.size() > 1) flat.guards = {conjunction(flat.guards)};
    known = state_.flattened.emplace(newly_flattened_.emplace_back(node), std::move(flat)).first;
  }
  for (Term guard : known->second.guards) {
    if (guards == nullptr) {
      post(model::Clause{{guard}});
    } else {
      guards->push_back(guard);
    }
  }
  return known->second.term;
}

Term Flattener::sum_term(const Node& sum, Guards guards) {
  model::Linear form = linear_form(sum, guards);
  if (form.terms.empty()) return -Term::constant(form.constant);
  if (form.terms.size() == 1 && magnitude(Wide{form.coefficients[0]}) == 1) {
    return (form.coefficients[0] > 0 ? form.terms[0] : -form.terms[0]) + -Wide{form.constant};
  }
  const Term total = introduce(result_bounds(problem_, form));
  form.coefficients.push_back(-1);
  form.terms.push_back(total);
  post(std::move(form));
  return total;
}

Term Flattener::function_term(const Node& function, Guards guards) {
  model::Constraint constraint = instantiate(function, guards);
  if (guards != nullptr) make_total(constraint, *guards);
  const Term result = introduce(result_bounds(problem_, constraint));
  Term* last = nullptr;
  model::for_each_term(constraint, [&last](Term& each) { last = &each; });
  *last = result;
  post(std::move(constraint));
  return result;
}

Term Flattener::truth_of(const Node& constraint) {
  Terms conditions;
  switch (constraint.kind) {
    case Node::Kind::negation:
      return !term(constraint.operands[0]);
    case Node::Kind::all_of:
      return conjunction(literals_of(constraint));
    case Node::Kind::any_of:
      return reify(model::Clause{literals_of(constraint)});
    case Node::Kind::comparison:
      conditions.push_back(reify(comparison_form(constraint, &conditions)));
      break;
    default: {
      const model::Constraint global = instantiate(constraint, &conditions);
      const auto* member = std::get_if<model::Member>(&global);
      conditions.push_back(member ? reify(*member) : term(decomposition_of(constraint).node()));
    }
  }
  return conjunction(std::move(conditions));
}

model::Linear Flattener::linear_form(const Node& sum, Guards guards, model::Linear form) {
  Wide constant = -Wide{form.constant};
  for (const Link& link : chain_of(sum)) {
    const Term part = term(link.node, guards);
    if (part.is_constant()) {
      constant = add_product(constant, link.weight, part.offset);
    } else if (link.weight != 0) {
      form.coefficients.push_back(link.weight);
      form.terms.push_back(part);
    }
  }
  form.constant = checked(add_product(0, -1, constant));
  return form;
}

model::Linear Flattener::comparison_form(const Node& comparison, Guards guards) {
  const auto& shape = std::get<model::Linear>(*comparison.shape);
  return linear_form(*comparison.operands[0], guards,
                     {{}, {}, shape.relation, shape.constant, {}, shape.level});
}

model::Constraint Flattener::instantiate(const Node& node, Guards guards) {
  Terms operands;
  operands.reserve(node.operands.size() + 1);
  for (const NodePtr& operand : node.operands) operands.push_back(term(operand, guards));
  operands.push_back(Term::constant(0));
  model::Constraint constraint = *node.shape;
  model::for_each_term(constraint, [&operands](Term& each) {
    if (!each.is_constant()) each = operands[each.var] + each.offset;
  });
  return constraint;
}

Terms Flattener::literals_of(const Node& chain) {
  Terms literals;
  for (const Link& link : chain_of(chain)) literals.push_back(term(link.node));
  return literals;
}

void Flattener::make_total(model::Constraint& function, Terms& guards) {
  const auto swap_unless = [&](Term guard, Term& operand, Value harmless) {
    model::Element choice{guard, {Term::constant(harmless), operand}, {}};
    operand = choice.result = introduce(result_bounds(problem_, choice));
    post(std::move(choice));
    guards.push_back(guard);
  };
  const auto may_be_zero = [this](Term x) { return bounds_of(problem_, x).contains(0); };
  const auto is_zero = [this](Term x) { return reify(model::Member{x, {0}}); };

  if (auto* lookup = std::get_if<model::Element>(&function)) {
    const Interval places{0, std::ssize(lookup->array) - 1};
    if (places.contains(bounds_of(problem_, lookup->index))) return;
    swap_unless(reify(model::Member{lookup->index, places}), lookup->index, 0);
  } else if (auto* c = std::get_if<model::Arithmetic>(&function)) {
    using enum model::Operator;
    if ((c->op == divide || c->op == modulo) && may_be_zero(c->right)) {
      swap_unless(!is_zero(c->right), c->right, 1);
    } else if (c->op == power && may_be_zero(c->left) && bounds_of(problem_, c->right).lo < 0) {
      const Term negative = reify(model::Member{c->right, Interval{kMinValue, -1}});
      swap_unless(!conjunction({is_zero(c->left), negative}), c->left, 1);
    }
  }
}

Term Flattener::introduce(Interval values) { return problem_.add_variable(values, true); }

template <class Reifiable>
Term Flattener::reify(Reifiable constraint) {
  const Term truth = introduce({0, 1});
  constraint.condition = {truth, true};
  post(std::move(constraint));
  return truth;
}

Term Flattener::conjunction(Terms literals) {
  if (literals.size() == 1) return literals.front();
  for (Term& literal : literals) literal = !literal;
  return !reify(model::Clause{std::move(literals)});
}

void Flattener::post(model::Constraint constraint) {
  problem_.constraints.push_back(std::move(constraint));
}

}  // namespace alldiff::api
