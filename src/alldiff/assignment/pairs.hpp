#pragma once

#include "alldiff/assignment/problem.hpp"

/// The answers for a problem with `pairs`, by matching in a general graph.
namespace alldiff::assignment {

/// Pairs as many as possible, at the best total if there is a goal.
[[nodiscard]] Placement best_pairing(const Problem& problem, std::uint64_t seed, const Stop& stop);

/// For each person, their partners in all such pairings.
[[nodiscard]] std::vector<Domain> possible_partners(const Problem& problem, const Stop& stop);

[[nodiscard]] Explanation explain_pairs(const Problem& problem, const Stop& stop);

}  // namespace alldiff::assignment
