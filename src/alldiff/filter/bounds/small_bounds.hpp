#pragma once

#include <optional>
#include <span>

#include "alldiff/filter/level.hpp"
#include "alldiff/support/value.hpp"

namespace alldiff {

/// The method of LopezOrtiz when all values fit in two words: a counting sort orders the
/// variables, and the carry of an addition finds the lowest free value.
/// Returns nothing if the values do not fit. Sets `overloaded` on failure.
std::optional<Outcome> narrow_small_bounds(std::span<Interval> intervals, Interval& overloaded);

}  // namespace alldiff
