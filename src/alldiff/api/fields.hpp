#pragma once

/// The parts of a problem, field by field. The order is that of the stored format: a change here
/// needs a new version in archive.cpp, and a reader for the old one.

#include <concepts>
#include <tuple>
#include <type_traits>

#include "alldiff/model/problem.hpp"

namespace alldiff::api {

template <class T, class... Any>
concept OneOf = (std::same_as<std::remove_const_t<T>, Any> || ...);

template <class T>
concept List = OneOf<T, std::vector<typename T::value_type>>;

template <class T>
concept Optional = OneOf<T, std::optional<typename T::value_type>>;

auto fields(OneOf<Interval> auto& x) { return std::tie(x.lo, x.hi); }
auto fields(OneOf<Choice> auto& x) { return std::tie(x.value, x.cost); }
auto fields(OneOf<model::Term> auto& x) { return std::tie(x.var, x.negated, x.offset); }
auto fields(OneOf<model::Condition> auto& x) { return std::tie(x.literal, x.reified); }
auto fields(OneOf<model::Variable> auto& x) { return std::tie(x.domain, x.introduced); }
auto fields(OneOf<model::Objective> auto& x) { return std::tie(x.term, x.maximize); }
auto fields(OneOf<model::Restarts> auto& x) { return std::tie(x.kind, x.scale, x.base); }
auto fields(OneOf<model::Hint> auto& x) { return std::tie(x.term, x.value); }
auto fields(OneOf<model::SearchPhase> auto& x) {
  return std::tie(x.terms, x.variable_order, x.value_order);
}
auto fields(OneOf<model::Problem> auto& x) {
  return std::tie(x.variables, x.constraints, x.objective, x.shown, x.search, x.restarts, x.hints);
}

auto fields(OneOf<model::Linear> auto& c) {
  return std::tie(c.coefficients, c.terms, c.relation, c.constant, c.condition, c.level);
}
auto fields(OneOf<model::Clause> auto& c) { return std::tie(c.literals, c.condition); }
auto fields(OneOf<model::Parity> auto& c) { return std::tie(c.literals); }
auto fields(OneOf<model::Member> auto& c) { return std::tie(c.term, c.values, c.condition); }
auto fields(OneOf<model::Arithmetic> auto& c) { return std::tie(c.op, c.left, c.right, c.result); }
auto fields(OneOf<model::Maximum> auto& c) { return std::tie(c.terms, c.result); }
auto fields(OneOf<model::Element> auto& c) { return std::tie(c.index, c.array, c.result); }
auto fields(OneOf<model::Table> auto& c) { return std::tie(c.terms, c.tuples); }
auto fields(OneOf<model::Regular> auto& c) {
  return std::tie(c.terms, c.transitions, c.start, c.accepting);
}
auto fields(OneOf<model::Lex> auto& c) { return std::tie(c.left, c.right, c.strict); }
auto fields(OneOf<model::Cumulative> auto& c) {
  return std::tie(c.starts, c.durations, c.demands, c.capacity);
}
auto fields(OneOf<model::Disjunctive> auto& c) { return std::tie(c.starts, c.durations, c.strict); }
auto fields(OneOf<model::Count> auto& c) { return std::tie(c.terms, c.value, c.total); }
auto fields(OneOf<model::AllDifferent> auto& c) { return std::tie(c.terms, c.level, c.except); }
auto fields(OneOf<model::DynamicAllDifferent> auto& c) { return std::tie(c.terms, c.present); }
auto fields(OneOf<model::WeightedAllDifferent> auto& c) {
  return std::tie(c.terms, c.choices, c.bound, c.exact);
}
auto fields(OneOf<model::SymmetricAllDifferent> auto& c) { return std::tie(c.terms, c.self_pairs); }
auto fields(OneOf<model::Cardinality> auto& c) { return std::tie(c.terms, c.values, c.limits); }
auto fields(OneOf<model::Inverse> auto& c) { return std::tie(c.forward, c.backward); }
auto fields(OneOf<model::Circuit> auto& c) { return std::tie(c.successors, c.partial); }

template <class T>
concept Record = requires(T& x) {
  fields(x);
};

template <Record T, class Visit>
void for_each_field(T& record, const Visit& visit) {
  std::apply([&](auto&... field) { (visit(field), ...); }, fields(record));
}

/// Calls `visit` on every term in any part of a problem.
template <class T, class Visit>
void for_each_term(T& part, const Visit& visit) {
  if constexpr (OneOf<T, model::Term>) {
    visit(part);
  } else if constexpr (OneOf<T, model::Constraint>) {
    std::visit([&](auto& constraint) { for_each_term(constraint, visit); }, part);
  } else if constexpr (List<T>) {
    for (auto& item : part) for_each_term(item, visit);
  } else if constexpr (Optional<T>) {
    if (part) for_each_term(*part, visit);
  } else if constexpr (Record<T>) {
    for_each_field(part, [&](auto& field) { for_each_term(field, visit); });
  }
}

}  // namespace alldiff::api
