#pragma once

#include "alldiff/load/instance.hpp"
#include "alldiff/search/beliefs/factor.hpp"

namespace alldiff::search {

/// All that a model says beside the alldifferents of an exact cover, in the cover's terms.
///
/// Constraints are read in groups, which are joined by the variables that are neither in the cover
/// nor a function of one that is. A group's scope is the variables of the cover that it reaches. If
/// those have few combinations, the engine tries each and the group is a table, however it is
/// spelt. Otherwise its sums, clauses and counts are factors, and the rest is left unread.
struct SideConstraints {
  using Scope = std::vector<ExactCover::Index>;

  /// Each is true of every solution.
  std::vector<Factor> factors;
  /// The scopes of the groups that say more than their factors.
  std::vector<Scope> unread;
};

/// The instance is at its root, with the domains that the cover was made from.
[[nodiscard]] SideConstraints read_side_constraints(model::Instance& instance,
                                                    const ExactCover& cover, const Tuning& tuning);

}  // namespace alldiff::search
