#include "alldiff/search/depth_first.hpp"

#include <cmath>

namespace alldiff::search {

using engine::Atom;

/// Under a bound on the objective, most values of a large domain fail at once. For the estimate of
/// progress, this many are taken to share the work.
constexpr std::uint64_t kLiveValues = 8;

/// A random dive into a puzzle often succeeds at once or never, so a few short ones come before the
/// one that runs to the end.
constexpr std::uint64_t kFreshStarts = 40;
/// The length of each. On all-interval series 1 and 20 were slower.
constexpr std::uint64_t kFailuresPerDecision = 5;

DepthFirst::DepthFirst(Board& board, const model::Presolved& presolved, Pieces& pieces,
                       bool as_puzzle, std::uint64_t seed)
    : Worker(board, presolved, {.level = board.options.level, .fuse_sums = true}),
      pieces_(pieces),
      brancher_(instance_, seed, as_puzzle ? Brancher::Freedom::puzzle : Brancher::Freedom::none),
      fresh_starts_(as_puzzle && !board.optimising() ? kFreshStarts : 0) {
  if (!board.request.all_solutions) return;
  shown_ = shown_views(instance_);
  is_shown_.resize(store_.variable_count());
  for (engine::View x : shown_) is_shown_[x.var()] = true;
}

bool DepthFirst::is_steady() const {
  constexpr double kFairShare = 0.15;
  return milestones_.empty() || searched_ - milestones_.front().searched > kFairShare * searched_;
}

double DepthFirst::ticks_left() const {
  const Milestone then = milestones_.empty() ? Milestone{} : milestones_.front();
  if (searched_ <= then.searched) return HUGE_VAL;
  return std::max(1.0, (static_cast<double>(ticks()) - then.ticks) * (1 - searched_) /
                           (searched_ - then.searched));
}

Worker::State DepthFirst::run(std::uint64_t deadline) {
  constexpr double kMilestoneSpacing = 1.1;
  const auto now = static_cast<double>(ticks());
  if (milestones_.empty() || now > kMilestoneSpacing * milestones_.back().ticks)
    milestones_.push_back({now, searched_});
  while (milestones_.size() > 1 && milestones_[1].ticks <= now / 2) milestones_.pop_front();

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
          counts_.failures >
              failures_at_start_ + kFailuresPerDecision * brancher_.decisions().size();
      gives_up ? start_afresh() : try_alternative();
    } else if (!open_piece()) {
      return State::retired;
    }
  }
  return State::running;
}

bool DepthFirst::open_piece() {
  if (in_piece_ && ++pieces_.finished == pieces_.subproblems.size()) board_.exhaust();
  const std::size_t piece = pieces_.taken++;
  in_piece_ = piece < pieces_.subproblems.size();
  if (!in_piece_) return false;

  engine_.backtrack_to(0);
  bool possible = engine_.propagate();
  if (possible && board_.optimising()) board_.raise_cost_bound(store_.min(cost_));
  engine_.push_level();
  for (const Restriction& restriction : pieces_.subproblems[piece]) {
    possible = possible && store_.impose(instance_.atom(restriction), {});
  }
  hidden_ = false;
  mass_ = 1;
  searched_ = 0;
  milestones_.clear();
  propagate_node(possible && store_.set_max(cost_, board_.cost_limit(), {}));
  return true;
}

void DepthFirst::descend(Atom decision) {
  const bool hidden = !is_shown_.empty() && !is_shown_[decision.var()];
  const bool moot = hidden && shown_are_fixed();
  hidden_ |= hidden && !moot;
  const std::uint64_t values =
      decision.kind == Atom::Kind::equal ? store_.size({decision.side, 0}) : 2;
  const double share =
      mass_ / static_cast<double>(board_.optimising() ? std::min(values, kLiveValues) : values);
  choices_.push_back({~decision, mass_ - share, hidden_, moot});
  mass_ = share;
  engine_.decide(decision);
  propagate_node(true);
}

void DepthFirst::try_alternative() {
  const Choice choice = choices_.back();
  choices_.pop_back();
  searched_ += std::exchange(mass_, choice.mass);
  hidden_ = choice.hidden;
  engine_.backtrack_to(engine_.level() - 1);
  propagate_node(store_.impose(choice.alternative, {}) &&
                 store_.set_max(cost_, board_.cost_limit(), {}));
}

/// Returns to the top of the piece, which keeps the alternatives that were taken there.
void DepthFirst::start_afresh() {
  --fresh_starts_;
  ++counts_.restarts;
  failures_at_start_ = counts_.failures;
  choices_.clear();
  mass_ = 1 - searched_;
  engine_.backtrack_to(1);
  brancher_.reshuffle();
  alive_ = true;
}

void DepthFirst::propagate_node(bool possible) {
  note_node();
  alive_ = possible && engine_.propagate();
  if (alive_) return;
  ++counts_.failures;
  brancher_.note_conflict();
}

/// Two paths can reach the same shown values only if they part at a hidden variable.
bool DepthFirst::take_solution() {
  alive_ = false;
  if (!board_.submit(instance_, hidden_ ? Board::Origin::one_path : Board::Origin::only_path))
    return false;
  // One completion of the shown values is enough.
  for (; !choices_.empty() && choices_.back().moot; choices_.pop_back()) {
    mass_ += choices_.back().mass;
    engine_.backtrack_to(engine_.level() - 1);
  }
  return true;
}

bool DepthFirst::shown_are_fixed() {
  std::uint32_t first = first_open_shown_;
  while (first < shown_.size() && store_.fixed(shown_[first])) ++first;
  if (first != first_open_shown_) store_.set(first_open_shown_, first);
  return first == shown_.size();
}

}  // namespace alldiff::search
