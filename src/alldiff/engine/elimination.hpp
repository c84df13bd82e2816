#pragma once

#include <optional>

#include "alldiff/engine/engine.hpp"

namespace alldiff::engine {

/// condition -> sum <= bound.
struct Inequality {
  std::vector<Product> sum;
  Wide bound;
  View condition;
};

/// Looks for a sum of multiples of the inequalities in force and of the variables' bounds that
/// reads 0 <= -1, by Fourier-Motzkin elimination with integer rounding. Returns the atoms that it
/// rests on. The number of rows can square with each variable, so it gives up on a large dense
/// system.
///
/// Propagation takes one inequality at a time, and cannot refute w + x = y + z, w < y, x < z before
/// most of them are fixed.
[[nodiscard]] std::optional<std::vector<Atom>> refute_by_elimination(
    Engine& engine, std::span<const Inequality> inequalities);

}  // namespace alldiff::engine
