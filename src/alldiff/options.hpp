#pragma once

/// Public: what is asked of the solver, and what it answers.

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "alldiff/filter/level.hpp"
#include "alldiff/support/stop.hpp"
#include "alldiff/support/value.hpp"

namespace alldiff {

/// Which open variable to branch on, as in MiniZinc. Ties go to the first.
enum class VariableOrder : std::uint8_t {
  input_order,
  first_fail,
  anti_first_fail,
  smallest,
  largest,
  occurrence,
  most_constrained,
  max_regret,
  dom_w_deg,
};

/// What to try first, as in MiniZinc's `indomain_` and `outdomain_` choices.
enum class ValueOrder : std::uint8_t {
  min,
  max,
  middle,
  median,
  random,
  split,
  reverse_split,
  split_random,
  interval,
  exclude_min,
  exclude_max,
  exclude_median,
  exclude_random,
};

/// A condition on one variable, which is named by its place in the model.
struct Restriction {
  enum class Kind : std::uint8_t { equal, not_equal, at_least, at_most };

  std::uint32_t variable = 0;
  Kind kind = Kind::equal;
  Value value = 0;

  friend bool operator==(const Restriction&, const Restriction&) = default;
};

/// The part of a model's solutions that meets all the restrictions.
using Subproblem = std::vector<Restriction>;

struct Statistics {
  std::uint64_t nodes = 0;
  std::uint64_t failures = 0;
  std::uint64_t restarts = 0;
  std::uint64_t nogoods = 0;
  std::uint64_t backjumps = 0;
  std::uint64_t propagations = 0;
  std::uint64_t peak_depth = 0;
  std::uint64_t variables = 0;
  std::uint64_t propagators = 0;
  double root_removals = 0;  ///< Values that filtering removed before any search.
  double load_seconds = 0;
  double solve_seconds = 0;
};

/// Where a solve stands.
struct Progress {
  double seconds = 0;
  std::uint64_t solutions = 0;
  std::uint64_t failures = 0;
  std::optional<Value> objective;
  std::optional<Value> bound;  ///< No solution is better than this.
};

struct Options {
  std::optional<double> time_limit{};  ///< Seconds of wall time.
  unsigned threads = 1;                ///< With one, a seed always gives the same search.
  std::uint64_t seed = 0;

  /// Let the solver depart from the model's search order. Without an order it always may.
  bool free_search = false;
  /// Off: plain chronological search, with no learned clauses, restarts or local search.
  bool learning = true;
  /// Look for what the model does not state: alldifferents and cardinalities in disequalities,
  /// counts and Booleans, the bounds that they put on sums, and fixed or equal Booleans.
  bool find_cliques = true;
  /// Filter every alldifferent at this level, whatever the model states.
  std::optional<Level> level{};
  /// Replay every explanation on fresh domains, and throw std::logic_error at a wrong one. Slow.
  bool audit = false;

  /// Search only this part of the model.
  Subproblem subproblem{};
  /// Accept only solutions whose objective is strictly better than this.
  std::optional<Value> better_than{};
  /// Stop after this many solutions.
  std::optional<std::uint64_t> solution_limit{};

  /// Ends the solve when reached. It must outlive the call.
  const Stop* stop = nullptr;
  /// Called about ten times a second, from one solving thread at a time.
  std::function<void(const Progress&)> on_progress{};
};

enum class Status : std::uint8_t {
  unknown,        ///< Stopped with no solution and no proof.
  satisfied,      ///< A solution was found; there may be more, or better ones.
  optimal,        ///< The last solution is proved best.
  all_solutions,  ///< Every solution was found, and there was at least one.
  unsatisfiable,
};

/// How a solve ended.
struct Report {
  Status status = Status::unknown;
  std::uint64_t solutions = 0;
  std::optional<Value> objective;
  std::optional<Value> bound;
  Statistics statistics;
  /// Why a proof is withheld, when it is not for a limit: unbounded variables, or lack of memory.
  std::string warning;

  /// Whether the search space was exhausted.
  [[nodiscard]] bool complete() const {
    return status != Status::unknown && status != Status::satisfied;
  }
};

}  // namespace alldiff
