#pragma once

#include <span>
#include <vector>

#include "alldiff/assignment.hpp"

/// Questions about a problem that need no matching.
namespace alldiff::assignment {

using Placement = std::vector<std::optional<Value>>;

/// Throws unless the problem is as its declaration says.
void check(const Problem& problem);

[[nodiscard]] Value capacity_of(const Problem& problem, Value slot);
/// How many people these slots hold, or more than there are people.
[[nodiscard]] Wide seats_in(const Problem& problem, const Domain& slots);
/// Whether the problem is one alldifferent: every slot holds one, and nothing else is asked.
[[nodiscard]] bool is_plain(const Problem& problem);

[[nodiscard]] bool has_goal(const Problem& problem);
/// For one of the person's options; 0 without costs.
[[nodiscard]] Value cost_of(const Problem& problem, std::size_t person, Value slot);
/// The cost with the sign that makes less better.
[[nodiscard]] Wide badness(const Problem& problem, Value cost);

[[nodiscard]] Solution solution_of(const Problem& problem, Placement slots);

/// With `pairs`: for each person, the others who list them and whom they list.
[[nodiscard]] std::vector<Domain> mutual_options(const Problem& problem);

[[nodiscard]] Domain union_of(std::span<const Domain> sets);
/// In time logarithmic in `large`, for each run of `small` and of the result.
[[nodiscard]] Domain common_to(const Domain& small, const Domain& large);

/// The people in groups such that no two groups have a slot in common, each group ascending.
[[nodiscard]] std::vector<std::vector<std::size_t>> rival_groups(std::span<const Domain> options);

/// What is left of a problem when some people are settled.
struct Residual {
  /// `settled` says for each person whether `slots` has their final slot, or that they stay out.
  Residual(const Problem& whole, const Placement& slots, const std::vector<bool>& settled);

  /// A slot of the residual problem as the whole problem numbers it.
  [[nodiscard]] Value whole_slot(Value slot) const {
    return problem.pairs ? static_cast<Value>(people[slot]) : slot;
  }
  [[nodiscard]] Domain whole_slots(const Domain& slots) const;
  void copy_into(Placement& slots, const Solution& solution) const;

  Problem problem;
  std::vector<std::size_t> people;  ///< Each one's number in the whole problem.
};

}  // namespace alldiff::assignment
