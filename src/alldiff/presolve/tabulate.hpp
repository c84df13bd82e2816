#pragma once

#include <span>
#include <vector>

#include "alldiff/presolve/definitions.hpp"

namespace alldiff::model {

/// Stands for a value that no solution has: it is undefined, or outside its variable's domain.
inline constexpr Value kImpossible = kMinValue;

/// `left op right` for two 64-bit values; nothing if it is undefined, or a power beyond 64 bits.
[[nodiscard]] std::optional<Wide> apply(Operator op, Wide left, Wide right);

/// A variable, and its value in each of some scenarios.
struct Given {
  VarId var;
  std::span<const Value> values;
};

/// The term's value in each scenario. Its definitions must lead to given and fixed variables alone,
/// in a tree that is small enough to walk; see AtomView::sources.
[[nodiscard]] std::vector<Value> tabulate(const Presolved& presolved,
                                          const Definitions& definitions, Term term,
                                          std::span<const Given> given);

}  // namespace alldiff::model
