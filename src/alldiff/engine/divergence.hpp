#pragma once

#include <optional>

#include "alldiff/engine/bound_rule.hpp"
#include "alldiff/engine/store.hpp"

namespace alldiff::engine {

/// Where some rules would take the bounds that they keep pushing round a cycle.
struct Divergence {
  std::vector<Atom> premises;
  /// What the premises imply. If the bounds would never come to rest there is nothing here, and the
  /// premises are contradictory.
  std::vector<Atom> bounds;
};

/// Runs the rules for some `steps` on a copy of the bounds, which moves them from L to E. Then
/// looks for a shift r, at most E - L, such that shifting the inputs of any rule by r shifts its
/// result by at least r. The same steps then lead from L + k r to E + k r, and so by induction as
/// far as one likes, or until a `least` rule is held by an input that stands still.
///
/// For differences this is a cycle of positive length. It also covers sums, maxima and the rounding
/// in x = 2a, x = 2b + 1.
[[nodiscard]] std::optional<Divergence> find_divergence(const Store& store,
                                                        std::span<const BoundRule* const> rules,
                                                        std::size_t steps);

}  // namespace alldiff::engine
