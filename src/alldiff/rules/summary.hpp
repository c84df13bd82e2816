#pragma once

#include "alldiff/rules.hpp"

namespace alldiff::rules {

/// What an organiser wants to know of a plan, beside who gets what.
struct Summary {
  struct Move {
    std::size_t person;
    Domain from;
    Domain to;
  };

  Summary(const Problem& problem, const Rules& rules, const Plan& plan);

  /// Who is in each slot that has anyone.
  std::map<Value, std::vector<std::size_t>> by_slot;
  /// How many places are a first choice, a second, and so on. Costs that run from 1 and are to be
  /// small are these ranks. Any others are ranked person by person.
  std::vector<std::size_t> by_rank;
  /// Those with a slot that they did not list, and that is not fixed.
  std::vector<std::size_t> outside_choices;
  /// Those who lose a slot that they had.
  std::vector<Move> moves;
  /// The empty slots that have a minimum.
  Domain closed;
};

/// None for a slot outside the person's options, or without costs.
[[nodiscard]] std::optional<Value> listed_cost(const Problem& problem, std::size_t person,
                                               Value slot);

/// "total", "places given", and so on.
[[nodiscard]] std::string_view name_of(Aim aim);
/// A value of a `Standing`.
[[nodiscard]] std::string value_text(const Problem& problem, Aim aim, Value value);

}  // namespace alldiff::rules
