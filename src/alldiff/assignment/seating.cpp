#include "alldiff/assignment/seating.hpp"

#include <algorithm>
#include <numeric>

#include "alldiff/assignment/slot_classes.hpp"
#include "alldiff/extensions.hpp"
#include "alldiff/support/random.hpp"

namespace alldiff::assignment {
namespace {

/// A gigabyte of edges. Only long windows over slots of unequal capacity come near it.
constexpr std::size_t kMostListedEdges = std::size_t{1} << 28;

std::uint32_t room(Wide seats, std::size_t people) { return std::min<Wide>(seats, people); }

/// Whether every slot that holds anyone holds as many.
bool capacity_is_uniform(const Problem& problem) {
  return problem.capacity > 0 &&
         std::all_of(problem.capacities.begin(), problem.capacities.end(), [&](const auto& entry) {
           return entry.second == 0 || entry.second == problem.capacity;
         });
}

std::vector<std::size_t> people_in_order(std::size_t people, std::uint64_t seed) {
  std::vector<std::size_t> order(people);
  std::iota(order.begin(), order.end(), 0);
  if (seed != 0) Random(seed).shuffle(order);
  return order;
}

std::vector<std::uint32_t> room_in(const Problem& problem, const SlotClasses& classes,
                                   std::size_t people) {
  std::vector<std::uint32_t> rooms(classes.size());
  for (std::uint32_t index = 0; index < classes.size(); ++index) {
    rooms[index] = room(seats_in(problem, classes[index]), people);
  }
  return rooms;
}

/// Matches on an explicit graph, in which a seed shuffles the people and their edges.
Placement seat_by_classes(const Problem& problem, std::span<const Domain> options,
                          std::uint64_t seed) {
  const SlotClasses classes(problem, options, seed != 0);
  const std::vector<std::size_t> order = people_in_order(options.size(), seed);
  Random random(~seed);
  ValueGraph graph(classes.size());
  std::vector<std::uint32_t> edges;
  for (const std::size_t person : order) {
    edges.clear();
    classes.for_each_in(options[person], [&](std::uint32_t index) { edges.push_back(index); });
    if (seed != 0) random.shuffle(edges);
    if (graph.edge_count() + edges.size() > kMostListedEdges) {
      throw Error("with capacities that differ, a problem may have at most " +
                  std::to_string(kMostListedEdges) + " options");
    }
    graph.add_variable(edges);
  }
  const std::vector<std::uint32_t> matching =
      maximum_matching(graph, room_in(problem, classes, options.size()));
  Placement slots(options.size());
  std::vector<Value> seated(classes.size());
  for (std::size_t at = 0; at < order.size(); ++at) {
    if (matching[at] == kUnmatched) continue;
    const Value first = classes[matching[at]].lo;
    slots[order[at]] = first + seated[matching[at]]++ / capacity_of(problem, first);
  }
  return slots;
}

/// All of a few options, or some of many.
std::vector<Value> sample_of(const Domain& options, Random& random) {
  constexpr std::size_t kSampledOptions = 8;  // ample variety, at a cost linear in the people
  if (options.size() <= Wide{kSampledOptions}) return options.values();
  std::vector<Value> sample(kSampledOptions);
  for (Value& slot : sample) {
    const Interval run = options.runs()[random.below(options.runs().size())];
    slot = static_cast<Value>(run.lo + Wide{random.next()} % run.size());
  }
  return sample;
}

/// Ties fall by the order of people and edges, so a seed shuffles both. With a `way_out`, anyone
/// may also take one more value for nothing.
CostGraph cost_graph(const Problem& problem, const SlotClasses& classes, std::uint64_t seed,
                     bool way_out) {
  CostGraph graph(classes.size() + (way_out ? 1 : 0));
  Random random(~seed);
  std::vector<std::pair<std::uint32_t, Value>> edges;
  for (const std::size_t person : people_in_order(problem.options.size(), seed)) {
    edges.clear();
    classes.for_each_in(problem.options[person], [&](std::uint32_t index) {
      edges.emplace_back(index, problem.costs[person][edges.size()]);
    });
    if (way_out) edges.emplace_back(classes.size(), 0);
    if (seed != 0) random.shuffle(edges);
    graph.add_variable();
    for (const auto& [index, cost] : edges) graph.add_edge(index, cost);
  }
  return graph;
}

/// No slot needs more seats than there are people.
bool seats_can_be_numbered(std::span<const Domain> options) {
  const Value reach = kMaxValue / (std::ssize(options) + 1) - 1;
  return std::all_of(options.begin(), options.end(), [&](const Domain& slots) {
    return -reach < slots.min() && slots.max() < reach;
  });
}

/// A run of slots is a run of their seats, so this is one alldifferent, and lists nothing.
bool narrow_as_seats(std::vector<Domain>& options, Value capacity) {
  const auto rescale = [&](auto convert) {
    for (Domain& before : options) {
      Domain after;
      for (const Interval run : before.runs()) after.append(convert(run));
      before = std::move(after);
    }
  };
  rescale([&](Interval slots) {
    return Interval{slots.lo * capacity, (slots.hi + 1) * capacity - 1};
  });
  if (!filter(options)) return false;
  rescale([&](Interval seats) {
    return Interval{floor_div(seats.lo, capacity), floor_div(seats.hi, capacity)};
  });
  return true;
}

alldiff::Goal library_goal(const Problem& problem) {
  return problem.goal == Goal::maximize ? alldiff::Goal::maximize : alldiff::Goal::minimize;
}

}  // namespace

std::vector<Domain> without_closed_slots(const Problem& problem, std::span<const Domain> options) {
  Domain exceptions;
  for (const auto& [slot, capacity] : problem.capacities) {
    if ((capacity == 0) != (problem.capacity == 0)) exceptions.append({slot, slot});
  }
  std::vector<Domain> open(options.begin(), options.end());
  if (exceptions.empty() && problem.capacity > 0) return open;
  const Domain usable = problem.capacity == 0 ? exceptions : exceptions.complement();
  for (Domain& slots : open) slots = common_to(slots, usable);
  return open;
}

Placement seat_most(const Problem& problem, std::span<const Domain> options) {
  if (!capacity_is_uniform(problem)) return seat_by_classes(problem, options, 0);
  const std::uint32_t capacity = room(problem.capacity, options.size() + 1);
  if (problem.capacities.empty()) return maximum_matching(options, capacity);
  return maximum_matching(without_closed_slots(problem, options), capacity);
}

Placement reseat(const Problem& problem, const Placement& slots, std::uint64_t seed) {
  Random random(seed);
  std::vector<Domain> options;
  options.reserve(slots.size());
  for (std::size_t person = 0; person < slots.size(); ++person) {
    std::vector<Value> sample = sample_of(problem.options[person], random);
    if (slots[person]) sample.push_back(*slots[person]);
    options.push_back(Domain::of_values(sample));
  }
  return seat_by_classes(problem, options, seed);
}

std::optional<Placement> seat_best(const Problem& problem, std::uint64_t seed, const Stop& stop) {
  const SlotClasses classes(problem, problem.options, true);
  const std::vector<std::size_t> order = people_in_order(problem.options.size(), seed);
  const std::optional<Assignment> best = best_assignment(
      cost_graph(problem, classes, seed, false),
      {library_goal(problem), room_in(problem, classes, order.size()), problem.partial, &stop});
  if (!best) return std::nullopt;
  Placement slots(order.size());
  for (std::size_t at = 0; at < order.size(); ++at) {
    if (best->values[at] != kUnmatched) slots[order[at]] = classes[best->values[at]].lo;
  }
  return slots;
}

bool narrow_options(const Problem& problem, std::vector<Domain>& options) {
  if (problem.capacity != 1 || !problem.capacities.empty())
    options = without_closed_slots(problem, options);
  if (problem.capacity == 1 && capacity_is_uniform(problem)) {
    return static_cast<bool>(filter(options));
  }
  if (capacity_is_uniform(problem) && seats_can_be_numbered(options)) {
    return narrow_as_seats(options, room(problem.capacity, options.size() + 1));
  }
  std::vector<Capacity> capacities;
  for (const auto& [slot, capacity] : problem.capacities)
    capacities.push_back({slot, 0, room(capacity, options.size())});
  return CapacityFilter(std::move(capacities), room(problem.capacity, options.size()))
             .narrow(std::span(options)) != Outcome::failed;
}

std::vector<Domain> options_at_best_total(const Problem& problem, std::size_t left_out,
                                          const Stop& stop) {
  const std::size_t people = problem.options.size();
  const SlotClasses classes(problem, problem.options, true);
  std::vector<std::uint32_t> rooms = room_in(problem, classes, people);
  if (left_out > 0) rooms.push_back(left_out);
  MinWeight weights(cost_graph(problem, classes, 0, left_out > 0), library_goal(problem), rooms);
  if (!weights.solve(&stop))
    throw std::logic_error("a placement of known size was not found again");
  const ValueGraph& graph = weights.graph();
  std::vector<bool> useless(graph.edge_count());
  for (const std::uint32_t edge :
       weights.useless_edges(weights.optimum(), CostFiltering::exact, &stop))
    useless[edge] = true;
  std::vector<Domain> options(people);
  for (std::size_t person = 0; person < people; ++person) {
    for (std::uint32_t edge = graph.first_edge(person); edge < graph.first_edge(person + 1);
         ++edge) {
      if (!useless[edge] && graph.value_at(edge) < classes.size())
        options[person].append(classes[graph.value_at(edge)]);
    }
  }
  return options;
}

}  // namespace alldiff::assignment
