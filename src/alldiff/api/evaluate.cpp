// The value of an expression in a solution.

#include <algorithm>

#include "alldiff/api/state.hpp"
#include "alldiff/model/check.hpp"

namespace alldiff::api {
namespace {

/// Nothing for a division by zero or a lookup outside its array.
using Partial = std::optional<Wide>;

Partial power(Wide base, Wide exponent) {
  if (base == 0) return exponent < 0 ? Partial() : Partial(exponent == 0 ? 1 : 0);
  if (magnitude(base) == 1) return exponent % 2 == 0 ? 1 : base;
  Wide result = exponent < 0 ? 0 : 1;
  for (; exponent > 0; --exponent) result = checked(result * base);
  return result;
}

Partial calculate(model::Operator op, Wide a, Wide b) {
  switch (op) {
    case model::Operator::times:
      return a * b;
    case model::Operator::divide:
      return b == 0 ? Partial() : a / b;
    case model::Operator::modulo:
      return b == 0 ? Partial() : a % b;
    case model::Operator::power:
      return power(a, b);
    default:
      return magnitude(a);
  }
}

Partial apply_function(const model::Constraint& shape, const std::vector<Value>& operands) {
  if (const auto* c = std::get_if<model::Arithmetic>(&shape)) {
    return calculate(c->op, operands[0], operands[1]);
  }
  if (const auto* c = std::get_if<model::Count>(&shape)) {
    return std::count(operands.begin(), operands.end(), c->value);
  }
  if (const auto* c = std::get_if<model::Element>(&shape)) {
    const Wide index = c->index.in(operands);
    return index < 0 || index >= c->array.size() ? Partial() : c->array[index].in(operands);
  }
  return *std::max_element(operands.begin(), operands.end());
}

class Evaluator {
 public:
  Evaluator(const State& state, std::span<const Value> solution)
      : state_(state), solution_(solution) {}

  Partial value(const Node& node) {
    if (node.kind == Node::Kind::constant) return node.value;
    if (node.kind == Node::Kind::variable) return solution_[state_.index_of(node)];
    if (const auto known = known_.find(&node); known != known_.end()) return known->second;
    const Partial result = compute(node);
    return known_[&node] = node.is_constraint() ? result.value_or(0) : result;
  }

 private:
  Partial compute(const Node& node) {
    using enum Node::Kind;
    if (node.kind == negation) return 1 - *value(*node.operands[0]);
    if (node.kind == all_of || node.kind == any_of) {
      const std::vector<Link> links = chain_of(node);
      const auto met = std::count_if(links.begin(), links.end(),
                                     [this](const Link& link) { return value(*link.node) == 1; });
      return node.kind == all_of ? met == std::ssize(links) : met > 0;
    }
    if (node.kind == sum) return total(node);
    std::vector<Value> operands;
    for (const NodePtr& operand : node.operands) {
      const Partial v = value(*operand);
      if (!v) return v;
      // A comparison needs only the sign of its difference.
      operands.push_back(node.kind == comparison ? saturate(*v) : checked(*v));
    }
    return node.kind == function ? apply_function(*node.shape, operands)
                                 : Partial(model::holds(*node.shape, operands));
  }

  Partial total(const Node& node) {
    Wide so_far = 0;
    for (const Link& link : chain_of(node)) {
      const Partial v = value(*link.node);
      if (!v) return v;
      so_far = add_product(so_far, link.weight, *v);
    }
    return so_far;
  }

  const State& state_;
  std::span<const Value> solution_;
  std::unordered_map<const Node*, Partial> known_;
};

}  // namespace

Value evaluate(const State& state, std::span<const Value> solution, const Node& node) {
  if (const Partial value = Evaluator(state, solution).value(node)) return checked(*value);
  throw Error("the expression has no value: it divides by zero or looks outside an array");
}

}  // namespace alldiff::api
