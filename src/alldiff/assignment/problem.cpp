#include "alldiff/assignment/problem.hpp"

#include <algorithm>
#include <numeric>

#include "alldiff/assignment/text.hpp"
#include "alldiff/support/disjoint_sets.hpp"

namespace alldiff::assignment {

void check(const Problem& problem) {
  const std::size_t people = problem.options.size();
  if (!problem.names.empty() && problem.names.size() != people) {
    throw Error(counted(problem.names.size(), "name") + " for " + counted(people, "person"));
  }
  if (!problem.costs.empty() && problem.costs.size() != people) {
    throw Error(counted(problem.costs.size(), "row") + " of costs for " +
                counted(people, "person"));
  }
  if (problem.cost_decimals < 0 || problem.cost_decimals > 18) {
    throw Error("costs have 0 to 18 decimal places");
  }
  const auto negative = [](const auto& entry) { return entry.second < 0; };
  if (problem.capacity < 0 ||
      std::any_of(problem.capacities.begin(), problem.capacities.end(), negative)) {
    throw Error("a capacity cannot be negative");
  }
  if (problem.pairs && (problem.capacity != 1 || !problem.capacities.empty())) {
    throw Error("pairs have no capacities: each person has one partner");
  }
  for (std::size_t person = 0; person < people; ++person) {
    const Domain& options = problem.options[person];
    if (!problem.costs.empty() && Wide{problem.costs[person].size()} != options.size()) {
      throw Error(person_text(problem, person) + " has " + counted(options.size(), "option") +
                  " but " + counted(problem.costs[person].size(), "cost"));
    }
    if (problem.pairs && !options.empty() &&
        (options.min() < 0 || options.max() >= static_cast<Value>(people))) {
      throw Error(person_text(problem, person) + " lists a partner who is not one of the people");
    }
  }
}

Value capacity_of(const Problem& problem, Value slot) {
  const auto found = problem.capacities.find(slot);
  return found == problem.capacities.end() ? problem.capacity : found->second;
}

Wide seats_in(const Problem& problem, const Domain& slots) {
  const auto enough = [&](Value capacity) {
    return std::min<Wide>(capacity, problem.options.size() + 1);
  };
  Wide seats = slots.size() * enough(problem.capacity);
  for (const Interval run : slots.runs()) {
    for (auto own = problem.capacities.lower_bound(run.lo);
         own != problem.capacities.end() && own->first <= run.hi; ++own) {
      seats += enough(own->second) - enough(problem.capacity);
    }
  }
  return seats;
}

bool is_plain(const Problem& problem) {
  const auto holds_one = [](const auto& entry) { return entry.second == 1; };
  return problem.capacity == 1 && !problem.pairs && !problem.partial && !has_goal(problem) &&
         std::all_of(problem.capacities.begin(), problem.capacities.end(), holds_one);
}

bool has_goal(const Problem& problem) {
  return problem.goal != Goal::any && !problem.costs.empty();
}

Value cost_of(const Problem& problem, std::size_t person, Value slot) {
  if (problem.costs.empty()) return 0;
  std::size_t index = 0;
  for (const Interval run : problem.options[person].runs()) {
    if (run.contains(slot)) return problem.costs[person][index + gap(run.lo, slot)];
    index += run.size();
  }
  throw Error("the slot is not among the options of " + person_text(problem, person));
}

Wide badness(const Problem& problem, Value cost) {
  if (problem.goal == Goal::any) return 0;
  return problem.goal == Goal::minimize ? Wide{cost} : -Wide{cost};
}

Solution solution_of(const Problem& problem, Placement slots) {
  Solution solution{std::move(slots)};
  Wide total = 0;
  for (std::size_t person = 0; person < solution.slots.size(); ++person) {
    if (!solution.slots[person]) continue;
    ++solution.placed;
    total += cost_of(problem, person, *solution.slots[person]);
  }
  solution.total = checked(total);
  return solution;
}

std::vector<Domain> mutual_options(const Problem& problem) {
  std::vector<Domain> mutual(problem.options.size());
  for (Value person = 0; person < std::ssize(mutual); ++person) {
    for (const Value other : problem.options[person].values()) {
      if (other != person && problem.options[other].contains(person))
        mutual[person].append({other, other});
    }
  }
  return mutual;
}

Domain union_of(std::span<const Domain> sets) {
  std::vector<Interval> runs;
  for (const Domain& set : sets) runs.insert(runs.end(), set.runs().begin(), set.runs().end());
  return Domain::of_runs(std::move(runs));
}

Domain common_to(const Domain& small, const Domain& large) {
  Domain common;
  const std::span<const Interval> runs = large.runs();
  for (const Interval own : small.runs()) {
    auto run =
        std::partition_point(runs.begin(), runs.end(), [&](Interval r) { return r.hi < own.lo; });
    for (; run != runs.end() && run->lo <= own.hi; ++run) {
      common.append({std::max(own.lo, run->lo), std::min(own.hi, run->hi)});
    }
  }
  return common;
}

std::vector<std::vector<std::size_t>> rival_groups(std::span<const Domain> options) {
  std::vector<std::pair<Interval, std::size_t>> runs;
  for (std::size_t person = 0; person < options.size(); ++person) {
    for (const Interval run : options[person].runs()) runs.emplace_back(run, person);
  }
  std::sort(runs.begin(), runs.end(), [](auto& a, auto& b) { return a.first.lo < b.first.lo; });

  DisjointSets rivals(options.size());  // the first of a group leads it
  for (std::size_t at = 1, furthest = 0; at < runs.size(); ++at) {
    if (runs[at].first.lo <= runs[furthest].first.hi) {
      const std::uint32_t a = rivals.leader(runs[at].second);
      const std::uint32_t b = rivals.leader(runs[furthest].second);
      rivals.unite(std::max(a, b), std::min(a, b));
    }
    if (runs[at].first.hi > runs[furthest].first.hi) furthest = at;
  }

  std::vector<std::vector<std::size_t>> groups(options.size());
  for (std::size_t person = 0; person < options.size(); ++person) {
    groups[rivals.leader(person)].push_back(person);
  }
  std::erase_if(groups, [](const auto& group) { return group.empty(); });
  return groups;
}

Residual::Residual(const Problem& whole, const Placement& slots, const std::vector<bool>& settled) {
  problem.goal = whole.goal;
  problem.pairs = whole.pairs;
  problem.partial = whole.partial;
  problem.capacity = whole.capacity;
  problem.capacities = whole.capacities;
  std::vector<Value> renumbered(settled.size());
  for (std::size_t person = 0; person < settled.size(); ++person) {
    if (!settled[person]) {
      renumbered[person] = std::ssize(people);
      people.push_back(person);
    } else if (slots[person] && !whole.pairs) {
      --problem.capacities.try_emplace(*slots[person], whole.capacity).first->second;
    }
  }
  for (const std::size_t person : people) {
    if (!whole.pairs) {
      problem.options.push_back(whole.options[person]);
      if (!whole.costs.empty()) problem.costs.push_back(whole.costs[person]);
      continue;
    }
    Domain& partners = problem.options.emplace_back();
    if (!whole.costs.empty()) problem.costs.emplace_back();
    const std::vector<Value> listed = whole.options[person].values();
    for (std::size_t index = 0; index < listed.size(); ++index) {
      if (settled[listed[index]]) continue;
      partners.append({renumbered[listed[index]], renumbered[listed[index]]});
      if (!whole.costs.empty()) problem.costs.back().push_back(whole.costs[person][index]);
    }
  }
}

Domain Residual::whole_slots(const Domain& slots) const {
  if (!problem.pairs) return slots;
  Domain partners;
  for (const Value slot : slots.values()) partners.append({whole_slot(slot), whole_slot(slot)});
  return partners;
}

void Residual::copy_into(Placement& slots, const Solution& solution) const {
  for (std::size_t at = 0; at < people.size(); ++at) {
    slots[people[at]] =
        solution.slots[at] ? std::optional(whole_slot(*solution.slots[at])) : std::nullopt;
  }
}

}  // namespace alldiff::assignment
