#include "alldiff/search/prover.hpp"

#include <cmath>

namespace alldiff::search {
namespace {

using engine::Atom;
using Kind = model::Restarts::Kind;

constexpr std::uint64_t kConflictsPerLubyUnit = 100;

/// One round in this many follows the model's order. On public models, every second round made
/// proofs 40% slower than every fourth, and rarer rounds made them a little faster still.
constexpr std::uint64_t kRoundsPerModelRound = 7;

/// One round in this many ignores the best solution. Always ignoring it made proofs 50% slower.
constexpr std::uint64_t kRoundsPerUnguidedRound = 3;

/// Rounds that try `x = v` as true, and rounds that keep its last phase, come in runs of this many.
constexpr std::uint64_t kRoundsPerPolarity = 4;

/// Nogoods this short are passed to other threads.
constexpr std::size_t kLongestShared = 8;

/// Solutions that come with fewer failures between them are too easy to improve one unit at a time.
constexpr std::uint64_t kEasyImprovement = 10;

/// 1, 1, 2, 1, 1, 2, 4, ... for n = 1, 2, ... (Luby, Sinclair and Zuckerman 1993).
std::uint64_t luby(std::uint64_t n) {
  while (!std::has_single_bit(n + 1)) n -= std::bit_floor(n) - 1;
  return (n + 1) / 2;
}

/// The failures allowed in a round, counting rounds from 1.
double round_length(const model::Restarts& restarts, std::uint64_t round) {
  const auto scale = static_cast<double>(restarts.scale);
  switch (restarts.kind) {
    case Kind::none:
      break;
    case Kind::constant:
      return scale;
    case Kind::linear:
      return scale * static_cast<double>(round);
    case Kind::geometric:
      return scale * std::pow(restarts.base, round - 1);
    case Kind::luby:
      return scale * static_cast<double>(luby(round));
  }
  return HUGE_VAL;
}

}  // namespace

Prover::Prover(Board& board, const model::Presolved& presolved, Style style, std::uint64_t seed)
    : Learner(board, presolved, seed), style_(style) {
  const model::Restarts own{style == Style::model ? Kind::none : Kind::luby, kConflictsPerLubyUnit};
  restarts_ = style == Style::model ? board.problem.restarts.value_or(own) : own;
  if (board.request.all_solutions) shown_ = shown_views(instance_);
}

Worker::State Prover::run(std::uint64_t deadline) {
  while (engine_.ticks() < deadline) {
    if (!engine_.propagate()) {
      if (!learn()) {
        board_.exhaust();
        return State::retired;
      }
      share_nogood();
    } else if (counts_.failures >= round_end_ || board_.cost_limit() < cost_limit_) {
      begin_round();
    } else if (engine_.clauses().crowded()) {
      restart();
    } else if (const std::optional<Atom> decision = choose()) {
      decide(*decision);
    } else if (!take_solution()) {
      return State::retired;
    }
  }
  return State::running;
}

void Prover::begin_round() {
  if (counts_.failures >= round_end_) {
    if (rounds_++ > 0) ++counts_.restarts;
    constexpr std::uint64_t cycle = kRoundsPerModelRound;
    const bool alternates = style_ == Style::alternate;
    by_activity_ = alternates ? rounds_ % cycle != 1 : style_ == Style::activity;
    const std::uint64_t in_model_order = alternates ? (rounds_ + cycle - 1) / cycle : 0;
    const double length = round_length(restarts_, !alternates    ? rounds_
                                                  : by_activity_ ? rounds_ - in_model_order
                                                                 : in_model_order);
    round_end_ = counts_.failures + static_cast<std::uint64_t>(std::clamp(length, 1.0, 1e18));
    leap_ = 0;
  }
  restart();
  // A shared clause may rest on a cost limit, so the limit is read after the clauses are.
  for (const std::vector<Atom>& clause : board_.collect(this, shared_cursor_)) {
    engine_.add_clause(clause, static_cast<std::uint32_t>(clause.size()));
  }
  cost_limit_ = board_.cost_limit();
  best_ = board_.best();
  engine_.require(cost_.at_most(cost_limit_));
}

void Prover::share_nogood() {
  const auto& nogood = analysis_.nogood();
  if (board_.options.threads == 1 || nogood.size() > kLongestShared) return;
  std::vector<Atom> clause;
  clause.reserve(nogood.size());
  for (const auto& fact : nogood) clause.push_back(~fact.atom);
  board_.share(this, std::move(clause));
}

std::optional<Atom> Prover::choose() {
  if (engine_.level() == 0 && board_.optimising()) {
    board_.raise_cost_bound(store_.min(cost_));
    const Atom aim = cost_.at_most(Wide{cost_limit_} - leap_);
    if (store_.is_false(aim)) leap_ = 0;
    if (leap_ > 0 && !store_.is_true(aim)) return aim;
  }
  if (by_activity_) {
    const bool guided = rounds_ % kRoundsPerUnguidedRound != 0;
    if (const std::optional<Atom> active =
            most_active(guided ? best_.get() : nullptr, rounds_ / kRoundsPerPolarity % 2 == 0))
      return active;
  }
  return brancher_.next();
}

/// Says whether to go on.
bool Prover::take_solution() {
  if (!board_.submit(instance_, Board::Origin::elsewhere)) return false;
  if (board_.optimising()) {
    const bool easy = counts_.failures - std::exchange(failures_at_solution_, counts_.failures) <
                      kEasyImprovement;
    leap_ = easy && style_ != Style::model ? saturate(2 * Wide{leap_} + 1) : 0;
    begin_round();
    return true;
  }
  std::vector<Atom> elsewhere;
  for (engine::View x : shown_) elsewhere.push_back(x.differs(store_.value(x)));
  backjump(0);
  engine_.add_clause(elsewhere);
  return true;
}

}  // namespace alldiff::search
