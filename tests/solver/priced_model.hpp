#pragma once

/// Small random models of the kind that a relaxation is for: an alldifferent or one of its family,
/// prices in any spelling, and a few other rules.

#include <optional>

#include "solver/catalogue.hpp"

namespace alldiff::testing {

struct PricedModel {
  model::Problem problem;
  /// A solution of least cost, found by trying every value of the decisions.
  std::optional<Solution> best;
  std::vector<Solution> solutions;  ///< All, if they were asked for.
  bool has_huge_costs = false;
};

PricedModel random_priced_model(Random& random, bool list_all = false);

}  // namespace alldiff::testing
