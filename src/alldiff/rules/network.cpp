#include "alldiff/rules/network.hpp"

#include <algorithm>
#include <utility>

namespace alldiff::rules {
namespace {

Interval common(Interval a, Interval b) { return {std::max(a.lo, b.lo), std::min(a.hi, b.hi)}; }

Interval natural_range(const Tally& tally) {
  return {-std::ssize(tally.minus), std::ssize(tally.plus)};
}

/// A family of nested or disjoint sets of options, to which the larger come first.
class Tree {
 public:
  explicit Tree(std::size_t options) : innermost_(options, Circulation::kHub) {}

  /// The node that the set hangs from, if it fits.
  std::optional<std::uint32_t> add(const std::vector<std::uint32_t>& set, std::uint32_t node) {
    const std::uint32_t parent = set.empty() ? Circulation::kHub : innermost_[set[0]];
    if (std::any_of(set.begin(), set.end(), [&](auto own) { return innermost_[own] != parent; }))
      return std::nullopt;
    for (const std::uint32_t option : set) innermost_[option] = node;
    return parent;
  }

  [[nodiscard]] std::uint32_t node_of(std::uint32_t option) const { return innermost_[option]; }

 private:
  std::vector<std::uint32_t> innermost_;
};

bool is_of_one_person(const Program& program, const Tally& tally) {
  return tally.minus.empty() && std::all_of(tally.plus.begin(), tally.plus.end(), [&](auto own) {
           return program.options[own].person == program.options[tally.plus[0]].person;
         });
}

}  // namespace

Network::Network(const Program& whole, std::vector<bool> waived)
    : program(whole), waived_(std::move(waived)), arc_of_(whole.tallies.size()) {
  const std::vector<Tally>& tallies = program.tallies;
  waived_.resize(program.demands.size());
  limits_of_.build(tallies.size(), [&](auto put) {
    for (const Limit& limit : program.limits) put(limit.tally, &limit);
  });
  for (std::uint32_t demand = 0; demand < program.demands.size(); ++demand)
    one_loop |= program.demands[demand].kind == Demand::Kind::one_loop && holds(demand);

  std::vector<Interval> ranges;
  std::vector<std::uint32_t> order;
  const std::uint32_t essential = program.tally_of_slot(program.slots.size());
  for (std::uint32_t tally = 0; tally < tallies.size(); ++tally) {
    Interval& range = ranges.emplace_back(range_of(tally));
    contradictory_ |= range.empty();
    if (range.empty()) range = {0, 0};
    if (tally < essential || range != natural_range(tallies[tally])) order.push_back(tally);
  }
  std::stable_sort(order.begin(), order.end(), [&](std::uint32_t a, std::uint32_t b) {
    return tallies[a].plus.size() > tallies[b].plus.size();
  });

  // Numbers rise down the people's tree and up the slots' tree, as a circulation needs.
  const auto node_count = static_cast<std::uint32_t>(order.size() + 1);
  std::uint32_t next_above = 1;
  std::uint32_t next_below = node_count - 1;
  Tree people(program.options.size());
  Tree slots(program.options.size());
  std::vector<Circulation::Arc> arcs(program.options.size());
  for (const std::uint32_t index : order) {
    const Tally& tally = tallies[index];
    const bool of_slots = !tally.whole_slots.empty();
    const std::optional<std::uint32_t> parent = of_slots ? slots.add(tally.plus, next_below)
                                                : is_of_one_person(program, tally)
                                                    ? people.add(tally.plus, next_above)
                                                    : std::nullopt;
    if (!parent) {
      loose.push_back({index, ranges[index]});
      continue;
    }
    arc_of_[index] = arcs.size();
    arc_tallies.push_back(index);
    arcs.push_back(of_slots ? Circulation::Arc{next_below--, *parent, ranges[index]}
                            : Circulation::Arc{*parent, next_above++, ranges[index]});
  }
  for (std::uint32_t option = 0; option < program.options.size(); ++option)
    arcs[option] = {people.node_of(option), slots.node_of(option), {0, 1}};
  for (const Limit& limit : program.limits) {
    if (limit.or_none && holds(limit.demand))
      closable.push_back({*arc_of_[limit.tally], limit.tally - program.people(), limit.range.lo});
  }
  flow = Circulation(node_count, std::move(arcs));
}

Interval Network::range_of(std::uint32_t tally) const {
  Interval range = natural_range(program.tallies[tally]);
  Value least_if_any = 0;
  for (const Limit* limit : limits_of_[tally]) {
    if (!holds(limit->demand)) continue;
    limit->or_none ? void(least_if_any = limit->range.lo)
                   : void(range = common(range, limit->range));
  }
  if (least_if_any > range.hi) range.hi = std::min<Value>(range.hi, 0);
  return range;
}

std::optional<Network::Conflict> Network::find_conflict(const Stop& stop) {
  if (contradictory_ || flow.solve(stop)) return std::nullopt;
  Groups<std::uint32_t> tallies_of;
  tallies_of.build(waived_.size(), [&](auto put) {
    for (const Limit& limit : program.limits) {
      if (limit.demand != Limit::kAlways && arc_of_[limit.tally]) put(limit.demand, limit.tally);
    }
  });
  const auto set_waived = [&](std::uint32_t demand, bool waived) {
    waived_[demand] = waived;
    for (const std::uint32_t tally : tallies_of[demand])
      flow.set_range(*arc_of_[tally], range_of(tally));
  };
  Conflict conflict;
  for (std::uint32_t demand = waived_.size(); demand-- > 0;) {
    set_waived(demand, true);
    if (!flow.solve(stop)) continue;
    set_waived(demand, false);
    conflict.demands.push_back(demand);
    conflict.is_minimal &= program.demands[demand].kind != Demand::Kind::one_loop;
  }
  std::reverse(conflict.demands.begin(), conflict.demands.end());
  conflict.is_minimal &=
      std::all_of(program.limits.begin(), program.limits.end(), [&](const Limit& limit) {
        const bool is_idle = limit.range.contains(natural_range(program.tallies[limit.tally]));
        return !holds(limit.demand) || is_idle || (arc_of_[limit.tally] && !limit.or_none);
      });
  return conflict;
}

Selection Network::selection() const {
  Selection taken(program.options.size());
  for (std::uint32_t option = 0; option < taken.size(); ++option) taken[option] = flow[option].flow;
  return taken;
}

bool Network::admits(const Selection& taken) const {
  const auto count = [&](std::uint32_t tally) {
    return program.tallies[tally].count([&](std::uint32_t option) { return taken[option]; });
  };
  for (std::uint32_t arc = 0; arc < flow.arc_count(); ++arc) {
    const Value units = arc < taken.size() ? taken[arc] : count(arc_tallies[arc - taken.size()]);
    if (!flow[arc].range.contains(units)) return false;
  }
  return std::all_of(loose.begin(), loose.end(),
                     [&](const Bound& own) { return own.range.contains(count(own.tally)); }) &&
         std::none_of(closable.begin(), closable.end(), [&](const Closable& own) {
           return Interval{1, own.least - 1}.contains(count(program.tally_of_slot(own.slot)));
         });
}

void Network::aim_at(const Objective& objective) {
  using Curve = Circulation::Curve;
  for (std::uint32_t option = 0; option < program.options.size(); ++option)
    flow.set_cost(option, 0);
  for (const auto [option, weight] : objective.weights) flow.set_cost(option, weight);
  for (std::uint32_t slot = 0; slot < program.slots.size(); ++slot)
    flow.set_cost(*arc_of_[program.tally_of_slot(slot)], 0,
                  objective.squares_sizes() ? Curve::squared : Curve::straight);
  for (std::uint32_t person = 0; person < program.people(); ++person) {
    objective.counts_people() ? flow.set_cost(*arc_of_[person], -1, Curve::once)
                              : flow.set_cost(*arc_of_[person], 0);
  }
  const bool sparse = 2 * objective.weights.size() < program.options.size();
  flow.reprice(std::exchange(aimed_, true) && sparse && objective.only_charges());
}

void Network::tighten(Wide slack) {
  for (std::uint32_t arc = 0; arc < flow.arc_count(); ++arc)
    flow.set_range(arc, flow.range_within(arc, slack));
}

}  // namespace alldiff::rules
