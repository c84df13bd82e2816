#include "alldiff/api/validate.hpp"

#include <algorithm>
#include <cmath>

#include "alldiff/model/fields.hpp"

namespace alldiff::api {
namespace {

template <class First, class... Rest>
const char* same_length(const First& first, const Rest&... rest) {
  return ((first.size() == rest.size()) && ...) ? nullptr : "the lists differ in length";
}

const char* either(const char* fault, const char* other) { return fault ? fault : other; }

struct FormChecker {
  const std::function<bool(model::Term)>& is_boolean;

  [[nodiscard]] const char* booleans(const model::Terms& terms) const {
    return std::all_of(terms.begin(), terms.end(), is_boolean)
               ? nullptr
               : "a Boolean must be a constraint or a variable within 0..1";
  }

  const char* operator()(const model::Linear& c) const {
    return either(same_length(c.terms, c.coefficients), booleans({c.condition.literal}));
  }
  const char* operator()(const model::Clause& c) const {
    return either(booleans(c.literals), booleans({c.condition.literal}));
  }
  const char* operator()(const model::Parity& c) const { return booleans(c.literals); }
  const char* operator()(const model::Member& c) const { return booleans({c.condition.literal}); }
  const char* operator()(const model::Maximum& c) const {
    return c.terms.empty() ? "the list is empty" : nullptr;
  }
  const char* operator()(const model::Table& c) const {
    if (c.terms.empty()) return "the list is empty";
    return c.tuples.size() % c.terms.size() != 0 ? "the last tuple is incomplete" : nullptr;
  }
  const char* operator()(const model::Regular& c) const {
    return c.transitions.size() % 3 != 0 ? "the last transition is incomplete" : nullptr;
  }
  const char* operator()(const model::Cumulative& c) const {
    return same_length(c.starts, c.durations, c.demands);
  }
  const char* operator()(const model::Disjunctive& c) const {
    return same_length(c.starts, c.durations);
  }
  const char* operator()(const model::DynamicAllDifferent& c) const {
    return either(same_length(c.terms, c.present), booleans(c.present));
  }
  const char* operator()(const model::Cardinality& c) const {
    return same_length(c.values, c.limits);
  }

  const char* operator()(const model::WeightedAllDifferent& c) const {
    Wide cost_sum = 0;
    for (const std::vector<Choice>& row : c.choices) {
      Wide dearest = 0;
      for (std::size_t k = 0; k < row.size(); ++k) {
        if (k > 0 && row[k - 1].value >= row[k].value) return "a term lists a value twice";
        dearest = std::max(dearest, magnitude(Wide{row[k].cost}));
      }
      cost_sum += dearest;
    }
    if (cost_sum > kMaxCostSum) return "the largest costs of the terms add up to more than 2^55";
    return same_length(c.terms, c.choices);
  }

  /// Any fields will do for these.
  const char* operator()(
      const model::OneOf<model::Arithmetic, model::Element, model::Lex, model::Count,
                         model::AllDifferent, model::SymmetricAllDifferent, model::Inverse,
                         model::Circuit> auto& /*unused*/) const {
    return nullptr;
  }
};

}  // namespace

const char* find_malformation(const model::Constraint& constraint,
                              const std::function<bool(model::Term)>& is_boolean) {
  return std::visit(FormChecker{is_boolean}, constraint);
}

void validate(const model::Restarts& restarts) {
  if (restarts.scale < 1 || !std::isfinite(restarts.base) || restarts.base < 1) {
    throw Error("the scale and the base of restarts must be at least 1");
  }
}

void validate(const model::Problem& problem) {
  model::for_each_term(problem, [&](model::Term term) {
    if (term.is_constant() ? term.negated : term.var >= problem.variables.size()) {
      throw Error("a term names a variable that does not exist");
    }
  });
  const std::function is_boolean = [&](model::Term term) {
    const Interval values =
        term.is_constant() ? Interval{0, 0} : problem.variables[term.var].domain.hull();
    const auto is_bit = [&](Value v) { return term.at(v) == 0 || term.at(v) == 1; };
    return values.empty() || (is_bit(values.lo) && is_bit(values.hi));
  };
  for (std::size_t i = 0; i < problem.constraints.size(); ++i) {
    if (const char* fault = find_malformation(problem.constraints[i], is_boolean)) {
      throw Error("constraint " + std::to_string(i + 1) + ": " + fault);
    }
  }
  if (problem.restarts) validate(*problem.restarts);
}

}  // namespace alldiff::api
