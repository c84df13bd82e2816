#pragma once

#include "alldiff/filter/level.hpp"
#include "alldiff/support/run_lists.hpp"

namespace alldiff {

/// One filtering algorithm, with whatever it keeps from call to call to save time.
class FilterAlgorithm {
 public:
  virtual ~FilterAlgorithm() = default;

  /// Adds the narrowed `domains` to the empty `narrowed`, or returns false for a failure.
  /// No domain is empty.
  [[nodiscard]] virtual bool narrow(const RunLists& domains, RunLists& narrowed) = 0;
};

}  // namespace alldiff
