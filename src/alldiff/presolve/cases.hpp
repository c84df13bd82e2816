#pragma once

#include "alldiff/presolve/presolved.hpp"

namespace alldiff::model {

/// The choices that constraints over huge domains hide: x != y is x < y or x > y, and a maximum is
/// at most one of its terms. With those made, what is left is linear.
struct Cases {
  using Equalities = std::vector<std::pair<Term, Value>>;

  /// One of the tests is passed or failed, or one of the terms has the value beside it.
  struct Clause {
    std::vector<std::uint32_t> passed, failed{};
    Equalities equal{};
  };

  std::vector<LinearForm> tests;  ///< Each asks whether `items <= constant`.
  std::vector<Clause> clauses;
};

/// A constraint with too many is left out.
[[nodiscard]] Cases find_cases(const Presolved& presolved);

}  // namespace alldiff::model
