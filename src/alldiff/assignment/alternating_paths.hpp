#pragma once

#include <vector>

#include "alldiff/assignment/problem.hpp"
#include "alldiff/support/run_set.hpp"

namespace alldiff::assignment {

/// Follows alternating paths: from slots to those who sit in them, and on to their other options.
class AlternatingPaths {
 public:
  struct Reach {
    std::vector<std::size_t> people;  ///< Those seated in `slots`, in no order.
    Domain slots;
    std::size_t work = 0;  ///< The runs of options that were followed.
    bool complete = true;
  };

  AlternatingPaths(const Problem& problem, const Placement& slots);

  /// Stops short rather than enter a slot of `avoided`.
  [[nodiscard]] Reach from(const Domain& start, const RunSet& avoided = {}) const;

  /// What all who are left out reach: the slots that are full in every largest placement, and with
  /// those left out, the people of whom any one may be.
  [[nodiscard]] Reach overloaded() const;

 private:
  const Problem& problem_;
  std::vector<std::pair<Value, std::size_t>> seated_;  // ascending by slot
  std::vector<std::size_t> left_out_;
};

}  // namespace alldiff::assignment
