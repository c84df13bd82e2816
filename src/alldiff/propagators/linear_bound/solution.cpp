// What a search reads from the relaxation's solution.

#include <cmath>

#include "alldiff/propagators/linear_bound/linear_bound.hpp"

namespace alldiff::engine {
namespace {

bool is_half_true(double truth) {
  constexpr double kWhole = 1e-4;
  return truth > kWhole && truth < 1 - kWhole;
}

/// The greatest value of an open variable, short of its maximum, that is not above `real`.
Value value_below(const Store& store, View x, double real) {
  const auto limit = static_cast<double>(kLimit) / 2;
  const Value floor = static_cast<Value>(std::floor(std::clamp(real, -limit, limit)));
  return std::clamp(floor, store.min(x), store.max(x) - 1);
}

/// That x is above `real`. Of a huge domain, either side has a good part, or the splits could be as
/// many as its values.
Atom above(const Store& store, View x, double real) {
  const auto margin = static_cast<Value>(
      store.size(x) > kMostTriedValues ? gap(store.min(x), store.max(x)) / 16 : 0);
  return ~x.at_most(
      std::clamp(value_below(store, x, real), store.min(x) + margin, store.max(x) - 1 - margin));
}

}  // namespace

/// Features come before the columns that they are made of.
void LinearBound::list_splits(std::vector<Split>& splits) const {
  const Store& store = engine_.store();
  const relaxation::Relaxation& lp = relaxation();
  const relaxation::Program& program = lp.program();
  const auto offer = [&](Atom atom, std::size_t key, double truth, bool is_placed) {
    if (is_half_true(truth) && !store.is_true(atom) && !store.is_false(atom))
      splits.push_back({atom, static_cast<std::uint32_t>(key), truth, is_placed});
  };
  const auto offer_groups = [&](bool with_features) {
    for (const relaxation::Group& group : program.groups) {
      const View x = model_.view_of(group);
      if (store.fixed(x) || model_.variables[group.tag].has_features != with_features) continue;
      for (relaxation::ColumnId c = group.first; c < group.end; ++c) {
        const std::uint32_t tag = program.columns[c].tag;
        const double truth = lp.value(c) - std::floor(lp.value(c));
        if (truth == 0 || !(group.is_choice || model_.variables[group.tag].is_decision ||
                            store.size(x) <= kWordBits))
          continue;
        offer(group.is_choice ? x.equals(model_.values[tag]) : above(store, x, lp.value(c)),
              model_.features.size() + tag, truth, model_.variables[group.tag].is_placed);
      }
    }
  };

  splits.clear();
  for (const relaxation::Feature& feature : program.features) {
    double truth = 0;
    for (relaxation::ColumnId c : feature.columns) truth += lp.value(c);
    offer(model_.features[feature.tag], feature.tag, truth, true);
  }
  offer_groups(false);
  if (splits.empty()) offer_groups(true);
  engine_.add_ticks(program.columns.size());
  if (splits.empty()) return;

  // A bound on a priced number may say much that no row does, as one on a maximum.
  for (const relaxation::Group& group : program.groups) {
    const relaxation::Column& column = program.columns[group.first];
    const View x = model_.view_of(group);
    const double value = lp.value(group.first);
    if (group.is_choice || column.cost == 0 || store.size(x) <= 2) continue;
    offer(above(store, x, value + (column.cost > 0 ? 0.5 : -0.5)),
          model_.features.size() + column.tag, 0.5, true);
  }
}

std::vector<Atom> LinearBound::rounded() const {
  const Store& store = engine_.store();
  const relaxation::Relaxation& lp = relaxation();
  std::vector<Atom> atoms;
  for (const relaxation::Group& group : lp.program().groups) {
    const View x = model_.view_of(group);
    if (store.fixed(x) || store.size(x) > kMostTriedValues ||
        !model_.variables[group.tag].is_decision)
      continue;
    if (!group.is_choice) {
      const Value below = value_below(store, x, lp.value(group.first));
      atoms.push_back(
          x.equals(below + (lp.value(group.first) > static_cast<double>(below) + 0.5 ? 1 : 0)));
      continue;
    }
    relaxation::ColumnId best = group.first;
    for (relaxation::ColumnId c = group.first; c < group.end; ++c)
      best = lp.value(c) > lp.value(best) ? c : best;
    atoms.push_back(x.equals(model_.values[lp.program().columns[best].tag]));
  }
  // Values above the least settle more.
  std::stable_partition(atoms.begin(), atoms.end(), [&](Atom atom) {
    const View x = View::of(atom.var());
    return store.size(x) > 2 || atom.value > store.min(x);
  });
  engine_.add_ticks(lp.program().columns.size());
  return atoms;
}

}  // namespace alldiff::engine
