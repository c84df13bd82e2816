#pragma once

#include <map>
#include <optional>

#include "alldiff/support/run_lists.hpp"

namespace alldiff {

/// A changing set of values, held as runs so that a search steps over each in O(log n).
class TakenValues {
 public:
  /// `v` must be absent, or present, respectively.
  void insert(Value v);
  void erase(Value v);

  /// The least value of `runs`, from `from` on, that is not taken.
  [[nodiscard]] std::optional<Value> first_free(RunLists::Runs runs, Value from = kMinValue) const;

 private:
  std::map<Value, Value> lo_by_hi_;
};

}  // namespace alldiff
