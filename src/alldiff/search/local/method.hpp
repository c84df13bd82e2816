#pragma once

#include <cstdint>
#include <vector>

#include "alldiff/engine/store.hpp"
#include "alldiff/search/tuning.hpp"

namespace alldiff::search {

/// The terms of some alldifferents.
using AllDifferents = std::vector<std::vector<engine::View>>;

/// An incomplete search for values that satisfy some alldifferents. It starts from a store in which
/// they are domain consistent, and which does not change meanwhile.
class LocalSearchMethod {
 public:
  virtual ~LocalSearchMethod() = default;

  /// How many clashes the best assignment at hand has; 0 if it is a solution.
  [[nodiscard]] virtual std::size_t clashes() const = 0;
  /// Does a little work, and returns how much, in the engine's ticks.
  virtual std::uint64_t step() = 0;
  /// `x = v` for each variable that is in a constraint and was open.
  [[nodiscard]] virtual std::vector<engine::Atom> assignment() const = 0;
};

}  // namespace alldiff::search
