#include "alldiff/search/improver.hpp"

#include <cmath>

namespace alldiff::search {
namespace {

using engine::Atom;
using engine::View;

constexpr std::uint64_t kFailuresPerStep = 50;
constexpr std::uint64_t kIdleStepsBeforeDetour = 30;

/// While gains come this quickly, each step asks for twice the last.
constexpr std::uint64_t kStepsBetweenEasyGains = 4;

/// A neighbourhood grows by at least this share when it is exhausted, and shrinks when it is given
/// up.
constexpr double kFinestResizing = 0.05;

/// A detour may cost this share more than the best solution, measured from the cost's lower bound.
constexpr double kWidestDetour = 0.1;

/// The level that holds all of a step's assumptions.
constexpr std::uint32_t kAssumed = 1;

}  // namespace

Improver::Improver(Board& board, const model::Presolved& presolved, std::uint64_t seed)
    : Learner(board, presolved, seed), neighbourhoods_(instance_, brancher_.decisions(), random_) {}

Worker::State Improver::run(std::uint64_t deadline) {
  if (neighbourhoods_.decisions().size() < 2) return State::retired;
  while (engine_.ticks() < deadline) {
    if (!engine_.propagate()) {
      if (engine_.refuted()) return State::retired;
      if (!learn(kAssumed)) end_step(Ending::exhausted);
    } else if (engine_.level() < kAssumed) {
      begin_step();
    } else if (counts_.failures >= step_end_) {
      end_step(Ending::gave_up);
    } else {
      std::optional<Atom> decision = by_activity_ ? most_active(&current_, false) : std::nullopt;
      if (!decision) decision = brancher_.next();
      decision ? decide(*decision) : end_step(Ending::solution);
    }
  }
  return State::running;
}

std::size_t Improver::pick_kind() {
  constexpr double kExploration = 0.3;
  if (random_.chance(kExploration)) return random_.below(records_.size());
  const auto yield = [](const Record& record) { return record.reward / record.effort; };
  return std::max_element(records_.begin(), records_.end(),
                          [&](const Record& a, const Record& b) { return yield(a) < yield(b); }) -
         records_.begin();
}

void Improver::begin_step() {
  if (std::shared_ptr<const Snapshot> best = board_.best(); best != best_) {
    best_ = std::move(best);
    current_ = *best_;
    idle_steps_ = detours_ = 0;
  }
  kind_ = pick_kind();
  stepping_aside_ = idle_steps_ >= kIdleStepsBeforeDetour && idle_steps_ % 2 == 0;
  by_activity_ = random_.chance(0.5);
  step_start_ = engine_.ticks();
  step_end_ = counts_.failures + kFailuresPerStep;

  const std::vector<View>& decisions = neighbourhoods_.decisions();
  const auto count = static_cast<std::size_t>(records_[kind_].freedom[stepping_aside_ ? 1 : 0] *
                                              static_cast<double>(decisions.size()));
  const std::vector<bool>& is_free = neighbourhoods_.choose(
      static_cast<Neighbourhoods::Kind>(kind_), std::max<std::size_t>(count, 2), current_);
  engine_.add_ticks(40 * decisions.size() + store_.variable_count());

  std::vector<Atom> assumptions{cost_.at_most(Wide{cost_of(current_)} - 1 - leap_)};
  std::vector<Atom> changes;
  for (std::size_t i = 0; i < decisions.size(); ++i) {
    const Atom same = View::of(decisions[i].var()).equals(current_[decisions[i].var()]);
    is_free[i] ? changes.push_back(~same) : assumptions.push_back(same);
  }
  if (stepping_aside_) {
    // The longer no detour succeeds or pays, the worse a solution it may accept.
    const double urge =
        std::min(1.0, static_cast<double>(detours_ + idle_steps_ - kIdleStepsBeforeDetour) / 100);
    const auto room = static_cast<double>(Wide{cost_of(*best_)} - store_.min(cost_));
    const auto allowance = static_cast<std::uint64_t>(room * kWidestDetour * urge + urge);
    assumptions[0] = cost_.at_most(Wide{cost_of(*best_)} + random_.below(allowance + 1));
    assumptions.push_back(changes[random_.below(changes.size())]);
  }
  engine_.push_level();
  const auto imposed = [this](Atom atom) { return store_.impose(atom, {}); };
  if (!std::all_of(assumptions.begin(), assumptions.end(), imposed)) end_step(Ending::exhausted);
}

void Improver::end_step(Ending ending) {
  Record& record = records_[kind_];
  const Value leap = std::exchange(leap_, 0);
  if (ending != Ending::solution && leap > 0) {  // which says little about the neighbourhood
    leap_ = leap / 4;
    return restart();
  }
  ++idle_steps_;
  if (ending == Ending::solution) {
    if (!stepping_aside_ && idle_steps_ <= kStepsBetweenEasyGains)
      leap_ = saturate(2 * Wide{leap} + 1);
    current_ = snapshot_of(store_);
    idle_steps_ = 0;
    detours_ += stepping_aside_ ? 1 : 0;
    if (cost_of(current_) <= board_.cost_limit())
      board_.submit(instance_, Board::Origin::elsewhere);
  }
  if (!stepping_aside_) {
    constexpr double kMemory = 0.98;
    record.reward = record.reward * kMemory + (ending == Ending::solution ? 1 : 0.01);
    record.effort = record.effort * kMemory + static_cast<double>(engine_.ticks() - step_start_);
  }
  // Resizing starts coarse and settles.
  const double factor = 1 + std::max(kFinestResizing, 1 / std::sqrt(++record.steps + 3));
  double& freedom = record.freedom[stepping_aside_ ? 1 : 0];
  if (ending == Ending::exhausted) freedom = std::min(1.0, freedom * factor);
  if (ending == Ending::gave_up || (ending == Ending::solution && stepping_aside_))
    freedom = std::max(1e-4, freedom / factor);
  restart();
}

}  // namespace alldiff::search
