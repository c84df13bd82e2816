#pragma once

#include "alldiff/load/row_builder.hpp"

namespace alldiff::model {

/// A linear relaxation of a problem. Tags number the program's groups, columns and features.
struct LinearModel {
  /// What a feature says: that a term has a value, or that either of two has.
  using Feature = std::vector<std::pair<Term, Value>>;

  relaxation::Program program;
  std::vector<VarId> variables;  ///< By group.
  std::vector<Feature> features;
  /// factor * cost >= offset + unit * the program's objective.
  Wide factor = 1, offset = 0, unit = 1;
};

/// Each constraint gives the rows that are known for its kind, over the view's atoms where its
/// terms have them, until there are about `most_entries`.
[[nodiscard]] LinearModel linearise(const AtomView& view, bool with_objective,
                                    std::size_t most_entries);

}  // namespace alldiff::model
