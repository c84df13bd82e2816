#pragma once

#include <array>
#include <atomic>
#include <deque>
#include <memory>
#include <mutex>
#include <unordered_set>

#include "alldiff/load/instance.hpp"
#include "alldiff/search/solve.hpp"

namespace alldiff::search {

/// A value for every engine variable. Workers agree on the first ones, which the problem gives
/// them.
using Snapshot = std::vector<Value>;
/// In a snapshot that is no solution, for a variable of which it says nothing.
inline constexpr Value kUnknown = kMinValue;

/// All that the workers of one solve share: the solutions, the bounds, short clauses and the signal
/// to stop. Safe to use from any thread. "Cost" is the objective, negated if it is maximised.
class SharedState {
 public:
  SharedState(const model::Problem& problem, const Options& options, const Request& request);

  const model::Problem& problem;
  const Options& options;
  const Request& request;
  /// Reached at a limit, and once the answer is known.
  Stop stop;

  [[nodiscard]] bool optimising() const { return problem.objective && !request.all_solutions; }

  /// How a solution was come by, which decides how an enumeration keeps it from appearing twice.
  enum class Origin : std::uint8_t {
    only_path,  ///< Depth-first search, which will not meet it again.
    one_path,   ///< Depth-first search, which may.
    elsewhere,  ///< Another search. Welcome only among the first solutions, which are remembered.
  };

  /// Takes the solution in an instance whose variables are all fixed: checks it, and reports it if
  /// it is new, or better. Returns whether more are wanted from that origin.
  bool submit(const model::Instance& instance, Origin origin);
  [[nodiscard]] std::uint64_t solutions() const { return solutions_; }

  /// Only solutions of at most this cost are still of interest.
  [[nodiscard]] Value cost_limit() const { return cost_limit_.load(std::memory_order_relaxed); }
  /// No solution of interest costs less than this.
  [[nodiscard]] Value cost_bound() const { return cost_bound_.load(std::memory_order_relaxed); }
  void raise_cost_bound(Value bound);
  [[nodiscard]] std::shared_ptr<const Snapshot> best() const;

  /// Values that one kind of worker thinks promising, for others to start from.
  enum class Lead : std::uint8_t {
    near_solution,  ///< Of local search, which violates little.
    local_optimum,  ///< A solution, though not the best.
    relaxed,        ///< The relaxation's solution, rounded.
  };
  void suggest(Lead lead, Snapshot values);
  /// The latest, if it is not `seen`, which it then becomes.
  [[nodiscard]] bool take_lead(Lead lead, std::shared_ptr<const Snapshot>& seen) const;

  /// No solution of interest is left.
  void exhaust();
  [[nodiscard]] bool exhausted() const { return exhausted_; }

  void share(const void* author, std::vector<engine::Atom> clause);
  /// The clauses that others have shared since `cursor`, which moves on.
  [[nodiscard]] std::vector<std::vector<engine::Atom>> collect(const void* reader,
                                                               std::size_t& cursor) const;

  /// Adds to the count of failures, and reports progress if it is time to.
  void note_progress(std::uint64_t new_failures);
  [[nodiscard]] Progress progress() const;

 private:
  struct Hash {
    std::size_t operator()(const std::vector<Value>& values) const;
  };

  [[nodiscard]] bool is_new(bool remember);
  [[nodiscard]] Progress progress_while_locked() const;

  Stopwatch clock_;
  std::atomic<Value> cost_limit_ = engine::kLimit;
  std::atomic<Value> cost_bound_ = -engine::kLimit;
  std::atomic<std::uint64_t> solutions_ = 0;
  std::atomic<bool> exhausted_ = false;

  mutable std::mutex mutex_;  // guards all below, and the callbacks
  bool closed_ = false;       // no more solutions are wanted
  std::vector<Value> solution_, shown_;
  std::optional<Value> objective_;
  std::shared_ptr<const Snapshot> best_;
  std::array<std::shared_ptr<const Snapshot>, 3> leads_;
  std::unordered_set<std::vector<Value>, Hash> seen_;
  std::deque<std::pair<const void*, std::vector<engine::Atom>>> clauses_;
  std::size_t clauses_dropped_ = 0;
  std::uint64_t failures_ = 0;
  double next_progress_ = 0;
};

/// Variables that are open are unknown.
[[nodiscard]] Snapshot snapshot_of(const engine::Store& store);

}  // namespace alldiff::search
