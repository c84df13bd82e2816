#pragma once

/// Reasoning about x = y, shared by the equality and element propagators.

#include "alldiff/engine/propagator.hpp"

namespace alldiff::engine {

/// Removes from x what y lacks: holes too, unless x is large.
[[nodiscard]] bool narrow_to(Store& store, View x, View y, Reason reason);

/// Explains a conclusion of `narrow_to` about x by the same fact about y.
void explain_narrowed(Explanation& why, View x, View y);

/// Whether x and y are seen to share no value. Exact if either is fixed or spans at most a word.
[[nodiscard]] bool disjoint(const Store& store, View x, View y);

void explain_disjoint(Explanation& why, View x, View y);

}  // namespace alldiff::engine
