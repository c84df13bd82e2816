#include "alldiff/rules/planner.hpp"

#include <algorithm>

#include "alldiff/rules/mending.hpp"

namespace alldiff::rules {
namespace {

void require_complete(const Report& report) {
  if (!report.complete()) throw Stop::Reached{};
}

void add_to(Selection& usable, const Selection& taken) {
  for (std::size_t option = 0; option < usable.size(); ++option) usable[option] |= taken[option];
}

}  // namespace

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
        if (!keeps_locks(selection)) return false;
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
  if (!objective.weights.empty() || objective.squares_sizes()) {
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

bool Planner::keeps_locks(const Selection& selection) const {
  return std::all_of(locks_.begin(), locks_.end(), [&](const Lock& lock) {
    return lock.objective.value_of(program_, selection) <= lock.value;
  });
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
    if (!keeps_locks(selection)) return false;
    best_ = std::move(selection);
    cutoff = kMinValue;
    return true;
  });
}

Selection Planner::usable_options() {
  network_.aim_at(last_lock().objective);
  if (!network_.solve(stop_)) throw std::logic_error("a flow was not found again");
  const std::vector<bool> movable = network_.flow.movable_arcs();
  const bool exact = network_.is_exact() && locks_.empty();
  Selection usable = *best_;
  std::vector<std::uint32_t> doubtful;
  for (std::uint32_t option = 0; option < usable.size(); ++option) {
    if (network_.flow[option].flow == 0 && !movable[option]) continue;
    exact ? void(usable[option] = 1) : doubtful.push_back(option);
  }
  if (exact) return usable;

  try_beside(*best_, doubtful, usable);
  for (const std::uint32_t option : try_each(doubtful, usable)) {
    network_.flow.set_range(option, {0, 0});
    doubtful.erase(std::lower_bound(doubtful.begin(), doubtful.end(), option));
  }
  for (;;) {
    std::erase_if(doubtful, [&](std::uint32_t option) { return usable[option] == 1; });
    const std::optional<Selection> found = plan_with_any(doubtful);
    if (!found) return usable;
    add_to(usable, *found);
    try_beside(*found, doubtful, usable);
  }
}

/// Mends briefly with each option taken. Returns those that were shown to be of no use.
std::vector<std::uint32_t> Planner::try_each(const std::vector<std::uint32_t>& options,
                                             Selection& usable) {
  constexpr double kEffortPerOption = 0.005;  // a few mends
  Mending mending(network_, kEffortPerOption * control_.mending_effort, stop_);
  const Value most = last_lock().value;
  std::vector<std::uint32_t> useless;
  for (const std::uint32_t option : options) {
    const Interval before = network_.flow[option].range;
    if (usable[option] == 1 || before.hi == 0) continue;
    stop_.check();
    require(option);
    Value cutoff = most + 1;
    const bool settled = mending.search(cutoff, [&](const Selection& selection) {
      if (!keeps_locks(selection)) return false;
      add_to(usable, selection);
      cutoff = kMinValue;
      return true;
    });
    network_.flow.set_range(option, before);
    if (settled && usable[option] == 0) useless.push_back(option);
  }
  return useless;
}

/// Where the same slots are closed as in a best plan, and nobody new enters a loose tally that it
/// fills, the flow's bound is close and mending is easy.
void Planner::try_beside(const Selection& plan, const std::vector<std::uint32_t>& options,
                         Selection& usable) {
  const Circulation before = network_.flow;
  for (const Network::Closable& slot : network_.closable) {
    const Tally& tally = program_.tallies[program_.tally_of_slot(slot.slot)];
    const bool open = tally.count([&](std::uint32_t option) { return plan[option]; }) > 0;
    const Interval range = before[slot.arc].range;
    network_.flow.set_range(
        slot.arc, open ? Interval{std::max(range.lo, slot.least), range.hi} : Interval{0, 0});
  }
  for (const auto& [index, range] : network_.loose) {
    const Tally& tally = program_.tallies[index];
    if (tally.count([&](std::uint32_t option) { return plan[option]; }) < range.hi) continue;
    for (const std::uint32_t option : tally.plus) {
      const auto is_own_and_taken = [&](std::uint32_t other) {
        return plan[other] == 1 &&
               program_.options[other].person == program_.options[option].person;
      };
      if (std::none_of(tally.plus.begin(), tally.plus.end(), is_own_and_taken))
        network_.flow.set_range(option, {0, 0});
    }
  }
  if (!network_.solve(stop_)) throw std::logic_error("a flow was not found again");
  network_.tighten(last_lock().value - network_.flow.total());
  static_cast<void>(try_each(options, usable));
  network_.flow = before;
}

/// A best plan with some of the options, and by preference many. Only the last search needs a
/// proof.
std::optional<Selection> Planner::plan_with_any(const std::vector<std::uint32_t>& options) {
  if (options.empty()) return std::nullopt;
  SolverModel solver = model_within_locks(std::nullopt);
  Exprs taken;
  for (const std::uint32_t option : options) taken.push_back(solver.taken(option));
  solver.model.add(sum(taken) >= 1);
  solver.model.maximize(sum(taken));
  std::optional<Selection> found;
  const Report result = solver.solve(solver_options(), [&](Selection selection) {
    found = std::move(selection);
    return false;
  });
  if (!found) require_complete(result);
  return found;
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
