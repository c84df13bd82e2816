#pragma once

#include "alldiff/rules/program.hpp"

namespace alldiff::rules {

/// One thing to be made small: the weights of the options that are taken, the squares of the slots'
/// sizes, or the negated number of people with a slot.
struct Objective {
  struct Weight {
    std::uint32_t option;
    Value weight;
  };

  [[nodiscard]] Value value_of(const Program& program, const Selection& taken) const;
  [[nodiscard]] bool squares_sizes() const { return aim == Aim::balance; }
  [[nodiscard]] bool counts_people() const { return aim == Aim::people; }
  [[nodiscard]] bool is_linear() const { return !squares_sizes() && !counts_people(); }
  [[nodiscard]] bool only_charges() const;

  Aim aim = Aim::total;
  std::vector<Weight> weights{};
  /// -1 if the aim is to make the negated value large.
  Value sign = 1;
};

/// An optimum above the flow's bound, which later searches must keep to.
struct Lock {
  Objective objective;
  Value value;
};

[[nodiscard]] bool keeps_all(std::span<const Lock> locks, const Program& program,
                             const Selection& taken);

/// Whether the aim is about how many are placed, and not how well.
[[nodiscard]] constexpr bool is_about_placing(Aim aim) { return aim <= Aim::places; }

/// In their order. Fairness has one for each cost but the best.
[[nodiscard]] std::vector<Objective> objectives_of(const Problem& problem, const Rules& rules,
                                                   const Program& program);

/// Random weights. Any one plan is the best under some of them.
[[nodiscard]] Objective lottery(const Program& program, std::uint64_t seed);

}  // namespace alldiff::rules
