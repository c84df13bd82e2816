#pragma once

#include <vector>

#include "alldiff/model/problem.hpp"

namespace alldiff::model {

/// Values and offsets within this can be added and subtracted freely.
inline constexpr Value kRoomy = Value{1} << 60;

/// Bounds the unbounded sides of `domains` where the constraints allow, reading "unbounded" as
/// truly infinite. False if that shows that the problem has no solution among all the integers.
[[nodiscard]] bool infer_bounds(const Problem& problem, std::span<const Constraint> implied,
                                std::vector<Domain>& domains, const Stop& stop);

/// Whether every solution, or with `best` every solution better than that, lies within the bounds
/// that presolve invented. If so, a search within them proves as much as it seems to.
[[nodiscard]] bool invented_bounds_are_harmless(const Problem& problem,
                                                std::span<const Constraint> implied,
                                                std::optional<Value> best);

/// The values that presolve leaves a variable that it cannot bound: as many as leave room for
/// arithmetic. A bounded domain is left whole.
[[nodiscard]] Interval invented_bounds(const Domain& values);

}  // namespace alldiff::model
