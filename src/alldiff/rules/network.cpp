#include "alldiff/rules/network.hpp"

#include <algorithm>
#include <utility>

namespace alldiff::rules {
namespace {

Interval common(Interval a, Interval b) { return {std::max(a.lo, b.lo), std::min(a.hi, b.hi)}; }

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

Network::Network(const Program& whole, const std::vector<bool>& waived)
    : program(whole), slot_arcs_(whole.slots.size()) {
  const std::vector<Tally>& tallies = program.tallies;
  const auto holds = [&](std::uint32_t demand) {
    return demand == Limit::kAlways || waived.empty() || !waived[demand];
  };
  const auto natural_range = [&](std::uint32_t tally) {
    return Interval{-std::ssize(tallies[tally].minus), std::ssize(tallies[tally].plus)};
  };
  std::vector<Interval> ranges;
  for (std::uint32_t tally = 0; tally < tallies.size(); ++tally)
    ranges.push_back(natural_range(tally));
  for (const Limit& limit : program.limits) {
    if (!holds(limit.demand)) continue;
    if (limit.or_none) {
      closable.push_back({0, limit.tally - program.people(), limit.range.lo});
    } else {
      ranges[limit.tally] = common(ranges[limit.tally], limit.range);
    }
  }
  for (std::uint32_t demand = 0; demand < program.demands.size(); ++demand)
    one_loop |= program.demands[demand].kind == Demand::Kind::one_loop && holds(demand);
  for (const Closable& slot : closable) {
    Interval& range = ranges[program.tally_of_slot(slot.slot)];
    if (slot.least > range.hi) range.hi = 0;
  }

  std::vector<std::uint32_t> order;
  const std::uint32_t essential = program.tally_of_slot(program.slots.size());
  for (std::uint32_t tally = 0; tally < tallies.size(); ++tally) {
    contradictory_ |= ranges[tally].empty();
    if (ranges[tally].empty()) ranges[tally] = {0, 0};
    if (tally < essential || ranges[tally] != natural_range(tally)) order.push_back(tally);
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
    if (of_slots && index < essential) slot_arcs_[tally.whole_slots[0]] = arcs.size();
    arc_tallies.push_back(index);
    arcs.push_back(of_slots ? Circulation::Arc{next_below--, *parent, ranges[index]}
                            : Circulation::Arc{*parent, next_above++, ranges[index]});
  }
  for (std::uint32_t option = 0; option < program.options.size(); ++option)
    arcs[option] = {people.node_of(option), slots.node_of(option), {0, 1}};
  for (Closable& slot : closable) slot.arc = slot_arcs_[slot.slot];
  flow = Circulation(node_count, std::move(arcs));
}

Selection Network::selection() const {
  Selection taken(program.options.size());
  for (std::uint32_t option = 0; option < taken.size(); ++option) taken[option] = flow[option].flow;
  return taken;
}

void Network::aim_at(const Objective& objective) {
  for (std::uint32_t option = 0; option < program.options.size(); ++option)
    flow.set_cost(option, 0);
  for (const auto [option, weight] : objective.weights) flow.set_cost(option, weight);
  for (const std::uint32_t arc : slot_arcs_) flow.set_cost(arc, 0, objective.squares_sizes());
  const bool sparse = 2 * objective.weights.size() < program.options.size();
  flow.reprice(std::exchange(aimed_, true) && sparse && objective.only_charges());
}

void Network::tighten(Wide slack) {
  for (std::uint32_t arc = 0; arc < flow.arc_count(); ++arc)
    flow.set_range(arc, flow.range_within(arc, slack));
}

}  // namespace alldiff::rules
