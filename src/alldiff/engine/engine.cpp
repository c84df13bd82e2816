#include "alldiff/engine/engine.hpp"

namespace alldiff::engine {
namespace {

/// Rarely enough that reading the clock is free, and far inside the 200 ms that limits promise.
constexpr std::uint64_t kTicksPerLookUp = 100'000;

/// About 700 MB of events.
constexpr Time kLongestHistory = 1 << 24;

/// Ticks for one run of a propagator, and for each of its variables by priority.
constexpr std::uint32_t kTicksPerRun = 20;
constexpr std::array<std::uint32_t, kPriorities> kTicksPerVariable{2, 2, 4, 6, 60};

}  // namespace

void Engine::add(std::unique_ptr<Propagator> propagator) {
  const auto id = static_cast<PropagatorId>(entries_.size());
  propagator->id_ = id;
  needs_.priority = Priority::linear;
  needs_.idempotent = false;
  needs_.extra_ticks = 0;
  needs_.counts_own_ticks = false;
  needs_.views_.clear();
  propagator->declare(needs_);

  const Agenda::Seat seat = store_.agenda().enrol(id, needs_.priority);
  for (const Needs::Watched& watched : needs_.views_) {
    if (store_.fixed(watched.view)) continue;
    const VarIndex var = watched.view.var();
    const bool flipped = is_negated(watched.view.side);
    scopes_.push_back(var);
    if (watched.fixed) subscriptions_.push_back({var, Wake::on_fixed, seat});
    if (watched.any) subscriptions_.push_back({var, Wake::on_any, seat});
    if (flipped ? watched.max : watched.min) subscriptions_.push_back({var, Wake::on_min, seat});
    if (flipped ? watched.min : watched.max) subscriptions_.push_back({var, Wake::on_max, seat});
  }
  const auto first = scopes_.begin() + scope_starts_.back();
  std::sort(first, scopes_.end());
  const bool shares_variables = std::adjacent_find(first, scopes_.end()) != scopes_.end();
  const auto arity =
      static_cast<std::uint32_t>(needs_.counts_own_ticks ? 0 : scopes_.end() - first);
  scope_starts_.push_back(static_cast<std::uint32_t>(scopes_.size()));

  const std::uint32_t cost = kTicksPerRun + needs_.extra_ticks +
                             arity * kTicksPerVariable[static_cast<std::size_t>(needs_.priority)];
  entries_.push_back(
      {std::move(propagator), cost, seat, needs_.priority, needs_.idempotent && !shares_variables});
}

void Engine::seal() {
  store_.subscribe(std::exchange(subscriptions_, std::vector<Subscription>()));
}

void Engine::add_clause(std::span<const Atom> atoms, std::uint32_t lbd) {
  assert(level() == 0);
  std::size_t open = 0;
  Atom last_open;
  for (const Atom& atom : atoms) {
    if (store_.is_true(atom)) return;
    if (store_.is_false(atom)) continue;
    ++open;
    last_open = atom;
  }
  if (open > 1) {
    clause_.clear();
    for (const Atom& atom : atoms) {
      if (!store_.is_false(atom)) clause_.push_back(literals_.intern(store_.canonical(atom)));
    }
    std::sort(clause_.begin(), clause_.end());
    clause_.erase(std::unique(clause_.begin(), clause_.end()), clause_.end());
    const auto opposed = [](Lit a, Lit b) { return a == negation(b); };
    if (std::adjacent_find(clause_.begin(), clause_.end(), opposed) != clause_.end()) return;
    if (clause_.size() > 1) {
      clauses_.add(clause_, lbd);
      return;
    }
  }
  if (open == 0 || !store_.impose(last_open, {})) refute();
}

void Engine::restrict(View x, const Domain& values) {
  /// Wider gaps become a clause over two bounds, not a hole for each value.
  const Wide most_holes = store_.has_bitset(x.var()) ? 1 << 12 : 1 << 6;
  Domain kept = store_.domain(x);
  if (!kept.keep(values)) return;
  if (kept.empty()) return refute();
  require(x.at_least(kept.min()));
  require(x.at_most(kept.max()));
  Domain unwanted = store_.domain(x);
  unwanted.keep(kept.complement());
  for (Interval run : unwanted.runs()) {
    spend(kTicksPerRun * static_cast<std::uint64_t>(std::min(run.size(), most_holes)));
    if (run.size() > most_holes) {
      add_clause({~x.at_least(run.lo), ~x.at_most(run.hi)});
      continue;
    }
    for (Value v = run.lo; v <= run.hi; ++v) require(x.differs(v));
  }
}

inline bool Engine::run(Agenda::Seat seat) {
  Agenda& agenda = store_.agenda();
  const Entry& entry = entries_[agenda.holder(seat)];
  ++propagations_;
  ticks_ += entry.cost;
  Word& enabled = agenda.enabled(seat);
  const Word own = word_if(entry.idempotent, bit(seat));
  enabled ^= own;
  const Propagator::Status status = entry.propagator->propagate(store_);
  enabled ^= own;
  // One that has woken itself is on the agenda, and will be retired after its next run.
  if (status == Propagator::Status::entailed && !agenda.is_waiting(seat)) {
    store_.set(enabled, enabled & ~bit(seat));
  }
  return status != Propagator::Status::failed;
}

bool Engine::propagate_clauses() {
  do {
    poll();
    if (!clauses_.propagate(next_look_up_)) return false;
  } while (ticks_ >= next_look_up_);
  if (!store_.learning() || level() == 0) {
    store_.forget_history();
    clauses_.skip_to_present();
  }
  return true;
}

void Engine::look_up() {
  next_look_up_ = ticks_ + kTicksPerLookUp;
  stop_.check();
  if (store_.now() > kLongestHistory) throw HistoryFull{};
}

bool Engine::reach_fixpoint() {
  ticks_ += kTicksPerRun;
  do {
    for (std::uint32_t runs = creep_.window(); runs > 0; --runs) {
      poll();
      if (clauses_.has_work() && !propagate_clauses()) return false;
      const Agenda::Seat seat = store_.agenda().take();
      if (seat == Agenda::kNone) return true;
      if (!run(seat)) return false;
    }
  } while (creep_.intervene());
  return false;
}

bool Engine::run_now(PropagatorId id) {
  poll();
  const Agenda::Seat seat = entries_[id].seat;
  return (store_.agenda().enabled(seat) & bit(seat)) == 0 || run(seat);
}

bool Engine::propagate() {
  const bool consistent = !refuted_ && reach_fixpoint();
  creep_.rest();
  if (consistent) return true;
  if (level() == 0) refute();
  return false;
}

bool Engine::propagate_only(PropagatorId first, PropagatorId last) {
  Agenda& agenda = store_.agenda();
  agenda.clear();
  for (PropagatorId id = first; id < last; ++id) agenda.add(agenda.party_of(entries_[id].seat));
  for (Agenda::Seat seat = agenda.take(); seat != Agenda::kNone; seat = agenda.take()) {
    if (first <= agenda.holder(seat) && agenda.holder(seat) < last && !run(seat)) return false;
  }
  return true;
}

/// No one constraint implies it, so an audit can only try it on a solution.
void Engine::explain_listed(Reason reason, std::optional<Atom> conclusion, std::vector<Atom>& out) {
  std::vector<Atom> nogood = listed_[reason.detail];
  out.insert(out.end(), nogood.begin(), nogood.end());
  if (conclusion) nogood.push_back(~*conclusion);
  if (auditor != nullptr) auditor->check_nogood(nogood);
}

void Engine::explain(Reason reason, Time time, std::optional<Atom> conclusion,
                     std::vector<Atom>& out, std::uint64_t batch) {
  if (reason.source == Reason::kListed) return explain_listed(reason, conclusion, out);
  const std::size_t first = out.size();
  Explanation why(store_, time, conclusion, reason.detail, out, auditor == nullptr ? batch : 0);
  entries_[reason.source].propagator->explain(why);
  spend(entries_[reason.source].cost + 10 * (out.size() - first));
  if (auditor != nullptr) {
    auditor->check_explanation(reason.source, std::span(out).subspan(first), conclusion);
  }
}

}  // namespace alldiff::engine
