#pragma once

#include "alldiff/graph/weighted/quadratic_costs.hpp"
#include "alldiff/presolve/atom_view.hpp"

namespace alldiff::model {

/// The part of an objective that is paid by terms that all differ, alone and in pairs.
struct PairCosts {
  Terms terms;                ///< The rows of `costs`.
  std::vector<Value> values;  ///< Its columns, ascending: all that the terms can take.
  QuadraticCosts costs;
  Term total;  ///< At least what they pay.
  /// The objective without them: factor * cost >= constant + the items + what they pay.
  ObjectiveSum rest;
  bool has_stated_level = false;  ///< The alldifferent of the terms has.
};

}  // namespace alldiff::model
