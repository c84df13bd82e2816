// In a largest placement, the people whom alternating paths reach from one who is left out fill all
// the slots that they can take, and any one of them could be the one left out instead. So together
// they are a minimal Hall violator, and different people left out give independent ones.

#include <algorithm>

#include "alldiff/assignment/alternating_paths.hpp"
#include "alldiff/assignment/pairs.hpp"
#include "alldiff/assignment/seating.hpp"
#include "alldiff/assignment/solve.hpp"

namespace alldiff::assignment {
namespace {

/// Clashes that overlap could take quadratic time and space. This many runs of options are followed
/// for them, which is all of them in any table that a person would read through.
constexpr std::size_t kOverlapWork = 2'000'000;

constexpr std::size_t kSuggestedMends = 3;

Clash clash_of(const Problem& problem, std::vector<std::size_t> people, Domain slots) {
  std::sort(people.begin(), people.end());
  const auto seats = static_cast<Value>(seats_in(problem, slots));
  return {std::move(people), std::move(slots), seats, {}, {}, {}};
}

class ClashFinder {
 public:
  ClashFinder(const Problem& problem, const AlternatingPaths& paths, Explanation& explanation)
      : problem_(problem), paths_(paths), explanation_(explanation) {}

  void find(const Stop& stop) {
    std::vector<std::size_t> left_out;
    for (std::size_t person = 0; person < problem_.options.size(); ++person) {
      if (!explanation_.largest.slots[person]) left_out.push_back(person);
    }
    // Few options tend to make a small clash, which is easier to read.
    std::stable_sort(left_out.begin(), left_out.end(), [&](std::size_t a, std::size_t b) {
      return problem_.options[a].size() < problem_.options[b].size();
    });

    // Those that share no slot come first, and take linear time together.
    RunSet explored;
    std::vector<std::size_t> overlapping;
    for (const std::size_t person : left_out) {
      stop.check();
      AlternatingPaths::Reach reach = paths_.from(problem_.options[person], explored);
      for (const Interval run : reach.slots.runs()) explored.insert(run);
      if (reach.complete) {
        record(person, std::move(reach));
      } else {
        overlapping.push_back(person);
      }
    }
    std::size_t work = 0;
    for (const std::size_t person : overlapping) {
      stop.check();
      if (work < kOverlapWork) {
        AlternatingPaths::Reach reach = paths_.from(problem_.options[person]);
        work += reach.work;
        record(person, std::move(reach));
      } else if (!join_first_clash_around(person)) {
        ++explanation_.unlisted;
      }
    }
    for (Clash& clash : explanation_.clashes) std::sort(clash.others.begin(), clash.others.end());
  }

 private:
  void record(std::size_t person, AlternatingPaths::Reach reach) {
    std::vector<Clash>& clashes = explanation_.clashes;
    if (!reach.people.empty()) {
      const auto [from, to] = by_first_slot_.equal_range(reach.slots.min());
      const auto same = std::find_if(
          from, to, [&](const auto& entry) { return clashes[entry.second].slots == reach.slots; });
      if (same != to) return clashes[same->second].others.push_back(person);
      by_first_slot_.emplace(reach.slots.min(), clashes.size());
    }
    reach.people.push_back(person);
    clashes.push_back(clash_of(problem_, std::move(reach.people), std::move(reach.slots)));
  }

  /// Looks only at the clash that starts nearest below the person's options.
  bool join_first_clash_around(std::size_t person) {
    const Domain& options = problem_.options[person];
    const auto beyond = by_first_slot_.upper_bound(options.min());
    if (beyond == by_first_slot_.begin()) return false;
    Clash& clash = explanation_.clashes[std::prev(beyond)->second];
    if (common_to(options, clash.slots) != options) return false;
    clash.others.push_back(person);
    return true;
  }

