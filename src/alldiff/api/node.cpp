#include "alldiff/api/node.hpp"

#include <algorithm>
#include <queue>
#include <unordered_map>

#include "alldiff/api/validate.hpp"

namespace alldiff::api {
namespace {

bool chains(Node::Kind kind) {
  return kind == Node::Kind::sum || kind == Node::Kind::all_of || kind == Node::Kind::any_of;
}

std::shared_ptr<Node> node_over(Node::Kind kind, const Exprs& operands) {
  auto node = std::make_shared<Node>();
  node->kind = kind;
  node->boolean = node->is_constraint();
  node->operands.reserve(operands.size());
  for (const Expr& expression : operands) {
    const Node& operand = *node->operands.emplace_back(expression.node());
    const bool same_chain = chains(kind) && operand.kind == kind;
    node->height = std::max(node->height, operand.height + 1);
    node->nesting = std::max(node->nesting, operand.nesting + (same_chain ? 0 : 1));
  }
  if (node->nesting > kDeepestExpression) {
    throw Error("an expression is nested more than " + std::to_string(kDeepestExpression) +
                " deep; give a part of it a variable");
  }
  return node;
}

}  // namespace

/// A sum of a million terms is a chain of a million nodes, too long to free by recursion.
Node::~Node() {
  while (!operands.empty()) {
    const NodePtr last = std::move(operands.back());
    operands.pop_back();
    if (last.use_count() > 1) continue;
    std::move(last->operands.begin(), last->operands.end(), std::back_inserter(operands));
    last->operands.clear();
  }
}

Expr make_node(Node::Kind kind, const Exprs& operands, std::vector<Value> weights) {
  const std::shared_ptr<Node> node = node_over(kind, operands);
  node->weights = std::move(weights);
  return Expr(node);
}

model::Term Operands::operator()(const Expr& one) {
  list_.push_back(one);
  return model::Term::of(list_.size() - 1);
}

model::Terms Operands::operator()(const Exprs& list, Value first) {
  model::Terms terms;
  terms.reserve(list.size());
  for (const Expr& one : list) terms.push_back((*this)(one) + -Wide{first});
  return terms;
}

Expr Operands::node(Node::Kind kind, const char* name, model::Constraint shape) const {
  const auto is_boolean = [this](model::Term term) {
    return term.is_constant() || list_[term.var].node()->boolean;
  };
  if (const char* fault = find_malformation(shape, is_boolean)) {
    throw Error(std::string(name) + ": " + fault);
  }
  const std::shared_ptr<Node> node = node_over(kind, list_);
  node->name = name;
  node->shape = std::make_unique<const model::Constraint>(std::move(shape));
  return Expr(node);
}

/// Opens the highest node first, so that its weight is complete by then.
std::vector<Link> chain_of(const Node& node) {
  std::vector<Link> links;
  std::unordered_map<const Node*, std::size_t> places;
  std::priority_queue<std::pair<std::uint32_t, std::size_t>> unopened;
  const auto open = [&](const Node& parent, Value weight) {
    for (std::size_t k = 0; k < parent.operands.size(); ++k) {
      const NodePtr& operand = parent.operands[k];
      const auto [place, fresh] = places.try_emplace(operand.get(), links.size());
      if (fresh) {
        if (operand->kind == node.kind) unopened.emplace(operand->height, links.size());
        links.push_back({operand, 0});
      }
      if (node.kind != Node::Kind::sum) continue;
      Value& total = links[place->second].weight;
      total = checked(add_product(total, weight, parent.weights[k]));
    }
  };
  open(node, 1);
  while (!unopened.empty()) {
    const Link link = links[unopened.top().second];
    unopened.pop();
    open(*link.node, link.weight);
  }
  std::erase_if(links, [&](const Link& link) { return link.node->kind == node.kind; });
  return links;
}

Wide add_product(Wide sum, Value weight, Wide value) {
  if (__builtin_mul_overflow(value, weight, &value) || __builtin_add_overflow(sum, value, &sum)) {
    throw Error("integer overflow: a sum does not fit in 128 bits");
  }
  return sum;
}

}  // namespace alldiff::api
