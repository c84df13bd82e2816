#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "alldiff/support/stop.hpp"
#include "alldiff/support/value.hpp"

namespace alldiff {

struct WeightedPair {
  std::uint32_t first;
  std::uint32_t second;
  Wide weight;
};

struct HeaviestPairing {
  std::vector<std::uint32_t> partners;  ///< By vertex: its partner, or kUnmatched.
  std::vector<bool> candidates;         ///< By pair: false if no best pairing can have it.
};

/// Among the pairings with the most pairs, one of the greatest weight: Edmonds' primal-dual method
/// (1965) in its plain form, which scans all m pairs for each of at most n^2 changes of the duals.
///
/// For general graphs with weights, which need blossoms that can be opened again. Without weights,
/// Blossom finds a pair in one near linear search.
[[nodiscard]] HeaviestPairing heaviest_pairing(std::uint32_t count,
                                               std::span<const WeightedPair> pairs,
                                               const Stop& stop);

}  // namespace alldiff
