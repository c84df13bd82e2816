#pragma once

#include "alldiff/presolve/booleans.hpp"

namespace alldiff::model {

/// How many of some terms take a value, as stated by a count or by a line of indicators.
struct Tally {
  Terms terms;  ///< Resolved and different. Each can take the value, and another.
  Value value = 0;
  Interval limits;  ///< Within 0 and the number of terms.

  /// Of a count: its number and its total, less the terms that are fixed to the value.
  std::size_t count = 0;
  Term total{};

  /// Or the line, and those of its cells that name no such term's value.
  const Line* line = nullptr;
  std::vector<Literal> strays{};
};

[[nodiscard]] std::vector<Tally> find_tallies(const Presolved& presolved,
                                              const std::vector<Line>& lines,
                                              std::span<const Name> names);

/// Tallies of different values, each of which counts all of these terms that can take its value.
struct Census {
  Terms terms;
  std::vector<const Tally*> tallies;  ///< By ascending value.
};

/// Sorts tallies into censuses of two or more, greedily. Those that fit in none are left out.
[[nodiscard]] std::vector<Census> find_censuses(const Presolved& presolved,
                                                const std::vector<Tally>& tallies);

}  // namespace alldiff::model
