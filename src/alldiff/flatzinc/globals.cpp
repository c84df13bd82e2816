// The predicates that mznlib/ declares. Where index sets matter, the first index is an argument.

#include "alldiff/flatzinc/call.hpp"

namespace alldiff::flatzinc {
namespace {

using model::Term;
using model::Terms;

Terms counted_from_zero(const Call& c, std::size_t array, std::size_t first_index) {
  return c.terms(array, [&](Term x) { return x + -Wide{c.number(first_index)}; });
}

void all_different(const Call& c) { c.add(model::AllDifferent{c.terms(0), c.level}); }

void cardinality(const Call& c) {
  c.require_same_length(1, 2);
  c.require_same_length(1, 3);
  model::Cardinality constraint{c.terms(0), c.numbers(1), {}};
  for (std::size_t k = 0; k < constraint.values.size(); ++k) {
    constraint.limits.push_back({c.arguments[2].terms[k].offset, c.arguments[3].terms[k].offset});
  }
  c.add(std::move(constraint));
}

/// Arguments: terms, their costs row by row, the value of the first column, the bound.
void weighted(const Call& c) {
  model::WeightedAllDifferent constraint{c.terms(0), {}, c.term(3), c.level == Level::domain};
  const std::vector<Value> costs = c.numbers(1);
  const std::size_t rows = constraint.terms.size();
  if (rows > 0 && costs.size() % rows != 0)
    throw Error("the costs do not form one row for each variable");
  for (std::size_t i = 0; i < rows; ++i) {
    auto& choices = constraint.choices.emplace_back();
    for (std::size_t k = 0, width = costs.size() / rows; k < width; ++k) {
      choices.push_back({checked(Wide{c.number(2)} + k), costs[i * width + k]});
    }
  }
  c.add(std::move(constraint));
}

void table(const Call& c) {
  const std::size_t arity = c.arguments[0].terms.size();
  if (arity == 0) throw Error("there are no variables");
  if (c.arguments[1].terms.size() % arity != 0) throw Error("the last tuple is incomplete");
  c.add(model::Table{c.terms(0), c.numbers(1)});
}

/// Arguments: the word, the symbols, the next states (0 for none) row by row, start, accepting.
void regular(const Call& c) {
  const std::vector<Value> next = c.numbers(2);
  const Wide count = c.set(1).size();
  if (count == 0 ? !next.empty() : next.size() % count != 0) {
    throw Error("the transitions do not form one row for each state");
  }
  model::Regular constraint{c.terms(0), {}, c.number(3), c.set(4)};
  const std::vector<Value> symbols = next.empty() ? next : c.set(1).values();
  for (std::size_t k = 0; k < next.size(); ++k) {
    if (next[k] == 0) continue;
    constraint.transitions.insert(
        constraint.transitions.end(),
        {static_cast<Value>(k / symbols.size() + 1), symbols[k % symbols.size()], next[k]});
  }
  c.add(std::move(constraint));
}

void lex(const Call& c) { c.add(model::Lex{c.terms(0), c.terms(1), c.number(2) != 0}); }

constexpr Predicate kGlobals[] = {
    {"fzn_all_different_int", "a", all_different},
    {"all_different_int", "a", all_different},
    {"alldiff_except", "aS",
     [](const Call& c) {
       c.add(model::AllDifferent{c.terms(0), c.level, c.set(1)});
     }},
    {"alldiff_dynamic", "al",
     [](const Call& c) {
       c.require_same_length(0, 1);
       c.add(model::DynamicAllDifferent{c.terms(0), c.terms(1)});
     }},
    {"alldiff_weighted", "aAIi", weighted},
    {"alldiff_symmetric", "aIB",
     [](const Call& c) {
       c.add(model::SymmetricAllDifferent{counted_from_zero(c, 0, 1), c.number(2) != 0});
     }},
    {"alldiff_cardinality", "aAAA", cardinality},
    {"alldiff_inverse", "aIaI",
     [](const Call& c) {
       c.add(model::Inverse{counted_from_zero(c, 0, 3), counted_from_zero(c, 2, 1)});
     }},
    {"alldiff_circuit", "aIB",
     [](const Call& c) {
       c.add(model::Circuit{counted_from_zero(c, 0, 1), c.number(2) != 0});
     }},
    {"alldiff_count", "aIi",
     [](const Call& c) {
       c.add(model::Count{c.terms(0), c.number(1), c.term(2)});
     }},
    {"alldiff_table_int", "aA", table},
    {"alldiff_table_bool", "lL", table},
    {"alldiff_regular", "aSAIS", regular},
    {"alldiff_lex_int", "aaB", lex},
    {"alldiff_lex_bool", "llB", lex},
    {"alldiff_cumulative", "aaai",
     [](const Call& c) {
       c.require_same_length(0, 1);
       c.require_same_length(0, 2);
       c.add(model::Cumulative{c.terms(0), c.terms(1), c.terms(2), c.term(3)});
     }},
    {"alldiff_disjunctive", "aaB",
     [](const Call& c) {
       c.require_same_length(0, 1);
       c.add(model::Disjunctive{c.terms(0), c.terms(1), c.number(2) != 0});
     }},
};

}  // namespace

std::span<const Predicate> global_predicates() { return kGlobals; }

}  // namespace alldiff::flatzinc
