#pragma once

/// Public: state a problem and solve it.
///
///     Model model;
///     Var x = model.var(3, 4), y = model.var(2, 4), z = model.var(3, 4);
///     model.add(all_different({x, y, z}));
///     if (Result result = model.solve()) std::cout << result[y];  // 2

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "alldiff/constraints.hpp"
#include "alldiff/expression.hpp"
#include "alldiff/options.hpp"

namespace alldiff {

namespace api {
struct State;
}

class Solution;
struct Result;
struct Verdict;

/// Called by one solving thread at a time. Returns whether to go on.
using SolutionVisitor = std::function<bool(const Solution&)>;

/// How the number of conflicts between restarts grows.
enum class RestartSequence : std::uint8_t { none, constant, linear, geometric, luby };

/// Variables, constraints and an optional objective. A call that throws leaves it as it was.
///
/// A copy takes constant time, accepts the variables made so far, and then goes its own way.
/// Any number of threads may solve one model at once.
class Model {
 public:
  Model();
  // There is no move, so that no model is ever hollow.
  Model(const Model&) = default;
  Model& operator=(const Model&) = default;

  /// A domain that reaches kMinValue or kMaxValue is unbounded on that side.
  Var var(Domain domain, std::string name = {});
  Var var(Value lo, Value hi, std::string name = {});
  Var bool_var(std::string name = {});
  std::vector<Var> vars(std::size_t count, const Domain& domain);
  std::vector<Var> vars(std::size_t count, Value lo, Value hi);

  /// In the order in which they were made.
  [[nodiscard]] std::vector<Var> variables() const;
  [[nodiscard]] Domain domain(const Var& variable) const;

  /// Requires a Boolean to be true.
  void add(const Expr& constraint);

  /// Each replaces the objective. Whatever an objective, a search order or a hint divides by or
  /// looks up must from then on have a value.
  void minimize(const Expr& objective);
  void maximize(const Expr& objective);
  void clear_objective();
  /// None without an objective.
  [[nodiscard]] std::optional<Goal> goal() const;

  /// Branches on these terms, after those of earlier calls.
  void branch(const Exprs& terms, VariableOrder variable_order = VariableOrder::input_order,
              ValueOrder value_order = ValueOrder::min);
  /// Restarts that search after `scale` conflicts times each number of the sequence.
  void restart(RestartSequence sequence, std::uint64_t scale = 100, double base = 1.5);
  /// A value to try first. A wrong hint costs only time.
  void hint(const Expr& term, Value value);

  /// Finds a solution, or the best one; `visit` sees each improvement.
  [[nodiscard]] Result solve(const Options& options = {}, const SolutionVisitor& visit = {}) const;

  /// The same with these constraints added, for this call only. If they leave no solution, it goes
  /// on to find a minimal core among them, by a few solves for each member. The time limit is for
  /// all of that.
  [[nodiscard]] Verdict solve_assuming(const Exprs& assumptions, const Options& options = {},
                                       const SolutionVisitor& visit = {}) const;

  /// Shows every solution once, whatever its objective. With an empty `visit` it only counts.
  Result for_each_solution(const SolutionVisitor& visit, const Options& options = {}) const;

  /// The exact number of solutions. Throws Error if the search is cut short.
  [[nodiscard]] std::uint64_t count(const Options& options = {}) const;

  /// Cuts `options.subproblem` into about `pieces` values for Options::subproblem that share no
  /// solution and lose none. There are fewer if the variables have too few values.
  [[nodiscard]] std::vector<Subproblem> split(std::size_t pieces,
                                              const Options& options = {}) const;

  /// Bytes that this and every later release can read, on any machine.
  [[nodiscard]] std::string serialize() const;
  /// Throws Error unless the bytes are a whole and well-formed model. Its variables are new ones,
  /// with the same names and indices.
  [[nodiscard]] static Model deserialize(std::string_view bytes);

  /// Internal.
  explicit Model(api::State state);
  [[nodiscard]] const api::State& state() const { return *state_; }

 private:
  /// The state, no longer shared with any copy, solution or running solve.
  api::State& own_state();
  Result run(const Options& options, const SolutionVisitor& visit, bool all_solutions) const;

  std::shared_ptr<api::State> state_;
};

/// A value for each variable that a model had when it was solved.
class Solution {
 public:
  /// From the `values()` of a solution, perhaps one that another process found.
  /// Throws Error unless they are a solution of the model.
  Solution(const Model& model, std::vector<Value> values);

  /// The value of any expression over those variables.
  [[nodiscard]] Value operator[](const Expr& expression) const;
  [[nodiscard]] std::vector<Value> operator[](const Exprs& expressions) const;

  /// By Var::index. The other places belong to subexpressions.
  [[nodiscard]] std::span<const Value> values() const { return values_; }

 private:
  friend class Model;
  explicit Solution(const Model& model) : model_(model) {}

  Model model_;
  std::vector<Value> values_;
};

/// How a solve ended, with the last solution that it found.
struct Result : Report {
  std::optional<Solution> solution;

  explicit operator bool() const { return solution.has_value(); }

  /// These throw Error if there is no solution.
  [[nodiscard]] Value operator[](const Expr& expression) const;
  [[nodiscard]] std::vector<Value> operator[](const Exprs& expressions) const;
};

/// How a solve under assumptions ended.
struct Verdict : Result {
  /// If unsatisfiable: the places, ascending, of assumptions that alone leave no solution. Empty if
  /// the model has none anyway.
  std::vector<std::size_t> core;
  /// Whether there is a solution without any one of those. A limit may leave that unproved.
  bool core_is_minimal = false;
};

}  // namespace alldiff
