#include "alldiff/flatzinc/floats.hpp"

#include <algorithm>
#include <utility>

#include "alldiff/flatzinc/document.hpp"

namespace alldiff::flatzinc {

using model::Term;

Term Floats::add_variable(std::string_view name, bool defined) {
  variables_.push_back({name, defined, std::string(is_compilers_name(name) ? "" : name)});
  return Term::of(static_cast<model::VarId>(variables_.size() - 1));
}

void Floats::suggest_name(Term variable, const std::string& name) {
  if (!variable.is_constant() && variables_[variable.var].model_name.empty())
    variables_[variable.var].model_name = name;
}

void Floats::restrict(Term term, std::vector<RealRange> ranges, std::string_view place) {
  if (ranges.size() == 1 && ranges[0].lo == ranges[0].hi) {
    add_comparison({1, -1}, {term, real_constant(ranges[0].lo)}, Comparison::equal, {}, place);
  } else {
    restrictions_.push_back({place, term, std::move(ranges)});
  }
}

void Floats::add_comparison(std::vector<double> weights, model::Terms terms, Comparison comparison,
                            model::Condition condition, std::string_view place) {
  add_rule({place, std::move(terms), std::move(weights), comparison, condition});
}

void Floats::add_function(model::Terms arguments, Function function, Term result,
                          std::string_view place) {
  add_rule({.place = place,
            .terms = std::move(arguments),
            .function = std::move(function),
            .result = result});
}

void Floats::add_rule(Rule rule) {
  const std::size_t number = rules_.size();
  for (Term term : rule.terms) {
    if (term.is_constant()) continue;
    std::vector<std::size_t>& waiting = variables_[term.var].rules;
    if (!waiting.empty() && waiting.back() == number) continue;
    waiting.push_back(number);
    ++rule.unknown;
  }
  if (rule.is_ready()) ready_.push_back(number);
  rules_.push_back(std::move(rule));
}

template <class Action>
void Floats::blaming(std::string_view place, Action action) {
  stop_.check();
  try {
    action();
  } catch (const Error& error) {
    lexer_.fail(place, quoted(place) + ": " + error.what());
  }
}

void Floats::resolve() {
  for (; !ready_.empty(); ready_.pop_front()) {
    Rule& rule = rules_[ready_.front()];
    if (!rule.applied) blaming(rule.place, [&] { apply(rule); });
  }
  refuse_free_variables();
  for (const Restriction& restriction : restrictions_)
    blaming(restriction.place, [&] { apply(restriction); });
}

void Floats::apply(Rule& rule) {
  RealSum sum;
  Term unknown;
  Real weight;
  const auto add = [&](Term term, Real own) {
    if (is_known(term)) return sum.add(value_of(term), own);
    unknown = term;
    weight = weight + own;
  };
  if (rule.function) {
    std::vector<RealSum> arguments;
    for (Term term : rule.terms) arguments.push_back(value_of(term));
    sum = rule.function(encoder_, arguments);
    add(rule.result, {-1});
  }
  for (std::size_t i = 0; i < rule.weights.size(); ++i)
    add(rule.terms[i], Real::of(rule.weights[i]));
  // An unknown that cancels out leaves the equation to wait for its value.
  rule.applied = unknown.is_constant() || !weight.may_be_zero();
  if (unknown.is_constant()) {
    sum.merge();
    encoder_.compare(sum, rule.comparison, rule.condition);
  } else if (rule.applied) {
    define(unknown, sum.times(magnitude(weight.value) == 1 ? -weight : -weight.reciprocal()));
  }
}

void Floats::apply(const Restriction& restriction) {
  const RealSum value = value_of(restriction.term), opposite = value.times({-1});
  const std::vector<RealRange>& ranges = restriction.ranges;
  if (ranges.empty()) return encoder_.compare({}, Comparison::less);
  encoder_.limit(opposite, -ranges.front().lo);
  encoder_.limit(value, ranges.back().hi);
  for (std::size_t k = 1; k < ranges.size(); ++k) {
    const Term is_below_gap = problem_.add_variable(Interval{0, 1}, true);
    encoder_.compare({value.constant + -Real::of(ranges[k - 1].hi), value.parts},
                     Comparison::at_most, {is_below_gap, true});
    encoder_.compare({opposite.constant + Real::of(ranges[k].lo), opposite.parts},
                     Comparison::at_most, {!is_below_gap});
  }
}

void Floats::define(Term variable, RealSum value) {
  variables_[variable.var].value = std::move(value);
  for (const std::size_t number : variables_[variable.var].rules) {
    --rules_[number].unknown;
    if (rules_[number].is_ready()) ready_.push_back(number);
  }
}

bool Floats::is_known(Term term) const {
  return term.is_constant() || variables_[term.var].value.has_value();
}

RealSum Floats::value_of(Term term) const {
  return term.is_constant() ? RealSum{Real::of(real_value(term))}
                            : variables_[term.var].value.value_or(RealSum{});
}

void Floats::refuse_free_variables() const {
  // Blame a cause before what is computed from it, and then one that the model names.
  const auto innocence = [](const Variable& x) {
    return std::tuple(x.value.has_value(), x.defined, x.model_name.empty());
  };
  const auto culprit = std::ranges::min_element(variables_, {}, innocence);
  if (culprit == variables_.end() || culprit->value) return;
  const bool unnamed = culprit->model_name.empty();
  lexer_.fail(culprit->place,
              "the float variable " + quoted(unnamed ? culprit->place : culprit->model_name) +
                  " is free: float variables are not supported, unless they are functions of "
                  "integer variables" +
                  std::string(unnamed ? kAskForPaths : ""));
}

ScaledTerm Floats::scaled(Term term, api::Room room, std::string_view place) {
  std::optional<ScaledTerm> of_constant;
  std::optional<ScaledTerm>& known = term.is_constant() ? of_constant : variables_[term.var].scaled;
  if (!known) blaming(place, [&] { known = encoder_.scaled(value_of(term), room); });
  return known.value_or(ScaledTerm{});
}

}  // namespace alldiff::flatzinc
