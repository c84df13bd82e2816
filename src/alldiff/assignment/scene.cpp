#include "alldiff/assignment/scene.hpp"

#include <algorithm>
#include <set>

#include "alldiff/assignment/problem.hpp"
#include "alldiff/assignment/sentences.hpp"

namespace alldiff::assignment {
namespace {

/// Those that lose the fewest options come first, as they would in reasoning by hand.
std::vector<Scene::Group> hall_sets(const Scene& scene) {
  std::vector<Domain> removed;
  removed.reserve(scene.kept.size());
  for (std::size_t person = 0; person < scene.kept.size(); ++person)
    removed.push_back(scene.removed(person));
  const Domain contested = union_of(removed);

  std::vector<std::pair<Wide, Scene::Group>> found;
  for (std::vector<std::size_t>& people : rival_groups(scene.kept)) {
    std::vector<Value> taken;
    Wide losses = 0;
    for (const std::size_t person : people) {
      taken.push_back(*scene.assignment.slots[person]);
      losses += removed[person].size();
    }
    // A slot that someone is denied is full in every solution, and so are those of its rivals.
    if (std::none_of(taken.begin(), taken.end(),
                     [&](Value slot) { return contested.contains(slot); }))
      continue;
    found.emplace_back(losses, Scene::Group{{}, std::move(people), Domain::of_values(taken)});
  }
  std::stable_sort(found.begin(), found.end(), [](auto& a, auto& b) { return a.first < b.first; });
  std::vector<Scene::Group> groups;
  for (auto& [losses, group] : found) {
    group.tag = 'H' + std::to_string(groups.size() + 1);
    groups.push_back(std::move(group));
  }
  return groups;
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
    groups = hall_sets(*this);
  }
}

Domain Scene::removed(std::size_t person) const {
  Domain slots = problem.options[person];
  slots.keep(kept[person].complement());
  return slots;
}

std::string Scene::summary() const {
  const std::string placed = placed_sentence(problem, assignment.placed);
  return problem.costs.empty() ? placed
                               : placed + ' ' + total_sentence(problem, assignment.total) + '.';
}

}  // namespace alldiff::assignment
