#include "alldiff/render/scene.hpp"

#include <algorithm>
#include <set>

#include "alldiff/assignment/problem.hpp"
#include "alldiff/render/sentences.hpp"

namespace alldiff::assignment {
namespace {

std::vector<Scene::Group> hall_sets(const Scene& scene, std::span<const Domain> removed) {
  const Domain contested = union_of(removed);
  std::vector<Scene::Group> groups;
  for (std::vector<std::size_t>& people : rival_groups(scene.kept)) {
    std::vector<Value> taken;
    taken.reserve(people.size());
    for (const std::size_t person : people) taken.push_back(*scene.assignment.slots[person]);
    // A slot that someone is denied is full in every solution, and so are those of its rivals.
    if (std::any_of(taken.begin(), taken.end(),
                    [&](Value slot) { return contested.contains(slot); })) {
      groups.push_back({{}, std::move(people), Domain::of_values(taken)});
    }
  }
  return groups;
}

/// Each set follows those that take slots from it, as in reasoning by hand.
std::vector<Scene::Group> in_order_of_reasoning(std::vector<Scene::Group> groups,
                                                std::span<const Domain> removed) {
  std::map<Value, std::size_t> owners;  // of the slots of groups not yet met
  for (std::size_t group = 0; group < groups.size(); ++group) {
    for (const Value slot : groups[group].slots.values()) owners.emplace(slot, group);
  }
  std::vector<Scene::Group> ordered;
  std::vector<std::pair<std::size_t, std::vector<Interval>>> path;  // with the losses to explain
  const auto meet = [&](std::size_t group) {
    for (const Value slot : groups[group].slots.values()) owners.erase(slot);
    std::vector<Interval>& losses = path.emplace_back(group, std::vector<Interval>()).second;
    for (const std::size_t person : groups[group].people) {
      losses.insert(losses.end(), removed[person].runs().begin(), removed[person].runs().end());
    }
  };
  while (!owners.empty() || !path.empty()) {
    if (path.empty()) meet(owners.begin()->second);
    auto& [group, losses] = path.back();
    if (losses.empty()) {
      groups[group].tag = 'H' + std::to_string(ordered.size() + 1);
      ordered.push_back(std::move(groups[group]));
      path.pop_back();
    } else if (const auto owner = owners.lower_bound(losses.back().lo);
               owner != owners.end() && owner->first <= losses.back().hi) {
      meet(owner->second);
    } else {
      losses.pop_back();
    }
  }
  return ordered;
}

/// Each without what an earlier one shows already.
std::vector<Scene::Group> clash_groups(const Scene& scene) {
  std::vector<Scene::Group> groups;
  std::vector<bool> shown(scene.kept.size());
  std::set<Value> slots_shown;
  for (const Clash& clash : scene.explanation.clashes) {
    Scene::Group& group = groups.emplace_back();
    group.tag = 'C' + std::to_string(groups.size());
    for (const auto* people : {&clash.people, &clash.others}) {
      for (const std::size_t person : *people) {
        if (!shown[person]) group.people.push_back(person);
        shown[person] = true;
      }
    }
    std::vector<Value> slots;
    for (const std::size_t person : clash.people) {
      const std::optional<Value> slot = scene.explanation.largest.slots[person];
      if (slot && slots_shown.insert(*slot).second) slots.push_back(*slot);
    }
    group.slots = Domain::of_values(slots);
  }
  return groups;
}

}  // namespace

Scene::Scene(const Problem& whole, std::uint64_t seed, const Stop& stop)
    : problem(whole), explanation(explain(whole, stop)) {
  Problem asked = whole;
  asked.partial = !feasible();
  assignment = solve(asked, seed, stop).value();
  asked.goal = Goal::any;
  kept = feasible() ? possible_slots(asked, stop).value() : whole.options;
  if (!feasible()) {
    groups = clash_groups(*this);
  } else if (!whole.pairs) {
    std::vector<Domain> losses;
    losses.reserve(kept.size());
    for (std::size_t person = 0; person < kept.size(); ++person) losses.push_back(removed(person));
    groups = in_order_of_reasoning(hall_sets(*this, losses), losses);
  }
}

Scene::Scene(const Problem& whole, Solution solution, std::vector<Domain> possible,
             std::string words)
    : problem(whole),
      explanation{solution, {}, 0, {}},
      assignment(std::move(solution)),
      kept(std::move(possible)),
      given_summary_(std::move(words)) {}

Domain Scene::removed(std::size_t person) const {
  return common_to(problem.options[person], kept[person].complement());
}

std::string Scene::summary() const {
  if (!given_summary_.empty()) return given_summary_;
  const std::string placed = placed_sentence(problem, assignment.placed);
  return problem.costs.empty() ? placed
                               : placed + ' ' + total_sentence(problem, assignment.total) + '.';
}

}  // namespace alldiff::assignment
