#include "alldiff/search/complete/depth_first.hpp"

#include <cmath>

#include "alldiff/search/complete/clause_learning.hpp"

namespace alldiff::search {

namespace {

using engine::Atom;

bool searches_as_puzzle(const Lane& lane) { return lane.is_puzzle && !lane.follows_model(); }

/// The bid, where it does not depend on how the search is going.
std::optional<double> settled_bid(const Lane& lane) {
  if (ClauseLearningSearch::entry(lane) == Entry::stays_out) return 1;
  if (lane.follows_model() && lane.shared.problem.restarts) return 0;
  if (!lane.is_puzzle) return std::nullopt;
  return lane.shared.optimising() ? lane.tuning()["portfolio.highest_bid"]
                                  : lane.tuning()["plain.puzzle_bid"];
}

}  // namespace

/// Unless the work is cut into pieces, one lane is enough.
Entry DepthFirstSearch::entry(const Lane& lane) {
  const bool is_last = lane.number + 1 == lane.options().threads;
  return is_last || !lane.options().learning || lane.enumerating() || lane.is_puzzle
             ? Entry::joins
             : Entry::stays_out;
}

/// While the others go down with hardly a failure it would only repeat that, in as much memory
/// again.
double DepthFirstSearch::opening_bid(const Lane& lane, const Record& record) {
  const bool diving =
      record.peak_depth > lane.tuning().count("plain.diving_levels") * record.failures;
  return settled_bid(lane).value_or(
      diving && lane.wants_one_solution() ? 0 : lane.tuning()["portfolio.trial_bid"]);
}

/// Plain search visits nodes several times faster than a learning one, but thrashes where a problem
/// has structure. So it earns its share by making steady headway, the more as its end comes in
/// sight.
double DepthFirstSearch::bid(const Record& record) const {
  if (const std::optional<double> settled = settled_bid(lane_)) return *settled;
  if (lane_.enumerating() && shared_.solutions() > 0) return 1;
  const auto spent = static_cast<double>(record.ticks);
  const double sight = shared_.optimising() ? tuning_["plain.end_in_sight_optimising"]
                                            : tuning_["plain.end_in_sight"];
  const double by_distance =
      std::pow(sight * spent / headway_.ticks_left(ticks()), tuning_["plain.distance_exponent"]);
  const double by_patience =
      std::min(spent / tuning_["portfolio.long_search"], 1.0) *
      (headway_.is_steady(tuning_) ? tuning_["plain.steady_bid"] : tuning_["portfolio.trial_bid"]);
  return std::min(std::max({by_distance, by_patience, tuning_["portfolio.stalled_bid"]}),
                  tuning_["portfolio.highest_bid"]);
}

DepthFirstSearch::DepthFirstSearch(const Lane& lane)
    : Worker(lane, {.level = lane.options().level, .fuse_sums = true}),
      pieces_(*lane.pieces),
      brancher_(instance_, lane.seed(),
                searches_as_puzzle(lane) ? Brancher::Freedom::puzzle : Brancher::Freedom::none,
                tuning_),
      fresh_starts_(searches_as_puzzle(lane) && !shared_.optimising()
                        ? tuning_.count("plain.fresh_starts")
                        : 0) {
  if (!lane.enumerating()) return;
  shown_ = shown_views(instance_);
  is_shown_.resize(store_.variable_count());
  for (engine::View x : shown_) is_shown_[x.var()] = true;
}

Worker::State DepthFirstSearch::run(std::uint64_t deadline) {
  headway_.note(ticks(), tuning_);
  while (engine_.ticks() < deadline) {
    if (alive_) {
      if (const std::optional<Atom> decision = brancher_.next()) {
        descend(*decision);
      } else if (!take_solution()) {
        return State::retired;
      }
    } else if (!choices_.empty()) {
      const bool gives_up =
          fresh_starts_ > 0 &&
          counts_.failures > failures_at_start_ + tuning_.count("plain.dive_failures") *
                                                      brancher_.decisions().size();
      gives_up ? start_afresh() : try_alternative();
    } else if (!open_piece()) {
      return State::retired;
    }
  }
  return State::running;
}

bool DepthFirstSearch::open_piece() {
  if (in_piece_ && ++pieces_.finished == pieces_.subproblems.size()) shared_.exhaust();
  const std::size_t piece = pieces_.taken++;
  in_piece_ = piece < pieces_.subproblems.size();
  if (!in_piece_) return false;

  engine_.backtrack_to(0);
  bool possible = engine_.propagate();
  if (possible && shared_.optimising()) shared_.raise_cost_bound(store_.min(cost_));
  engine_.push_level();
  for (const Restriction& restriction : pieces_.subproblems[piece]) {
    possible = possible && store_.impose(instance_.atom(restriction), {});
  }
  hidden_ = false;
  mass_ = 1;
  headway_ = {};
  propagate_node(possible && store_.set_max(cost_, shared_.cost_limit(), {}));
  return true;
}

void DepthFirstSearch::descend(Atom decision) {
  const bool hidden = !is_shown_.empty() && !is_shown_[decision.var()];
  const bool moot = hidden && shown_are_fixed();
  hidden_ |= hidden && !moot;
  const std::uint64_t values =
      decision.kind == Atom::Kind::equal ? store_.size({decision.side, 0}) : 2;
  const double share =
      mass_ / static_cast<double>(shared_.optimising()
                                      ? std::min(values, tuning_.count("plain.live_values"))
                                      : values);
  choices_.push_back({~decision, mass_ - share, hidden_, moot});
  mass_ = share;
  engine_.decide(decision);
  propagate_node(true);
}

void DepthFirstSearch::try_alternative() {
  const Choice choice = choices_.back();
  choices_.pop_back();
  headway_.add(std::exchange(mass_, choice.mass));
  hidden_ = choice.hidden;
  engine_.backtrack_to(engine_.level() - 1);
  propagate_node(store_.impose(choice.alternative, {}) &&
                 store_.set_max(cost_, shared_.cost_limit(), {}));
}

/// Returns to the top of the piece, which keeps the alternatives that were taken there.
void DepthFirstSearch::start_afresh() {
  --fresh_starts_;
  ++counts_.restarts;
  failures_at_start_ = counts_.failures;
  choices_.clear();
  mass_ = 1 - headway_.searched();
  engine_.backtrack_to(1);
  brancher_.reshuffle();
  alive_ = true;
}

void DepthFirstSearch::propagate_node(bool possible) {
  note_node();
  alive_ = possible && engine_.propagate();
  if (alive_) return;
  ++counts_.failures;
  brancher_.note_conflict();
}

/// Two paths can reach the same shown values only if they part at a hidden variable.
bool DepthFirstSearch::take_solution() {
  alive_ = false;
  if (!submit(hidden_ ? SharedState::Origin::one_path : SharedState::Origin::only_path))
    return false;
  // One completion of the shown values is enough.
  for (; !choices_.empty() && choices_.back().moot; choices_.pop_back()) {
    mass_ += choices_.back().mass;
    engine_.backtrack_to(engine_.level() - 1);
  }
  return true;
}

bool DepthFirstSearch::shown_are_fixed() {
  std::uint32_t first = first_open_shown_;
  while (first < shown_.size() && store_.fixed(shown_[first])) ++first;
  if (first != first_open_shown_) store_.set(first_open_shown_, first);
  return first == shown_.size();
}

}  // namespace alldiff::search
