#include "alldiff/model.hpp"

#include "alldiff/api/flattener.hpp"
#include "alldiff/api/validate.hpp"
#include "alldiff/model/check.hpp"
#include "alldiff/search/solve.hpp"

namespace alldiff {
namespace {

model::Terms terms_for(api::State& state, const Exprs& expressions) {
  api::Flattener flattener(state);
  model::Terms terms;
  for (const Expr& expression : expressions) terms.push_back(flattener.term(expression.node()));
  flattener.commit();
  return terms;
}

void check_options(const Options& options) {
  if (options.time_limit && !(*options.time_limit >= 0)) {
    throw Error("the time limit must be a number of seconds, and not negative");
  }
}

const Solution& solution_in(const Result& result) {
  if (result.solution) return *result.solution;
  throw Error(result.complete() ? "the model has no solution" : "no solution was found");
}

}  // namespace

Model::Model() : Model(api::State()) {}
Model::Model(api::State state) : state_(std::make_shared<api::State>(std::move(state))) {}

api::State& Model::own_state() {
  if (state_.use_count() > 1) state_ = std::make_shared<api::State>(*state_);
  return *state_;
}

Var Model::var(Domain domain, std::string name) {
  api::State& state = own_state();
  const model::Term term = state.problem.add_variable(std::move(domain));
  if (state.problem.shown) state.problem.shown->push_back(term);
  return Var(state.name_variable(term.var, std::move(name)));
}

Var Model::var(Value lo, Value hi, std::string name) {
  return var(Domain::interval(lo, hi), std::move(name));
}

Var Model::bool_var(std::string name) { return var(0, 1, std::move(name)); }

std::vector<Var> Model::vars(std::size_t count, const Domain& domain) {
  if (count >= model::Term::kNoVar - state_->problem.variables.size()) {
    throw Error("a model holds fewer than 2^32 variables");
  }
  std::vector<Var> made;
  made.reserve(count);
  while (made.size() < count) made.push_back(var(domain));
  return made;
}

std::vector<Var> Model::vars(std::size_t count, Value lo, Value hi) {
  return vars(count, Domain::interval(lo, hi));
}

std::vector<Var> Model::variables() const {
  std::vector<Var> all;
  for (const api::NodePtr& node : state_->variables) {
    if (node) all.push_back(Var(node));
  }
  return all;
}

Domain Model::domain(const Var& variable) const {
  return state_->problem.variables[state_->index_of(*variable.node())].domain;
}

void Model::add(const Expr& constraint) {
  api::Flattener flattener(own_state());
  flattener.require(Constraint(constraint).node());
  flattener.commit();
}

void Model::minimize(const Expr& objective) {
  const model::Term term = terms_for(own_state(), {objective}).front();
  state_->problem.objective = {term, false};
}

void Model::maximize(const Expr& objective) {
  minimize(objective);
  state_->problem.objective->maximize = true;
}

void Model::clear_objective() { own_state().problem.objective.reset(); }

std::optional<Goal> Model::goal() const {
  if (!state_->problem.objective) return std::nullopt;
  return state_->problem.objective->maximize ? Goal::maximize : Goal::minimize;
}

void Model::branch(const Exprs& terms, VariableOrder variable_order, ValueOrder value_order) {
  api::State& state = own_state();
  state.problem.search.push_back({terms_for(state, terms), variable_order, value_order});
}

void Model::restart(RestartSequence sequence, std::uint64_t scale, double base) {
  const model::Restarts restarts{static_cast<model::Restarts::Kind>(sequence), scale, base};
  api::validate(restarts);
  own_state().problem.restarts = restarts;
}

void Model::hint(const Expr& term, Value value) {
  api::State& state = own_state();
  state.problem.hints.push_back({terms_for(state, {term}).front(), value});
}

Result Model::run(const Options& options, const SolutionVisitor& visit, bool all_solutions) const {
  check_options(options);
  // The solver reads the solution's copy of the model, so that a callback may change this one.
  Solution latest(*this);
  search::Request request{.all_solutions = all_solutions};
  request.on_solution = [&](std::span<const Value> values) {
    latest.values_.assign(values.begin(), values.end());
    return !visit || visit(latest);
  };
  Result result{search::solve(latest.model_.state().problem, options, request), {}};
  if (result.solutions > 0) result.solution = std::move(latest);
  return result;
}

Result Model::solve(const Options& options, const SolutionVisitor& visit) const {
  return run(options, visit, false);
}

Result Model::for_each_solution(const SolutionVisitor& visit, const Options& options) const {
  return run(options, visit, true);
}

std::uint64_t Model::count(const Options& options) const {
  const Result result = for_each_solution({}, options);
  if (result.complete()) return result.solutions;
  throw Error("the count is incomplete at " + std::to_string(result.solutions) + ": " +
              (result.warning.empty() ? "the search was stopped" : result.warning));
}

std::vector<Subproblem> Model::split(std::size_t pieces, const Options& options) const {
  check_options(options);
  return search::split(state_->problem, options, pieces);
}

std::string Model::serialize() const { return api::write_archive(*state_); }
Model Model::deserialize(std::string_view bytes) { return Model(api::read_archive(bytes)); }

Solution::Solution(const Model& model, std::vector<Value> values)
    : model_(model), values_(std::move(values)) {
  const model::Problem& problem = model.state().problem;
  const std::string fault = values_.size() == problem.variables.size()
                                ? model::find_violation(problem, values_)
                                : "there must be " + std::to_string(problem.variables.size());
  if (!fault.empty()) throw Error("the values are not a solution: " + fault);
}

Value Solution::operator[](const Expr& expression) const {
  return api::evaluate(model_.state(), values_, *expression.node());
}

std::vector<Value> Solution::operator[](const Exprs& expressions) const {
  std::vector<Value> values;
  values.reserve(expressions.size());
  for (const Expr& expression : expressions) values.push_back((*this)[expression]);
  return values;
}

Value Result::operator[](const Expr& expression) const { return solution_in(*this)[expression]; }

std::vector<Value> Result::operator[](const Exprs& expressions) const {
  return solution_in(*this)[expressions];
}

}  // namespace alldiff
