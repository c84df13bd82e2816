// Rows that propagation vouches for. If an atom rules out some values of a variable, the atom and
// those values add up to at most 1, whichever constraints lay in between.

#include <cmath>

#include "alldiff/propagators/linear_bound/linear_bound.hpp"

namespace alldiff::engine {

class Prober {
 public:
  using ColumnId = relaxation::ColumnId;
  using Group = relaxation::Group;

  explicit Prober(LinearBound& owner)
      : owner_(owner),
        engine_(owner.engine_),
        store_(engine_.store()),
        model_(owner.model_),
        lp_(*owner.stage().relaxation),
        program_(lp_.program()) {}

  bool run(std::uint64_t deadline) {
    list_probes();
    const std::uint64_t cuts = owner_.counts_.cuts;
    std::size_t idle = 0;
    for (const Probe& probe : probes_) {
      // Atoms that are wholly true are many, and in most models break nothing.
      const bool is_whole = probe.truth > 1 - kLeastViolation;
      if (engine_.ticks() >= deadline || (is_whole && ++idle > kMostIdleProbes)) break;
      const std::uint64_t before = owner_.counts_.cuts;
      if (store_.is_true(probe.atom) || store_.is_false(probe.atom)) continue;
      engine_.decide(probe.atom);
      const bool possible = engine_.propagate();
      if (possible) cut(probe);
      engine_.backtrack_to(engine_.level() - 1);
      if (is_whole && owner_.counts_.cuts > before) idle = 0;
      if (possible) continue;
      const std::optional<Atom> premise = owner_.stage().premise;
      const Reason reason = premise ? engine_.list_premises({*premise}) : Reason{};
      return store_.impose(~probe.atom, reason);
    }
    return owner_.counts_.cuts > cuts;
  }

 private:
  static constexpr double kLeastViolation = 0.02;
  static constexpr std::size_t kMostIdleProbes = 60;

  /// An atom whose truth is `constant` plus the entries.
  struct Probe {
    Atom atom;
    std::vector<relaxation::Entry> entries;
    Wide constant;
    double truth;
  };

  void offer(Atom atom, const std::vector<ColumnId>& columns, Wide constant = 0,
             bool is_number = false) {
    Probe probe{atom, {}, constant, static_cast<double>(constant)};
    for (ColumnId c : columns) {
      probe.entries.push_back({c, 1});
      probe.truth += lp_.value(c);
    }
    if (probe.truth > kLeastViolation) probes_.push_back(probe);
    if (probe.truth > 1 - kLeastViolation || (probe.truth < kLeastViolation && !is_number)) return;
    for (relaxation::Entry& entry : probe.entries) entry.coefficient = -1;
    probes_.push_back({~atom, std::move(probe.entries), 1 - constant, 1 - probe.truth});
  }

  /// Each value of a choice that has weight, and each bound between two such values.
  void list_probes() {
    for (const relaxation::Feature& feature : program_.features)
      offer(model_.features[feature.tag], feature.columns);
    std::vector<ColumnId> above;
    for (const Group& group : program_.groups) {
      const View x = model_.view_of(group);
      const Interval bounds = lp_.bounds(group.first);
      if (!group.is_choice && bounds.size() == 2)
        offer(x.at_least(bounds.hi), {group.first}, -Wide{bounds.lo}, true);
      above.clear();
      bool is_spread = false;
      for (ColumnId c = group.end; group.is_choice && c-- > group.first;) {
        const bool has_weight = lp_.value(c) > kLeastViolation;
        if (has_weight) offer(x.equals(value_of(c)), {c});
        if (has_weight && is_spread) offer(~x.at_most(value_of(c)), above);
        above.push_back(c);
        is_spread |= has_weight;
        if (has_weight && lp_.value(c) < 1 - kLeastViolation && above.size() > 1)
          offer(x.at_least(value_of(c)), above);
        if (lp_.value(c) > 0) support_.push_back(c);
      }
      if (!group.is_choice) support_.push_back(group.first);
    }
    std::stable_sort(probes_.begin(), probes_.end(), [](const Probe& a, const Probe& b) {
      return std::pair(a.truth > 1 - kLeastViolation, a.entries.size()) <
             std::pair(b.truth > 1 - kLeastViolation, b.entries.size());
    });
    engine_.spend(4 * program_.columns.size());
  }

  [[nodiscard]] Value value_of(ColumnId c) const { return model_.values[program_.columns[c].tag]; }

  /// With the probe's atom true.
  void cut(const Probe& probe) {
    engine_.spend(2 * support_.size());
    double lost = 0;
    for (std::size_t k = 0; k < support_.size(); ++k) {
      const ColumnId c = support_[k];
      const Group& group = program_.groups[program_.columns[c].group];
      const Interval now = model_.bounds(store_, group, program_.columns[c]);
      if (!group.is_choice) {
        cut_number(probe, c, 1, lp_.bounds(c).lo, now.lo);
        cut_number(probe, c, -1, -lp_.bounds(c).hi, -now.hi);
        continue;
      }
      lost += now.hi == 0 ? lp_.value(c) : 0;
      if (k + 1 < support_.size() && support_[k + 1] < group.end && support_[k + 1] >= group.first)
        continue;
      if (std::exchange(lost, 0) + probe.truth > 1 + kLeastViolation) cut_choice(probe, group);
    }
  }

  /// atom + the lost values <= 1, or if that is shorter, atom <= the values left.
  void cut_choice(const Probe& probe, const Group& group) {
    std::array<std::vector<relaxation::Entry>, 2> sides;
    for (ColumnId c = group.first; c < group.end; ++c) {
      const bool is_left = store_.contains(model_.view_of(group), value_of(c));
      if (lp_.bounds(c).hi == 1) sides[is_left ? 1 : 0].push_back({c, is_left ? -1 : 1});
    }
    const bool by_loss = sides[0].size() <= sides[1].size();
    add(probe, 1, std::move(sides[by_loss ? 0 : 1]), by_loss ? 1 : 0);
  }

  /// sign * x >= before + (now - before) * atom.
  void cut_number(const Probe& probe, ColumnId c, Value sign, Value before, Value now) {
    const Wide rise = Wide{now} - before;
    const double has = static_cast<double>(sign) * lp_.value(c) - static_cast<double>(before);
    if (rise > 0 && rise < Wide{1} << 32 &&
        has < static_cast<double>(rise) * (probe.truth - kLeastViolation))
      add(probe, static_cast<Value>(rise), {{c, -sign}}, -Wide{before});
  }

  /// times * atom + entries <= most.
  void add(const Probe& probe, Value times, std::vector<relaxation::Entry> entries, Wide most) {
    for (const auto& [column, coefficient] : probe.entries)
      entries.push_back({column, times * coefficient});
    relaxation::gather(entries);
    engine_.spend(20 * entries.size());
    if (lp_.add_cut({std::move(entries), -relaxation::kLargestSum, most - times * probe.constant}))
      ++owner_.counts_.cuts;
  }

  LinearBound& owner_;
  Engine& engine_;
  Store& store_;
  const Linearisation& model_;
  relaxation::Relaxation& lp_;
  const relaxation::Program& program_;
  std::vector<Probe> probes_;
  std::vector<ColumnId> support_;  // the columns with weight, and the numbers, by group
};

void LinearBound::cut_by_probing(std::uint64_t ticks) {
  if (Prober(*this).run(engine_.ticks() + ticks)) seen_ = {};
}

}  // namespace alldiff::engine
