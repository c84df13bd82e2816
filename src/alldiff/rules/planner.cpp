#include "alldiff/rules/planner.hpp"

#include <algorithm>

#include "alldiff/rules/mending.hpp"

namespace alldiff::rules {

Planner::Planner(const Program& program, const Control& control, const std::vector<bool>& waived)
    : program_(program),
      control_(control),
      stop_(std::nullopt, control.stop),
      network_(program, waived) {}

bool Planner::optimise(const std::vector<Objective>& objectives) {
  if (objectives.empty()) return meet({});
  return std::all_of(objectives.begin(), objectives.end(),
                     [this](const Objective& objective) { return meet(objective); });
}

bool Planner::meet(const Objective& objective) {
  Value cutoff = best_ ? objective.value_of(program_, *best_) : kMaxValue;
  if (cutoff == 0 && objective.only_charges()) {
    for (const Objective::Weight weight : objective.weights)
      network_.flow.set_range(weight.option, {0, 0});
    return true;
  }
  standing_ = {objective.aim, best_ ? std::optional(objective.sign * cutoff) : std::nullopt, {}};
  stop_.check();
  network_.aim_at(objective);
  if (!network_.solve(stop_)) return false;
  const Value bound = network_.flow.total();
  report(objective, bound);
  const bool settled =
      Mending(network_, control_.mending_effort, stop_).search(cutoff, [&](Selection selection) {
        if (!keeps_all(locks_, program_, selection)) return false;
        cutoff = network_.flow.total();
        best_ = std::move(selection);
        report(objective, bound);
        return true;
      });
  if (!network_.solve(stop_)) throw std::logic_error("a flow was not found again");
  if (!settled && bound < cutoff) search(objective, bound, cutoff);
  if (!best_) return false;
  report(objective, cutoff);
  network_.tighten(cutoff - bound);
  if (cutoff > bound) locks_.push_back({objective, cutoff});
  return true;
}

void Planner::search(const Objective& objective, Value bound, Value& cutoff) {
  SolverModel solver =
      model_within_locks(best_ ? std::optional(Wide{cutoff} - 1 - bound) : std::nullopt);
  solver.hint(best_ ? *best_ : network_.selection());
  Options options = solver_options();
  if (!objective.weights.empty() || !objective.is_linear()) {
    const Expr value = solver.value_of(objective);
    solver.model.add(value >= bound);
    solver.model.minimize(value);
    if (best_) options.better_than = cutoff;
  }
  const auto note = [&](std::optional<Value> proved) {
    bound = std::clamp(proved.value_or(bound), bound, cutoff);
    report(objective, bound);
  };
  options.on_progress = [&](const Progress& progress) { note(progress.bound); };
  const Report result = solver.solve(options, [&](Selection selection) {
    best_ = std::move(selection);
    cutoff = objective.value_of(program_, *best_);
    return cutoff > bound;
  });
  note(result.bound);
  if (cutoff > bound) require_complete(result);
}

void Planner::report(const Objective& objective, Value bound) {
  standing_.bound = objective.sign * bound;
  if (best_) standing_.best = objective.sign * objective.value_of(program_, *best_);
  standing_.seconds = watch_.seconds();
  if (control_.on_progress) control_.on_progress(standing_);
}

SolverModel Planner::model_within_locks(std::optional<Wide> slack) const {
  SolverModel solver(network_, slack);
  for (const Lock& lock : locks_) solver.model.add(solver.value_of(lock.objective) <= lock.value);
  return solver;
}

Options Planner::solver_options() const {
  Options options;
  options.seed = control_.seed;
  options.stop = &stop_;
  return options;
}

/// The first plan that mending finds will do: any plan that the lottery favours is found at once.
void Planner::draw_lots() {
  network_.aim_at(lottery(program_, control_.seed));
  Value cutoff = kMaxValue;
  Mending(network_, control_.mending_effort, stop_).search(cutoff, [&](Selection selection) {
    if (!keeps_all(locks_, program_, selection)) return false;
    best_ = std::move(selection);
    cutoff = kMinValue;
    return true;
  });
}

void Planner::for_each(const std::function<bool(const Selection&)>& visit) {
  const SolverModel solver = model_within_locks(std::nullopt);
  bool wanted = true;
  const Result result = solver.model.for_each_solution(
      [&](const Solution& solution) {
        return wanted = visit(solver.selection_in(solution.values()));
      },
      solver_options());
  if (wanted) require_complete(result);
}

}  // namespace alldiff::rules
