#pragma once

/// The parts of a problem, field by field. The order is that of the stored format: a change here
/// needs a new version in api/archive.cpp, and a reader for the old one.

#include <concepts>
#include <tuple>
#include <type_traits>

#include "alldiff/model/problem.hpp"

namespace alldiff::model {

template <class T, class... Any>
concept OneOf = (std::same_as<std::remove_const_t<T>, Any> || ...);

template <class T>
concept List = OneOf<T, std::vector<typename T::value_type>>;

template <class T>
concept Optional = OneOf<T, std::optional<typename T::value_type>>;

auto fields(OneOf<Interval> auto& x) { return std::tie(x.lo, x.hi); }
auto fields(OneOf<Choice> auto& x) { return std::tie(x.value, x.cost); }
auto fields(OneOf<Term> auto& x) { return std::tie(x.var, x.negated, x.offset); }
auto fields(OneOf<Condition> auto& x) { return std::tie(x.literal, x.reified); }
auto fields(OneOf<Variable> auto& x) { return std::tie(x.domain, x.introduced); }
auto fields(OneOf<Objective> auto& x) { return std::tie(x.term, x.maximize); }
auto fields(OneOf<Restarts> auto& x) { return std::tie(x.kind, x.scale, x.base); }
auto fields(OneOf<Hint> auto& x) { return std::tie(x.term, x.value); }
auto fields(OneOf<SearchPhase> auto& x) {
  return std::tie(x.terms, x.variable_order, x.value_order);
}
auto fields(OneOf<Problem> auto& x) {
  return std::tie(x.variables, x.constraints, x.objective, x.shown, x.search, x.restarts, x.hints);
}

auto fields(OneOf<Linear> auto& c) {
  return std::tie(c.coefficients, c.terms, c.relation, c.constant, c.condition, c.level);
}
auto fields(OneOf<Clause> auto& c) { return std::tie(c.literals, c.condition); }
auto fields(OneOf<Parity> auto& c) { return std::tie(c.literals); }
auto fields(OneOf<Member> auto& c) { return std::tie(c.term, c.values, c.condition); }
auto fields(OneOf<Arithmetic> auto& c) { return std::tie(c.op, c.left, c.right, c.result); }
auto fields(OneOf<Maximum> auto& c) { return std::tie(c.terms, c.result); }
auto fields(OneOf<Element> auto& c) { return std::tie(c.index, c.array, c.result); }
auto fields(OneOf<Table> auto& c) { return std::tie(c.terms, c.tuples); }
auto fields(OneOf<Regular> auto& c) {
  return std::tie(c.terms, c.transitions, c.start, c.accepting);
}
auto fields(OneOf<Lex> auto& c) { return std::tie(c.left, c.right, c.strict); }
auto fields(OneOf<Cumulative> auto& c) {
  return std::tie(c.starts, c.durations, c.demands, c.capacity);
}
auto fields(OneOf<Disjunctive> auto& c) { return std::tie(c.starts, c.durations, c.strict); }
auto fields(OneOf<Count> auto& c) { return std::tie(c.terms, c.value, c.total); }
auto fields(OneOf<AllDifferent> auto& c) { return std::tie(c.terms, c.level, c.except); }
auto fields(OneOf<DynamicAllDifferent> auto& c) { return std::tie(c.terms, c.present); }
auto fields(OneOf<WeightedAllDifferent> auto& c) {
  return std::tie(c.terms, c.choices, c.bound, c.exact);
}
auto fields(OneOf<SymmetricAllDifferent> auto& c) { return std::tie(c.terms, c.self_pairs); }
auto fields(OneOf<Cardinality> auto& c) { return std::tie(c.terms, c.values, c.limits); }
auto fields(OneOf<Inverse> auto& c) { return std::tie(c.forward, c.backward); }
auto fields(OneOf<Circuit> auto& c) { return std::tie(c.successors, c.partial); }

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
  if constexpr (OneOf<T, Term>) {
    visit(part);
  } else if constexpr (OneOf<T, Constraint>) {
    std::visit([&](auto& constraint) { for_each_term(constraint, visit); }, part);
  } else if constexpr (List<T>) {
    for (auto& item : part) for_each_term(item, visit);
  } else if constexpr (Optional<T>) {
    if (part) for_each_term(*part, visit);
  } else if constexpr (Record<T>) {
    for_each_field(part, [&](auto& field) { for_each_term(field, visit); });
  }
}

}  // namespace alldiff::model
