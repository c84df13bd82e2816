#pragma once

#include <optional>
#include <span>
#include <vector>

#include "alldiff/support/run_lists.hpp"
#include "alldiff/support/segments.hpp"

namespace alldiff {

/// Numbers the values of some domains from 0 in ascending order, leaving out any long gaps.
/// Also carries a matching from one numbering to the next.
class ValueNumbering {
 public:
  /// Returns how many numbers there are. They are of use only if that fits in 32 bits.
  Wide number(const RunLists& domains);

  /// The number of the lowest value in a run of the domains; the rest follow it.
  [[nodiscard]] std::uint32_t first_of(std::size_t run) const { return firsts_[run]; }

  /// The matching last remembered, in the present numbers. It is a mere guess.
  [[nodiscard]] std::span<std::uint32_t> recall_matching(const RunLists& domains);
  /// Remembers what the span from `recall_matching` now holds.
  void remember_matching(const RunLists& domains);

 private:
  std::optional<Value> origin_;  // the value numbered 0, if no gap was left out
  Segments segments_;
  std::vector<std::uint32_t> numbers_;  // by segment
  std::vector<std::uint32_t> firsts_;
  std::vector<std::uint32_t> matching_;
  std::vector<Value> matched_values_;
};

}  // namespace alldiff
