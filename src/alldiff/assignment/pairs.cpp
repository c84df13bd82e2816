#include "alldiff/assignment/pairs.hpp"

#include <algorithm>

#include "alldiff/assignment/solve.hpp"
#include "alldiff/extensions.hpp"
#include "alldiff/graph/weighted/weighted_blossom.hpp"
#include "alldiff/support/random.hpp"

namespace alldiff::assignment {
namespace {

std::vector<Pair> pairs_in(const std::vector<Domain>& mutual) {
  std::vector<Pair> pairs;
  for (std::uint32_t person = 0; person < mutual.size(); ++person) {
    for (const Value other : mutual[person].values()) {
      if (other > person) pairs.emplace_back(person, other);
    }
  }
  return pairs;
}

HeaviestPairing best_by_cost(const Problem& problem, const std::vector<Pair>& pairs,
                             const Stop& stop) {
  std::vector<WeightedPair> weighted;
  weighted.reserve(pairs.size());
  for (const auto& [a, b] : pairs) {
    weighted.push_back(
        {a, b,
         -badness(problem, cost_of(problem, a, b)) - badness(problem, cost_of(problem, b, a))});
  }
  return heaviest_pairing(problem.options.size(), weighted, stop);
}

Placement placement_of(const std::vector<std::uint32_t>& partners) {
  Placement slots(partners.size());
  for (std::size_t person = 0; person < partners.size(); ++person) {
    if (partners[person] != kUnmatched) slots[person] = partners[person];
  }
  return slots;
}

/// Tries each pair that the duals allow and no best pairing so far has shown.
std::vector<Domain> partners_at_best_total(const Problem& problem, const Stop& stop) {
  const std::vector<Pair> pairs = pairs_in(mutual_options(problem));
  const HeaviestPairing heaviest = best_by_cost(problem, pairs, stop);
  const Solution best = solution_of(problem, placement_of(heaviest.partners));
  std::vector<Domain> partners(problem.options.size());
  const auto admit = [&](const Solution& solution) {
    if (solution.placed != best.placed || solution.total != best.total) return;
    for (std::size_t person = 0; person < partners.size(); ++person) {
      if (const auto slot = solution.slots[person])
        partners[person] = union_of(std::vector{partners[person], Domain{*slot}});
    }
  };
  admit(best);
  for (std::size_t index = 0; index < pairs.size(); ++index) {
    const auto [a, b] = pairs[index];
    if (heaviest.candidates[index] && !partners[a].contains(b))
      admit(best_with(problem, a, b, stop));
  }
  return partners;
}

}  // namespace

Placement best_pairing(const Problem& problem, std::uint64_t seed, const Stop& stop) {
  std::vector<Pair> pairs = pairs_in(mutual_options(problem));
  if (seed != 0) Random(seed).shuffle(pairs);
  return placement_of(has_goal(problem) ? best_by_cost(problem, pairs, stop).partners
                                        : maximum_pairing(problem.options.size(), pairs).partners);
}

// By Gallai and Edmonds: whoever can be left out can also have any of their partners, those
// partners go to nobody else, and the remaining people pair up among themselves.
std::vector<Domain> possible_partners(const Problem& problem, const Stop& stop) {
  if (has_goal(problem)) return partners_at_best_total(problem, stop);
  const std::vector<Domain> mutual = mutual_options(problem);
  const std::vector<bool> spare = maximum_pairing(mutual.size(), pairs_in(mutual)).can_be_left_out;
  std::vector<Domain> with_spare(mutual.size());
  for (std::size_t person = 0; person < mutual.size(); ++person) {
    for (const Value other : mutual[person].values()) {
      if (spare[person] || spare[other]) with_spare[person].append({other, other});
    }
  }
  const auto remains = [&](std::size_t person) {
    return !spare[person] && with_spare[person].empty();
  };
  std::vector<Domain> partners = mutual;
  for (std::size_t person = 0; person < mutual.size(); ++person) {
    if (!remains(person)) partners[person] = {static_cast<Value>(person)};
  }
  if (SymmetricFilter(SelfPairs::allowed, 0, &stop).narrow(std::span(partners)) ==
      Outcome::failed) {
    throw std::logic_error("people whom no largest pairing leaves out failed to pair up");
  }
  for (std::size_t person = 0; person < mutual.size(); ++person) {
    if (!remains(person)) partners[person] = std::move(with_spare[person]);
  }
  return partners;
}

// Those who can be left out form groups of odd size, and each group needs a partner from outside:
// an assignment problem, whose clashes are the clashes of this one.
Explanation explain_pairs(const Problem& problem, const Stop& stop) {
  const std::vector<Domain> mutual = mutual_options(problem);
  const Pairing pairing = maximum_pairing(mutual.size(), pairs_in(mutual));
  std::vector<Domain> inside(mutual.size());
  std::vector<std::size_t> left_out;
  for (std::size_t person = 0; person < mutual.size(); ++person) {
    if (pairing.partners[person] == kUnmatched) left_out.push_back(person);
    if (!pairing.can_be_left_out[person]) continue;
    std::vector<Value> fellows = mutual[person].values();
    std::erase_if(fellows, [&](Value other) { return !pairing.can_be_left_out[other]; });
    fellows.push_back(static_cast<Value>(person));
    inside[person] = Domain::of_values(fellows);
  }
  std::vector<std::vector<std::size_t>> groups = rival_groups(inside);
  std::erase_if(groups, [&](const auto& group) { return !pairing.can_be_left_out[group[0]]; });

  Problem of_groups;
  of_groups.ordered = false;
  for (const std::vector<std::size_t>& group : groups) {
    std::vector<Value> outside;
    for (const std::size_t person : group) {
      for (const Value other : mutual[person].values()) {
        if (!pairing.can_be_left_out[other]) outside.push_back(other);
      }
    }
    of_groups.options.push_back(Domain::of_values(outside));
  }
  const Explanation among_groups = explain(of_groups, stop);

  Explanation explanation{
      solution_of(problem, placement_of(pairing.partners)), {}, among_groups.unlisted, {}};
  const auto members = [&](const std::vector<std::size_t>& indices) {
    std::vector<std::size_t> people;
    for (const std::size_t index : indices)
      people.insert(people.end(), groups[index].begin(), groups[index].end());
    std::sort(people.begin(), people.end());
    return people;
  };
  for (const Clash& found : among_groups.clashes) {
    Clash& clash = explanation.clashes.emplace_back(
        Clash{members(found.people), found.slots, found.seats, members(found.others), {}, {}});
    for (const std::size_t index : found.people) clash.groups.push_back(groups[index]);
    if (left_out.size() < 2) continue;
    const std::size_t alone =
        *std::find_if(clash.people.begin(), clash.people.end(),
                      [&](std::size_t person) { return pairing.partners[person] == kUnmatched; });
    clash.mends.push_back({alone, static_cast<Value>(left_out[left_out[0] == alone ? 1 : 0])});
  }
  return explanation;
}

}  // namespace alldiff::assignment
