#include "alldiff/search/moves/move_search.hpp"

#include "alldiff/search/moves/draft.hpp"

namespace alldiff::search {

using engine::View;
using moves::CellId;

/// It goes first where domains are large, as moves need not read them.
Entry MoveSearch::entry(const Lane& lane) {
  if (!lane.options().learning || lane.enumerating() || lane.follows_model() ||
      lane.tuning()["moves.bid"] == 0)
    return Entry::stays_out;
  if (lane.tuning()["moves.leads"] > 0) return Entry::leads;
  if (lane.shared.optimising()) return Entry::joins;
  Wide excess = 0;
  for (const Domain& values : lane.presolved.domains)
    excess += std::min<Wide>(values.size(), engine::kMostTriedValues) -
              lane.tuning().count("moves.loose_domain");
  return excess > 0 ? Entry::leads : Entry::joins;
}

double MoveSearch::opening_bid(const Lane& lane, const Record& /*record*/) {
  return lane.tuning()["moves.bid"];
}

double MoveSearch::bid(const Record& /*record*/) const {
  const bool is_gaining = ticks() <= 2 * ticks_at_gain_;
  return is_gaining ? tuning_["moves.bid"] : tuning_["moves.stalled_bid"];
}

MoveSearch::MoveSearch(const Lane& lane) : Worker(lane, {false, Level::domain}) {
  if (!engine_.propagate()) return;
  try {
    walk_.emplace(moves::lay_out(instance_, shared_.optimising()), lane.seed(), shared_.stop,
                  tuning_);
    walk_->start_anywhere();
    repair_.emplace(*walk_);
  } catch (const moves::Unfit&) {
    walk_.reset();
  }
}

Worker::State MoveSearch::run(std::uint64_t deadline) {
  if (!walk_ || walk_->repertoire.decisions().empty()) return State::retired;
  try {
    if (!annealing_) repair(deadline);
    if (annealing_) anneal(deadline);
  } catch (const moves::Unfit&) {
    return State::retired;
  }
  return State::running;
}

bool MoveSearch::goes_on(std::uint64_t deadline) {
  engine_.spend(walk_->ticks() - std::exchange(counted_, walk_->ticks()));
  return ticks() < deadline;
}

void MoveSearch::repair(std::uint64_t deadline) {
  while (goes_on(deadline)) {
    if (const std::size_t violations = walk_->evaluator.violated().size();
        violations <= milestone_) {
      milestone_ =
          static_cast<std::size_t>(static_cast<double>(violations) * tuning_["local.milestone"]);
      ticks_at_gain_ = ticks();
    }
    if (shared_.optimising() && (walk_->is_feasible() || shared_.solutions() > 0)) {
      if (!walk_->is_feasible()) walk_->start(cells_of(*shared_.best()));
      annealing_.emplace(*walk_);
      return begin_round();
    }
    if (!walk_->is_feasible()) {
      repair_->step();
    } else if (confirm(walk_->evaluator.values())) {
      return;
    } else {
      walk_->start_anywhere();
    }
  }
}

void MoveSearch::anneal(std::uint64_t deadline) {
  if (shared_.solutions() == 0) offer_cheapest();
  while (goes_on(deadline)) {
    annealing_->step();
    if (!annealing_->is_round_over()) continue;
    offer_cheapest();
    begin_round();
  }
  if (ticks() >= next_offer_) offer_cheapest();
}

/// The first round descends from where the walk is. Later ones start from the best solution, with
/// three heats in turn, and grow longer.
void MoveSearch::begin_round() {
  const auto decisions = static_cast<double>(walk_->repertoire.decisions().size());
  const double length =
      std::max(tuning_["anneal.first_round"] * decisions,
               tuning_["anneal.round_share"] * static_cast<double>(walk_->ticks()));
  double heat = 0;
  if (rounds_++ > 0) {
    if (const std::shared_ptr<const Snapshot> best = shared_.best()) walk_->start(cells_of(*best));
    heat = tuning_["anneal.heat"] * std::pow(tuning_["anneal.heat_step"], rounds_ % 3);
  }
  annealing_->begin_round(heat, static_cast<std::uint64_t>(length) + 1);
}

/// Confirming a solution may cost as much as many moves, so a run of gains is not reported at each.
void MoveSearch::offer_cheapest() {
  const double cost = annealing_->least_cost();
  if (cost >= offered_ ||
      cost > static_cast<double>(std::min(shared_.cost_limit(), store_.max(cost_))))
    return;
  offered_ = cost;
  const std::uint64_t start = ticks();
  if (confirm(annealing_->cheapest())) ticks_at_gain_ = ticks();
  next_offer_ = ticks() + tuning_.count("moves.offer_spacing") * (ticks() - start);
}

/// The engine checks the values, and gives some to the variables that the walk has left out.
bool MoveSearch::confirm(moves::Values values) {
  const std::vector<model::VarId>& variables = walk_->layout.variables;
  engine_.push_level();
  bool possible = true;
  for (CellId cell = 1; cell < variables.size() && possible; ++cell) {
    if (walk_->repertoire.is_decision(cell) || walk_->evaluator.is_computed(cell))
      possible = store_.impose(
          instance_.atom({variables[cell], Restriction::Kind::equal, values[cell]}), {});
  }
  const auto settle = [&](View x) {
    possible = possible &&
               (store_.fixed(x) || (store_.assign(x, store_.min(x), {}) && engine_.propagate()));
  };
  possible = possible && engine_.propagate();
  settle(cost_);
  for (engine::VarIndex var = 0; var < store_.variable_count(); ++var) settle(View::of(var));
  if (possible) submit();
  engine_.backtrack_to(0);
    fprintf(stderr, "confirm %d %g t=%lu round %lu\n", possible, offered_, ticks(), rounds_);
  return possible;
}

std::vector<Value> MoveSearch::cells_of(const Snapshot& snapshot) const {
  std::vector<Value> values(walk_->layout.graph.cells.size(), moves::Walk::kAny);
  const std::vector<model::VarId>& variables = walk_->layout.variables;
  for (CellId cell : walk_->repertoire.decisions()) {
    if (cell >= variables.size()) continue;
    if (const std::optional<View> x = instance_.find_view(model::Term::of(variables[cell]))) {
      values[cell] = snapshot[x->var()];
    } else {
      const engine::Atom named = instance_.atom({variables[cell], Restriction::Kind::equal, 1});
      values[cell] = named.accepts(snapshot[named.var()]) ? 1 : 0;
    }
  }
  return values;
}

}  // namespace alldiff::search
