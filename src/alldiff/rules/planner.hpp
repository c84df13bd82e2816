#pragma once

#include "alldiff/rules/solver_model.hpp"

namespace alldiff::rules {

/// Meets one objective after another, each among the plans that are best at those before it.
///
/// The flow gives a bound, and is the answer if it breaks no rule. Otherwise it is mended, and what
/// that leaves open goes to the solver. An optimum that equals the bound is then held by narrower
/// ranges alone, so a flow stays a flow.
class Planner {
 public:
  /// `waived` is by demand, or empty.
  Planner(const Program& program, const Control& control, const std::vector<bool>& waived = {});

  void require(std::uint32_t option) { network_.flow.set_range(option, {1, 1}); }

  /// Returns whether there is a plan. If it is stopped, `best` and `standing` still hold.
  bool optimise(const std::vector<Objective>& objectives);
  [[nodiscard]] const std::optional<Selection>& best() const { return best_; }
  [[nodiscard]] const Standing& standing() const { return standing_; }

  // These are about the best plans, once `optimise` has found one.
  /// Makes `best` the one that the seed picks.
  void draw_lots();
  /// The options that some of them take.
  [[nodiscard]] Selection usable_options();
  void for_each(const std::function<bool(const Selection&)>& visit);

 private:
  /// What is known of each option.
  struct Inquiry;

  bool meet(const Objective& objective);
  void search(const Objective& objective, Value bound, Value& cutoff);
  void report(const Objective& objective, Value bound);

  [[nodiscard]] SolverModel model_within_locks(std::optional<Wide> slack) const;
  [[nodiscard]] Options solver_options() const;

  // In usable_options.cpp.
  [[nodiscard]] Lock last_lock() const { return locks_.empty() ? Lock{{}, 0} : locks_.back(); }
  void sift(Inquiry& inquiry, const std::function<bool(std::uint32_t)>& is_useless);
  void report(Inquiry& inquiry, std::size_t in_doubt);
  void ask_relaxation(Inquiry& inquiry);
  void ask_mending(Inquiry& inquiry);
  [[nodiscard]] std::optional<Selection> plan_with_any(Inquiry& inquiry);

  const Program& program_;
  const Control& control_;
  const Stop stop_;
  const Stopwatch watch_;
  Network network_;
  std::vector<Lock> locks_;
  std::optional<Selection> best_;
  Standing standing_;
};

}  // namespace alldiff::rules
