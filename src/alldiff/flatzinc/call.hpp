#pragma once

#include <algorithm>
#include <optional>
#include <span>
#include <string_view>

#include "alldiff/flatzinc/floats.hpp"

namespace alldiff::flatzinc {

/// A constraint item whose arguments have the types that its predicate declares.
struct Call {
  model::Problem& problem;
  Floats& floats;
  std::string_view name;
  std::span<const Expression> arguments;
  model::Condition condition;
  std::optional<Level> level;

  [[nodiscard]] model::Term term(std::size_t i) const { return arguments[i].term; }
  [[nodiscard]] Value number(std::size_t i) const { return arguments[i].term.offset; }
  [[nodiscard]] model::Term real(std::size_t i) const { return arguments[i].real(); }
  [[nodiscard]] model::Terms reals(std::size_t i) const { return arguments[i].reals(); }
  [[nodiscard]] const Domain& set(std::size_t i) const { return *arguments[i].set; }
  [[nodiscard]] model::Terms terms(std::size_t i) const {
    return {arguments[i].terms.begin(), arguments[i].terms.end()};
  }
  [[nodiscard]] std::vector<Value> numbers(std::size_t i) const {
    std::vector<Value> values;
    values.reserve(arguments[i].terms.size());
    for (model::Term term : arguments[i].terms) values.push_back(term.offset);
    return values;
  }
  /// The terms of argument i, with `change` applied to each.
  template <class Change>
  [[nodiscard]] model::Terms terms(std::size_t i, Change change) const {
    model::Terms changed = terms(i);
    std::transform(changed.begin(), changed.end(), changed.begin(), change);
    return changed;
  }

  void require_same_length(std::size_t i, std::size_t j) const {
    if (arguments[i].terms.size() == arguments[j].terms.size()) return;
    throw Error("arguments " + std::to_string(i + 1) + " and " + std::to_string(j + 1) +
                " differ in length");
  }

  void add(model::Constraint constraint) const {
    problem.constraints.push_back(std::move(constraint));
  }
};

struct Predicate {
  std::string_view name;
  /// One letter for each argument: i, b, f for an integer, Boolean or float variable, a, l, r for
  /// an array of them; in capitals if constant; S for a set. A last `?` allows the _reif and _imp
  /// forms.
  std::string_view signature;
  void (*add)(const Call&);
};

/// The global constraints of our MiniZinc library.
[[nodiscard]] std::span<const Predicate> global_predicates();
[[nodiscard]] std::span<const Predicate> float_predicates();

}  // namespace alldiff::flatzinc
