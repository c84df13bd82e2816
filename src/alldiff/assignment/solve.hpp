#pragma once

#include "alldiff/assignment/problem.hpp"

namespace alldiff::assignment {

/// Gives the person a slot that they can take, and places as many others as possible at the best
/// total.
[[nodiscard]] Solution best_with(const Problem& problem, std::size_t person, Value slot,
                                 const Stop& stop);

/// The people outside every clash, with the options that the clashes leave them. All can be placed.
struct Unhindered {
  Unhindered(const Problem& problem, std::span<const std::size_t> hindered,
             const Domain& full_slots);

  std::vector<std::size_t> people;
  std::vector<Domain> options;
};

}  // namespace alldiff::assignment
