#pragma once

#include "alldiff/assignment/problem.hpp"

/// A problem without `pairs`, put to the matching algorithms of the filter library.
/// `options` may be narrower or more numerous than the problem's own where no cost is involved.
namespace alldiff::assignment {

/// Places as many as possible.
[[nodiscard]] Placement seat_most(const Problem& problem, std::span<const Domain> options);

/// Another placement of as many people, by the seed.
[[nodiscard]] Placement reseat(const Problem& problem, const Placement& slots, std::uint64_t seed);

/// Places as many as possible at the best total. Without `partial`, nothing if that is not all.
[[nodiscard]] std::optional<Placement> seat_best(const Problem& problem, std::uint64_t seed,
                                                 const Stop& stop);

/// Keeps the options that some placement of everyone uses. False if there is none.
[[nodiscard]] bool narrow_options(const Problem& problem, std::vector<Domain>& options);

/// The options that some placement of all but `left_out` people uses at the best total.
[[nodiscard]] std::vector<Domain> options_at_best_total(const Problem& problem,
                                                        std::size_t left_out, const Stop& stop);

/// The options without the slots that hold nobody.
[[nodiscard]] std::vector<Domain> without_closed_slots(const Problem& problem,
                                                       std::span<const Domain> options);

}  // namespace alldiff::assignment
