#pragma once

#include <functional>
#include <span>
#include <vector>

#include "alldiff/model/problem.hpp"
#include "alldiff/options.hpp"
#include "alldiff/search/tuning.hpp"

namespace alldiff::search {

struct Request {
  /// Every solution, whatever its objective; otherwise one, or ever better ones.
  bool all_solutions = false;
  /// Given a value for each variable, by one thread at a time. Returns whether to go on.
  std::function<bool(std::span<const Value>)> on_solution{};
  /// For an audit: a solution, optimal if there is an objective, that no nogood may exclude.
  std::vector<Value> witness{};
  /// Called with the report before the engines are freed, which for a large problem takes a while.
  std::function<void(const Report&)> on_report{};
  Tuning tuning{};
};

/// Throws Error if the problem's arithmetic cannot be done exactly, and passes on what a callback
/// throws.
Report solve(const model::Problem& problem, const Options& options, const Request& request);

/// Cuts `options.subproblem` into about `pieces` subproblems that share no solution and lose none.
/// There are fewer if the shown variables have too few values, and none if it is seen to be empty.
[[nodiscard]] std::vector<Subproblem> split(const model::Problem& problem, const Options& options,
                                            std::size_t pieces);

}  // namespace alldiff::search
