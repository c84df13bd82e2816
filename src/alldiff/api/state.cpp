#include "alldiff/api/state.hpp"

namespace alldiff::api {

State::State(model::Problem whole, std::vector<std::string> names) : problem(std::move(whole)) {
  names.resize(problem.variables.size());
  for (model::VarId var = 0; var < names.size(); ++var) {
    if (!problem.variables[var].introduced) name_variable(var, std::move(names[var]));
  }
}

const NodePtr& State::name_variable(model::VarId var, std::string name) {
  const Domain& domain = problem.variables[var].domain;
  auto node = std::make_shared<Node>();
  node->kind = Node::Kind::variable;
  node->boolean = domain.empty() || Interval{0, 1}.contains(domain.hull());
  node->value = var;
  node->name = std::move(name);
  variables.resize(var);
  return variables.emplace_back(std::move(node));
}

model::VarId State::index_of(const Node& variable) const {
  const auto var = static_cast<model::VarId>(variable.value);
  if (var < variables.size() && variables[var].get() == &variable) return var;
  throw Error((variable.name.empty() ? "a variable" : "the variable '" + variable.name + "'") +
              " belongs to another model, or was made after this one was solved or copied");
}

}  // namespace alldiff::api
