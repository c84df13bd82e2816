#pragma once

#include "solver/catalogue.hpp"

namespace alldiff::testing {

struct Planted {
  model::Problem problem;
  Solution solution;
};

/// A model over domains of up to 10^15 values, whose constraints are drawn to hold of one
/// assignment, often with little to spare. Conditional ones that need not hold form cycles that
/// bounds creep round.
Planted plant_in_huge_domains(Random& random);

}  // namespace alldiff::testing