  const Problem& problem_;
  const AlternatingPaths& paths_;
  Explanation& explanation_;
  std::multimap<Value, std::size_t> by_first_slot_;
};

/// The slots in which some largest placement leaves a seat: those that a newcomer could get.
Domain open_slots_among(const Problem& problem, const AlternatingPaths& paths,
                        const Domain& slots) {
  const AlternatingPaths::Reach overloaded = paths.overloaded();
  std::vector<Domain> options = Unhindered(problem, overloaded.people, overloaded.slots).options;
  options.push_back(common_to(slots, overloaded.slots.complement()));
  return narrow_options(problem, options) ? options.back() : Domain();
}

/// The targets that lie nearest to someone's options. Without an order, the first ones.
std::vector<Mend> nearest_mends(const Problem& problem, const Clash& clash, const Domain& targets) {
  std::vector<std::pair<Wide, Mend>> found;
  const std::span<const Interval> runs = targets.runs();
  for (const std::size_t person : clash.people) {
    const Domain& options = problem.options[person];
    if (!problem.ordered || options.empty()) {
      found.emplace_back(0, Mend{person, runs[found.size() % runs.size()].lo});
      continue;
    }
    const auto above = std::partition_point(runs.begin(), runs.end(),
                                            [&](Interval run) { return run.lo < options.min(); });
    const auto distance = [&](Value slot) {
      return std::max(Wide{options.min()} - slot, Wide{slot} - options.max());
    };
    Value slot = above == runs.end() ? above[-1].hi : above->lo;
    if (above != runs.begin() && distance(above[-1].hi) < distance(slot)) slot = above[-1].hi;
    found.emplace_back(distance(slot), Mend{person, slot});
  }
  std::stable_sort(found.begin(), found.end(), [](auto& a, auto& b) { return a.first < b.first; });
  std::vector<Mend> mends;
  for (std::size_t at = 0; at < std::min(found.size(), kSuggestedMends); ++at)
    mends.push_back(found[at].second);
  return mends;
}

/// Slots just beside the known ones, for when all of those are needed.
Domain new_slots_beside(const Problem& problem, const Domain& known) {
  if (!problem.ordered || problem.capacity == 0) return {};
  std::vector<Value> beside;
  for (const Interval run : known.runs()) {
    if (run.hi < kMaxValue) beside.push_back(run.hi + 1);
  }
  return Domain::of_values(beside);
}

/// With the two gone, who is left without a partner.
Clash pairing_blockers(const Problem& problem, std::size_t person, Value partner,
                       const Stop& stop) {
  std::vector<bool> settled(problem.options.size());
  settled[person] = settled[partner] = true;
  const Residual rest(problem, Placement(settled.size()), settled);
  Clash clash = explain(rest.problem, stop).clashes.at(0);
  const auto renumber = [&](std::vector<std::size_t>& people) {
    for (std::size_t& one : people) one = rest.people[one];
  };
  renumber(clash.people);
  renumber(clash.others);
  std::for_each(clash.groups.begin(), clash.groups.end(), renumber);
  clash.slots = rest.whole_slots(clash.slots);
  clash.mends.clear();
  return clash;
}

}  // namespace

Explanation explain(const Problem& problem, const Stop& stop) {
  check(problem);
  if (problem.pairs) return explain_pairs(problem, stop);
  Explanation explanation;
  explanation.largest = solution_of(problem, seat_most(problem, problem.options));
  if (explanation.largest.placed == problem.options.size()) return explanation;
  const AlternatingPaths paths(problem, explanation.largest.slots);
  ClashFinder(problem, paths, explanation).find(stop);

  Domain with_capacity;
  for (const auto& [slot, capacity] : problem.capacities) with_capacity.append({slot, slot});
  const Domain known =
      union_of(std::vector{union_of(problem.options), problem.spare_slots, with_capacity});
  explanation.open_slots = open_slots_among(problem, paths, known);
  const Domain targets =
      explanation.open_slots.empty() ? new_slots_beside(problem, known) : explanation.open_slots;
  if (targets.empty()) return explanation;
  for (Clash& clash : explanation.clashes) clash.mends = nearest_mends(problem, clash, targets);
  return explanation;
}

Choice explain_choice(const Problem& problem, std::size_t person, Value slot, const Stop& stop) {
  check(problem);
  if (person >= problem.options.size()) throw Error("there is no person " + std::to_string(person));
  Choice choice;
  choice.person = person;
  choice.slot = slot;
  const auto self = static_cast<Value>(person);
  if (!problem.options[person].contains(slot) ||
      (problem.pairs && (slot == self || !problem.options[slot].contains(self)))) {
    choice.verdict = Choice::Verdict::not_an_option;
    return choice;
  }
  const std::optional<Solution> best = solve(problem, 0, stop);
  if (!best) {
    choice.verdict = Choice::Verdict::no_solution;
    return choice;
  }
  if (capacity_of(problem, slot) > 0) {
    Solution chosen = best_with(problem, person, slot, stop);
    if (chosen.placed == best->placed) {
      choice.extra_cost = checked(badness(problem, chosen.total) - badness(problem, best->total));
      choice.solution = std::move(chosen);
      return choice;
    }
  }
  choice.verdict = Choice::Verdict::blocked;
  if (problem.pairs) {
    choice.blockers = pairing_blockers(problem, person, slot, stop);
  } else {
    // No path from the slot finds a free seat or the person's own, or the choice would be possible.
    AlternatingPaths::Reach reach = AlternatingPaths(problem, best->slots).from({slot});
    choice.blockers = clash_of(problem, std::move(reach.people), std::move(reach.slots));
  }
  return choice;
}

}  // namespace alldiff::assignment
