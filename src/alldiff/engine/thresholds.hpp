#pragma once

#include <cstdint>

namespace alldiff::engine {

/// A domain of more values is huge: no search can afford to try them one by one.
inline constexpr std::uint64_t kMostTriedValues = 1 << 12;

/// When to turn to the methods that pay only on large problems. No answer depends on them.
struct Thresholds {
  std::uint32_t creep_runs = 256;  ///< Of propagators in one fixpoint, before bounds are traced.
  std::uint32_t incremental_terms = 128;  ///< Of a sum or count that reads only what has changed.
};

}  // namespace alldiff::engine
