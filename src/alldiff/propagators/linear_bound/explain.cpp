// Explanations from the multipliers. A conclusion is explained by denying it: the certificate's
// right side is then too large, and the premises are those that keep it so.

#include "alldiff/propagators/linear_bound/linear_bound.hpp"

namespace alldiff::engine {

using relaxation::ColumnId;
using relaxation::Group;
using relaxation::Program;

void LinearBound::explain(Explanation& why) {
  ++counts_.explanations;
  explained_ = why.detail() / 2;
  const Proof& proof = proofs_[explained_];
  const Program& program = relaxation().program();
  if (std::exchange(combined_, proof.serial) != proof.serial) {
    proof.certificate.combine(program, reduced_costs_);
    engine_.add_ticks(proof.certificate.length(program));
  }
  if (stage().premise) why.add(*stage().premise);

  const bool is_removal = why.detail() % 2 == 1;
  Value most_cost = proof.most_cost;
  if (!is_removal && !why.is_failure()) {
    most_cost = model_.cost.value_in(why.conclusion()) - 1;
  } else if (proof.certificate.scale() != 0) {
    why.add(model_.cost.at_most(most_cost));
  }
  Wide total = proof.total;
  std::uint32_t own = relaxation::kNone;
  if (is_removal) {
    own = stage().groups[why.conclusion().var()];
    const Group& group = program.groups[own];
    const Value denied = model_.view_of(group).value_in(~why.conclusion());
    ColumnId c = group.first;
    while (group.is_choice && model_.values[program.columns[c].tag] != denied) ++c;
    total += group.is_choice ? reduced_costs_[c] - proof.floors[own]
                             : reduced_costs_[c] * (denied - proof.floors[own]);
  }
  explain_floors(why, proof, own,
                 total - proof.certificate.scale() * most_objective(most_cost) - 1);
}

/// Each group has gained something over what is granted. The smallest gains are given up for as
/// long as there is something to spare.
void LinearBound::explain_floors(Explanation& why, const Proof& proof, std::uint32_t own,
                                 Wide spare) {
  const Program& program = relaxation().program();
  const std::vector<Interval>& granted = stage().granted;
  gains_.clear();
  for (std::uint32_t g = 0; g < program.groups.size(); ++g) {
    const Group& group = program.groups[g];
    Wide gain = 0;
    if (group.is_choice) {
      for (ColumnId c = group.first; c < group.end; ++c) {
        if (granted[c].hi == 1) gain = std::max(gain, proof.floors[g] - reduced_costs_[c]);
      }
    } else {
      const Wide rate = reduced_costs_[group.first];
      gain =
          rate * (proof.floors[g] - (rate > 0 ? granted[group.first].lo : granted[group.first].hi));
    }
    if (gain > 0 && g != own) gains_.emplace_back(gain, g);
  }
  engine_.add_ticks(program.columns.size() + 10 * gains_.size());
  std::sort(gains_.begin(), gains_.end());
  for (const auto& [gain, g] : gains_) {
    const Group& group = program.groups[g];
    if (gain <= spare) {
      spare -= gain;
    } else if (group.is_choice) {
      spare = explain_choice(why, group, proof.floors[g], spare);
    } else {
      const Wide rate = reduced_costs_[group.first];
      const Wide bound = proof.floors[g] - spare / rate;
      why.add(rate > 0 ? model_.view_of(group).at_least(bound)
                       : model_.view_of(group).at_most(bound));
      spare %= rate;
    }
  }
}

/// Names the lost values that are cheaper than the floor by more than can be spared, or the value
/// that was taken if that is how they were lost. Returns what is left to spare.
Wide LinearBound::explain_choice(Explanation& why, const Group& group, Wide floor, Wide spare) {
  const Program& program = relaxation().program();
  const View x = model_.view_of(group);
  const bool fixed = why.fixed(x);
  Wide given_up = 0;
  atoms_.clear();
  for (ColumnId c = group.first; c < group.end; ++c) {
    const Wide cheaper_by = floor - reduced_costs_[c];
    if (cheaper_by <= 0 || stage().granted[c].hi == 0) continue;
    if (cheaper_by <= spare) {
      given_up = std::max(given_up, cheaper_by);
      continue;
    }
    const Value v = model_.values[program.columns[c].tag];
    if (fixed && !why.had_hole(x, v)) {
      why.add_value(x);
      return spare;
    }
    atoms_.push_back(x.differs(v));
  }
  for (Atom atom : atoms_) why.add(atom);
  return spare - given_up;
}

/// Adds up the certificate afresh, over these domains and what is granted.
std::optional<bool> LinearBound::refutes(const Store& store) const {
  const relaxation::Certificate& certificate = proofs_[explained_].certificate;
  const Program& program = relaxation().program();
  std::vector<Wide> rates;
  Wide total = certificate.combine(program, rates);
  for (const Group& group : program.groups) {
    std::optional<Wide> least;
    for (ColumnId c = group.first; c < group.end; ++c) {
      const Interval known = model_.bounds(store, group, program.columns[c]);
      const Value lo = std::max({known.lo, stage().granted[c].lo, group.is_choice ? 1 : kMinValue});
      const Value hi = std::min(known.hi, stage().granted[c].hi);
      if (lo > hi) continue;
      const Wide own = std::min(rates[c] * lo, rates[c] * hi);
      least = std::min(least.value_or(own), own);
    }
    if (!least) return true;
    total += *least;
  }
  return total > certificate.scale() * most_objective(store.max(model_.cost));
}

}  // namespace alldiff::engine
