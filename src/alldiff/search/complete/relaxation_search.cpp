#include "alldiff/search/complete/relaxation_search.hpp"

#include <cmath>

namespace alldiff::search {

using engine::Atom;

/// Like every free search, it stays out of a lane that must follow the model.
Entry RelaxationSearch::entry(const Lane& lane) {
  const bool leads = lane.shared.optimising() && lane.tuning().count("relaxation.leads") > 0;
  const unsigned own_lane = lane.options().threads > 1 ? 1 : 0;
  return lane.options().learning && !lane.enumerating() && !lane.follows_model() &&
                 lane.number == own_lane && lane.tuning().count("relaxation.atoms") > 0
             ? (leads ? Entry::leads : Entry::joins)
             : Entry::stays_out;
}

double RelaxationSearch::opening_bid(const Lane& lane, const Record& record) {
  const Tuning& tuning = lane.tuning();
  if (lane.shared.optimising()) return tuning["relaxation.opening_bid"];
  return record.failures >= tuning.count("relaxation.patience") ? tuning["portfolio.trial_bid"] : 0;
}

RelaxationSearch::RelaxationSearch(const Lane& lane)
    : LearningWorker(lane, {.relaxed_atoms = lane.tuning().count("relaxation.atoms") /
                                             (lane.shared.optimising() ? 1 : 8)}),
      bound_(instance_.linear_bound()),
      pseudo_costs_(bound_ != nullptr ? bound_->key_count() : 0),
      plain_bound_(store_.min(cost_)) {}

/// By how much of the gap the relaxation closes at the root, and by whether it does the work below:
/// it should find the failures, and leave few atoms under an aim. For a while, longer for a large
/// program, that is taken on trust.
double RelaxationSearch::bid(const Record& /*record*/) const {
  const auto real = [](auto number) { return static_cast<double>(number); };
  const double grace = std::min(tuning_["relaxation.longest_grace"],
                                tuning_["relaxation.grace"] + tuning_["relaxation.grace_per_atom"] *
                                                                  real(bound_->key_count()));
  const double trust = std::pow(std::min(1.0, grace / real(engine_.ticks() + 1)), 3);
  const double finding =
      std::min(1.0, real(bound_->counts().failures) /
                        (tuning_["relaxation.full_share"] * real(counts_.failures) + 1));
  const double stalled = tuning_["portfolio.stalled_bid"];
  if (!shared_.optimising()) return std::max(stalled, finding * finding);
  if (tuning_["relaxation.leads"] > 0 && real(engine_.ticks()) < tuning_["portfolio.long_search"])
    return tuning_["relaxation.opening_bid"];
  if (rise_ < 0.5)
    return std::max(stalled,
                    has_started_ ? finding * finding : tuning_["relaxation.opening_bid"] * trust);

  double closed =
      std::min(1.0, rise_ / std::max(1.0, real(Wide{shared_.cost_limit()} + 1 - plain_bound_)));
  // Until it finds one itself, the best solution says little of the gap.
  if (!has_solved_) closed = std::max(closed, (1 + removed_) / (2 + real(aims_.dives())));
  return std::max(stalled, tuning_["relaxation.highest_bid"] * closed * closed *
                               std::max(trust, std::pow(finding * removed_, 2)));
}

Worker::State RelaxationSearch::run(std::uint64_t deadline) {
  while (engine_.ticks() < deadline) {
    const Bound::Revision revision = settle();
    if (engine_.level() == 0 && revision != Bound::Revision::failed)
      rise_ = std::max(rise_, bound_->estimate() - static_cast<double>(plain_bound_));
    // Where the whole search depends on the relaxation, it is solved to the end.
    if (revision == Bound::Revision::unfinished && bound_->is_narrowed_here()) continue;
    if (!(revision == Bound::Revision::failed ? resolve_conflict() : advance()))
      return State::retired;
  }
  return State::running;
}

RelaxationSearch::Bound::Revision RelaxationSearch::settle() {
  Bound::Revision revision = Bound::Revision::narrowed;
  for (std::uint64_t rounds = tuning_.count("relaxation.rounds"); engine_.propagate(); --rounds) {
    if (revision == Bound::Revision::unfinished) return revision;
    if (following_ || rounds == 0) return Bound::Revision::solved;
    revision = bound_->revise(Bound::Effort::full, tuning_.count("relaxation.node_ticks"));
    if (const std::optional<Taken> taken = std::exchange(taken_, std::nullopt)) {
      pseudo_costs_.note(
          taken->split.key, taken->split.truth, taken->made_true,
          (revision == Bound::Revision::failed ? static_cast<double>(store_.max(cost_)) + 1
                                               : bound_->estimate()) -
              taken->estimate);
    }
    if (revision == Bound::Revision::solved || revision == Bound::Revision::failed) return revision;
  }
  return Bound::Revision::failed;
}

/// These say whether to go on.
bool RelaxationSearch::resolve_conflict() {
  following_ = false;
  taken_.reset();
  cuts_.note_failure();
  if (learn()) return true;
  shared_.exhaust();
  return false;
}

bool RelaxationSearch::advance() {
  if (engine_.level() == 0) analysis_.assume(std::nullopt);
  if (must_start_over()) {
    start_over();
    return true;
  }
  if (following_) return follow_solution();
  if (engine_.level() == 0) return leave_root();
  return (engine_.level() == 1 && aims_.attempt().most_cost && prepare()) || branch();
}

bool RelaxationSearch::leave_root() {
  if (shared_.optimising()) shared_.raise_cost_bound(store_.min(cost_));
  if (prepare()) return true;
  has_started_ = true;
  const auto costs = shared_.optimising() ? std::optional(store_.bounds(cost_)) : std::nullopt;
  const std::optional<Value> aim =
      aims_.choose(costs, rise_, engine_.ticks(), counts_.failures).most_cost;
  if (!aim) return branch();
  decide(cost_.at_most(*aim));
  analysis_.assume(cost_.at_most(*aim));
  return true;
}

/// A better solution that is no better than the aim can wait.
bool RelaxationSearch::must_start_over() const {
  const bool is_deep = engine_.level() > 0;
  const Value assumed = is_deep ? aims_.attempt().most_cost.value_or(cost_limit_) : cost_limit_;
  return shared_.cost_limit() < assumed || engine_.clauses().crowded() ||
         (is_deep && (bound_->relaxation().crowded() ||
                      (!following_ && aims_.is_overdue(engine_.ticks(), counts_.failures))));
}

void RelaxationSearch::start_over() {
  following_ = false;
  ++counts_.restarts;
  restart();
  cost_limit_ = shared_.cost_limit();
  engine_.require(cost_.at_most(cost_limit_));
}

/// Narrows the program and cuts it, a step at a time. Says whether it took one.
bool RelaxationSearch::prepare() {
  const std::optional<Value> aim = aims_.attempt().most_cost;
  if (!bound_->is_narrowed_here() || bound_->is_slack()) {
    const bool is_fresh_aim = !bound_->is_narrowed_here() && !aims_.attempt().is_dive;
    const auto size = [this] {
      return static_cast<double>(bound_->relaxation().program().columns.size() + 1);
    };
    const double before = size();
    bound_->narrow(engine_.level() == 0 ? std::nullopt : std::optional(cost_.at_most(*aim)));
    if (is_fresh_aim) removed_ = 1 - size() / before;
    cuts_.renew();
    return true;
  }
  // With no objective the estimate is of costs that the relaxation has made up.
  const double goal = std::min(static_cast<double>(store_.max(cost_)),
                               static_cast<double>(store_.min(cost_)) + aims_.step());
  return cuts_.step(
      *bound_, shared_.optimising() ? goal + 1 - bound_->estimate() : std::abs(bound_->estimate()));
}

bool RelaxationSearch::branch() {
  bound_->list_splits(splits_);
  if (splits_.empty()) {
    followed_ = bound_->rounded();
    std::reverse(followed_.begin(), followed_.end());
    following_ = true;
    follow_level_ = engine_.level();
    return follow_solution();
  }
  if (engine_.level() <= 1 && ticks() > 2 * ticks_at_lead_) suggest_rounding();
  if (!aims_.attempt().is_dive) return branch_on_best();
  const auto weight = [&](const Bound::Split& split) {
    return (split.atom.is_bound() ? std::max(split.truth, 1 - split.truth) - 0.25 : split.truth) +
           (split.is_placed ? 0 : 1);
  };
  const Bound::Split& surest = *std::ranges::max_element(splits_, {}, weight);
  take(surest, !surest.atom.is_bound() || surest.truth >= 0.5);
  return true;
}

void RelaxationSearch::suggest_rounding() {
  Snapshot values = snapshot_of(store_);
  for (engine::Atom atom : bound_->rounded()) values[atom.var()] = atom.value;
  shared_.suggest(SharedState::Lead::relaxed, std::move(values));
  ticks_at_lead_ = ticks();
}

/// Takes the relaxation's integer solution for as long as propagation lets it, without solving
/// again. What that leaves open is for the usual search.
bool RelaxationSearch::follow_solution() {
  for (; !followed_.empty(); followed_.pop_back()) {
    if (store_.is_true(followed_.back())) continue;
    if (!store_.is_false(followed_.back())) {
      decide(followed_.back());
      return true;
    }
    if (engine_.level() == follow_level_) continue;
    following_ = false;
    return true;
  }
  std::optional<Atom> decision = most_active(nullptr, false);
  if (!decision) decision = brancher_.next();
  if (decision) {
    decide(*decision);
    return true;
  }
  aims_.note_solution();
  has_solved_ = true;
  return submit();
}

/// Tries the most promising atoms that have no record yet (Achterberg, Koch and Martin 2005).
bool RelaxationSearch::branch_on_best() {
  // Where nothing gains, the surest atom is made true, as in a dive.
  const double noise = tuning_["relaxation.noise"];
  const auto merit = [noise](const Bound::Split& split, double down, double up) {
    return (down + noise * (split.truth + (split.is_placed ? 0 : 1))) * (up + noise);
  };
  const auto expected = [&](const Bound::Split& split) {
    return merit(split, pseudo_costs_.gain(split.key, split.truth, false),
                 pseudo_costs_.gain(split.key, split.truth, true));
  };
  ranked_.clear();
  for (std::size_t k = 0; k < splits_.size(); ++k) ranked_.emplace_back(-expected(splits_[k]), k);
  std::sort(ranked_.begin(), ranked_.end());
  engine_.add_ticks(20 * splits_.size());

  const Bound::Split* best = nullptr;
  double highest = 0;
  bool marked = false;
  std::uint64_t chances = tuning_.count("relaxation.lookahead");
  for (const auto& [negated_merit, k] : ranked_) {
    const Bound::Split& split = splits_[k];
    double own = -negated_merit;
    if (pseudo_costs_.trials(split.key) < tuning_["relaxation.trials"] &&
        static_cast<double>(probe_ticks_) <
            tuning_["relaxation.probe_share"] * static_cast<double>(engine_.ticks())) {
      if (!std::exchange(marked, true)) bound_->mark();
      const std::optional<double> up = probe(split, true);
      const std::optional<double> down = up ? probe(split, false) : std::nullopt;
      if (!down) return resolve_conflict();
      own = merit(split, std::max(*down, 0.0), std::max(*up, 0.0));
    }
    if (best == nullptr || own > highest) {
      std::tie(best, highest) = std::pair(&split, own);
      chances = tuning_.count("relaxation.lookahead");
    } else if (--chances == 0) {
      break;
    }
  }
  take(*best, pseudo_costs_.gain(best->key, best->truth, true) * tuning_["relaxation.up_bias"] <
                  pseudo_costs_.gain(best->key, best->truth, false) + noise);
  return true;
}

/// What a decision gains. If it fails there is nothing, and the engine is left at the conflict.
std::optional<double> RelaxationSearch::probe(const Bound::Split& split, bool made_true) {
  const std::uint64_t start = engine_.ticks();
  const double before = bound_->estimate();
  engine_.decide(made_true ? split.atom : ~split.atom);
  const bool possible =
      engine_.propagate() &&
      bound_->revise(Bound::Effort::probe, tuning_.count("relaxation.probe_ticks")) !=
          Bound::Revision::failed;
  const double gain =
      (possible ? bound_->estimate() : static_cast<double>(store_.max(cost_)) + 1) - before;
  pseudo_costs_.note(split.key, split.truth, made_true, gain);
  bound_->return_to_mark();
  probe_ticks_ += engine_.ticks() - start;
  if (!possible) return std::nullopt;
  backjump(engine_.level() - 1);
  return gain;
}

void RelaxationSearch::take(const Bound::Split& split, bool made_true) {
  taken_ = {split, made_true, bound_->estimate()};
  decide(made_true ? split.atom : ~split.atom);
}

}  // namespace alldiff::search
