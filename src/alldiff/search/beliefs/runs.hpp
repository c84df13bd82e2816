#pragma once

/// Several runs of belief propagation share each vector instruction, one in each lane.

#include <cstddef>
#include <cstdint>

namespace alldiff::search::runs {

inline constexpr std::size_t kCount = 8;

using Floats [[gnu::vector_size(4 * kCount)]] = float;
using Counts [[gnu::vector_size(4 * kCount)]] = std::int32_t;

/// A number for each run. A bare vector would lose its alignment as a template argument.
struct alignas(4 * kCount) Numbers {
  Floats of;
};
struct alignas(4 * kCount) Flags {
  Counts of;  // -1 or 0
};

/// No belief falls below this, so that an uncovered item can revive it and nothing is denormal.
inline constexpr float kLeastBelief = 1e-20F;

}  // namespace alldiff::search::runs
