#pragma once

#include "alldiff/rules/program.hpp"

namespace alldiff::rules {

/// One thing to be made small: the weights of the options that are taken, or else the squares of
/// the slots' sizes.
struct Objective {
  struct Weight {
    std::uint32_t option;
    Value weight;
  };

  [[nodiscard]] Value value_of(const Program& program, const Selection& taken) const;
  [[nodiscard]] bool squares_sizes() const { return aim == Aim::balance; }
  [[nodiscard]] bool only_charges() const;

  Aim aim = Aim::total;
  std::vector<Weight> weights{};
  /// -1 if the aim is to make the negated value large.
  Value sign = 1;
};

/// In their order. Fairness has one for each cost but the best.
[[nodiscard]] std::vector<Objective> objectives_of(const Problem& problem, const Rules& rules,
                                                   const Program& program);

/// Random weights. Any one plan is the best under some of them.
[[nodiscard]] Objective lottery(const Program& program, std::uint64_t seed);

}  // namespace alldiff::rules
