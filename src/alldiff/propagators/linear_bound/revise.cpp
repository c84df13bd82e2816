// Solving the relaxation, and drawing exact conclusions from its multipliers.

#include <cmath>

#include "alldiff/propagators/linear_bound/linear_bound.hpp"

namespace alldiff::engine {
namespace {

using relaxation::ColumnId;
using relaxation::Group;
using relaxation::Program;
using relaxation::Relaxation;

constexpr std::uint64_t kWorkPerTick = 3;

/// Long solves are cut into pieces of so many ticks, with a look at the stop signal after each.
constexpr std::uint64_t kTicksPerPiece = 100'000;

/// A round of cuts cannot be interrupted, so it is no longer than this.
constexpr std::uint64_t kTicksPerRounding = 5'000'000;

/// A value of the solution may be out of its bounds by this much.
constexpr double kSlightly = 1e-7;

}  // namespace

void LinearBound::start() {
  const Program& program = model_.program;
  std::vector<Interval> bounds;
  bounds.reserve(program.columns.size());
  for (const relaxation::Column& column : program.columns)
    bounds.push_back(model_.bounds(engine_.store(), program.groups[column.group], column));
  open(std::make_unique<Relaxation>(program, bounds, engine_.stop()), std::nullopt);
  model_.program = {};
}

void LinearBound::open(std::unique_ptr<Relaxation> relaxation, std::optional<Atom> premise) {
  if (engine_.level() > stage_level_) engine_.store().set(stage_level_, engine_.level());
  Stage& own = stage();
  own = {std::move(relaxation), premise, {}, std::move(own.groups)};
  const Program& program = own.relaxation->program();
  for (const relaxation::Column& column : program.columns) own.granted.push_back(column.bounds);
  own.groups.resize(engine_.store().variable_count());
  for (std::uint32_t g = 0; g < program.groups.size(); ++g)
    own.groups[model_.view_of(program.groups[g]).var()] = g;
  open_columns_ = program.columns.size();
  seen_ = {};
  combined_ = 0;
  charge();
}

void LinearBound::narrow(std::optional<Atom> premise) {
  assert(engine_.level() == (premise ? 1 : 0));
  open(stage().relaxation->narrowed(), premise);
}

bool LinearBound::is_slack() const {
  return 5 * open_columns_ < 4 * relaxation().program().columns.size() || relaxation().crowded();
}

void LinearBound::charge() {
  Stage& own = stage();
  const std::uint64_t work = own.relaxation->work();
  engine_.spend((work - std::exchange(own.charged, work)) / kWorkPerTick);
}

/// Says whether the solution may have changed.
bool LinearBound::read_domains() {
  const Store& store = engine_.store();
  Stage& own = stage();
  Relaxation& lp = *own.relaxation;
  const Program& program = lp.program();
  const bool granting = engine_.level() == stage_level_;
  bool changed = false;
  open_columns_ = 0;
  for (const Group& group : program.groups) {
    const bool is_open = !store.fixed(model_.view_of(group));
    for (ColumnId c = group.first; c < group.end; ++c) {
      const Interval now = model_.bounds(store, group, program.columns[c]);
      open_columns_ += is_open && now.lo < now.hi ? 1 : 0;
      if (granting) own.granted[c] = now;
      if (now == lp.bounds(c)) continue;
      changed |= !lp.bounds(c).contains(now) ||
                 lp.value(c) < static_cast<double>(now.lo) - kSlightly ||
                 lp.value(c) > static_cast<double>(now.hi) + kSlightly;
      lp.set_bounds(c, now);
    }
  }
  engine_.add_ticks(program.columns.size());
  return changed;
}

Wide LinearBound::most_objective(Value cost) const {
  const auto reach = static_cast<Wide>(2 * relaxation().sizes().objective);
  return std::clamp(floor_div(model_.factor * cost - model_.offset, model_.unit), -reach, reach);
}

double LinearBound::estimate() const {
  const auto real = [](Wide w) { return static_cast<double>(w); };
  return (real(model_.offset) + real(model_.unit) * relaxation().objective()) / real(model_.factor);
}

LinearBound::Revision LinearBound::revise(Effort effort, std::uint64_t ticks) {
  using Outcome = Relaxation::Outcome;
  if (!stage().relaxation) start();
  const Interval cost = engine_.store().bounds(model_.cost);
  const bool same_stage = std::exchange(seen_stage_, &stage()) == &stage();
  if (!read_domains() && same_stage && seen_.solved && cost.lo >= seen_.cost.lo &&
      cost.hi == seen_.cost.hi) {
    return Revision::solved;
  }

  Relaxation& lp = *stage().relaxation;
  const std::size_t rows = lp.program().rows.size();
  const auto solve_until = [&](Wide most) {
    const std::uint64_t deadline = engine_.ticks() + ticks;
    while (true) {
      const std::uint64_t left = deadline - std::min(deadline, engine_.ticks());
      const Outcome outcome =
          lp.solve(most, kWorkPerTick * std::min(left, kTicksPerPiece), effort == Effort::full);
      engine_.add_ticks(kWordBits);
      charge();
      if (outcome != Outcome::unfinished || engine_.ticks() >= deadline) return outcome;
    }
  };
  seen_ = {};
  Outcome outcome = solve_until(most_objective(cost.hi));
  const auto claims_failure = [&] {
    return outcome == Outcome::cut_off || outcome == Outcome::infeasible;
  };
  if (effort == Effort::probe && !claims_failure()) return Revision::solved;
  Revision revision = conclude(prove(outcome), effort);
  if (revision != Revision::failed && outcome == Outcome::cut_off && effort == Effort::full) {
    // Rounding misled it. Narrowing may have changed nothing that it knows of, so it goes on.
    if (revision == Revision::narrowed) return revision;
    outcome = solve_until(relaxation::kLargestSum);
  }
  counts_.subtours += lp.program().rows.size() - rows;
  seen_ = {outcome != Outcome::unfinished && effort == Effort::full, outcome == Outcome::optimal,
           engine_.store().bounds(model_.cost)};
  return revision != Revision::failed && outcome == Outcome::unfinished ? Revision::unfinished
                                                                        : revision;
}

LinearBound::Proof LinearBound::prove(Relaxation::Outcome outcome) {
  const Relaxation& lp = relaxation();
  const Program& program = lp.program();
  std::vector<relaxation::Proposal> proposals = lp.propose(outcome);
  if (tamper) tamper(proposals);
  Proof proof{{lp.sizes(), proposals, outcome != Relaxation::Outcome::infeasible},
              combined_ = ++serial_,
              engine_.store().max(model_.cost),
              0,
              {}};
  proof.total = proof.certificate.combine(program, reduced_costs_);
  proof.floors.reserve(program.groups.size());
  for (const Group& group : program.groups) {
    if (!group.is_choice) {
      const Wide rate = reduced_costs_[group.first];
      proof.floors.push_back(rate > 0 ? lp.bounds(group.first).lo : lp.bounds(group.first).hi);
      proof.total += rate * proof.floors.back();
      continue;
    }
    Wide least = Wide{1} << 126;
    for (ColumnId c = group.first; c < group.end; ++c) {
      if (lp.bounds(c).hi == 1) least = std::min(least, reduced_costs_[c]);
    }
    proof.floors.push_back(least);
    proof.total += least;
  }
  engine_.add_ticks(proof.certificate.length(program) + 2 * program.columns.size() +
                    8 * proposals.size());
  return proof;
}

/// The detail of a reason is twice the proof's place in the journal, and one more for a removal.
LinearBound::Revision LinearBound::conclude(const Proof& proof, Effort effort) {
  Store& store = engine_.store();
  const Wide scale = proof.certificate.scale();
  const Wide slack = scale * most_objective(proof.most_cost) - proof.total;
  if (slack >= 0 && (effort == Effort::probe || scale == 0)) return Revision::solved;
  const std::size_t detail = 2 * std::size_t{proofs_.add(store, proof)};
  if (slack < 0) {
    ++counts_.failures;
    return store.fail(because(detail)) ? Revision::solved : Revision::failed;
  }

  const Wide objective = std::max(ceil_div(proof.total, scale), most_objective(-kLimit));
  const Wide bound = ceil_div(model_.offset + model_.unit * objective, model_.factor);
  bool narrowed =
      bound > store.min(model_.cost) && objective > most_objective(store.min(model_.cost));
  counts_.bounds += narrowed ? 1 : 0;
  if (narrowed && !store.set_min(model_.cost, clamp_bound(bound), because(detail)))
    return Revision::failed;
  if (!filter(proof, slack, because(detail + 1), narrowed)) return Revision::failed;
  return narrowed ? Revision::narrowed : Revision::solved;
}

bool LinearBound::filter(const Proof& proof, Wide slack, Reason reason, bool& narrowed) {
  Store& store = engine_.store();
  const Relaxation& lp = relaxation();
  const Program& program = lp.program();
  const std::uint64_t before = counts_.removals;
  for (std::size_t g = 0; g < program.groups.size(); ++g) {
    const Group& group = program.groups[g];
    const View x = model_.view_of(group);
    if (group.is_choice) {
      const Wide dearest = proof.floors[g] + slack;
      for (ColumnId c = group.first; c < group.end; ++c) {
        if (reduced_costs_[c] <= dearest || lp.bounds(c).hi == 0) continue;
        ++counts_.removals;
        if (!store.remove(x, model_.values[program.columns[c].tag], reason)) return false;
      }
      continue;
    }
    const Wide rate = reduced_costs_[group.first];
    if (magnitude(rate) * (lp.bounds(group.first).size() - 1) <= slack) continue;
    ++counts_.removals;
    const auto farthest = static_cast<Value>(proof.floors[g] + slack / rate);
    if (!(rate > 0 ? store.set_max(x, farthest, reason) : store.set_min(x, farthest, reason)))
      return false;
  }
  narrowed |= counts_.removals > before;
  return true;
}

void LinearBound::cut(CutKind kind, std::uint64_t ticks) {
  assert(is_narrowed_here());
  if (kind == CutKind::probing) return cut_by_probing(ticks);
  Relaxation& lp = *stage().relaxation;
  const std::uint64_t budget =
      seen_.optimal ? kWorkPerTick * std::min(ticks, kTicksPerRounding) : 0;
  const std::size_t cuts =
      kind == CutKind::cover ? lp.add_covers(budget) : lp.add_gomory_cuts(budget);
  counts_.roundings += cuts;
  if (cuts > 0) seen_ = {};
  charge();
}

bool LinearBound::retract_cuts() {
  if (!stage().relaxation->retract_cuts()) return false;
  seen_ = {};
  return true;
}

void LinearBound::mark() {
  relaxation().mark(bookmark_);
  marked_seen_ = seen_;
}

void LinearBound::return_to_mark() {
  stage().relaxation->return_to(bookmark_);
  seen_ = marked_seen_;
}

}  // namespace alldiff::engine
