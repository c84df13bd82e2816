#include <utility>

#include "alldiff/assignment/problem.hpp"

namespace alldiff::assignment {
namespace {

/// Walks the solutions in the order of a depth-first search over the people, but always holds a
/// whole solution: it changes the last person who has an alternative, and completes by matching.
class Enumerator {
 public:
  Enumerator(const Problem& problem, Solution first, const Stop& stop)
      : problem_(problem),
        stop_(stop),
        solution_(std::move(first)),
        untried_(problem.options.size()) {}

  [[nodiscard]] const Solution& solution() const { return solution_; }

  bool advance() {
    for (std::size_t person = untried_.size(); person-- > 0;) {
      if (!untried_[person]) untried_[person] = alternatives(person);
      Alternatives& untried = *untried_[person];
      if (!untried.slots.empty()) {
        const Value slot = untried.slots.min();
        untried.slots.remove(slot);
        return move_to(person, slot);
      }
      if (std::exchange(untried.staying_out, false) && move_to(person, std::nullopt)) return true;
      untried_[person].reset();
    }
    return false;
  }

 private:
  struct Alternatives {
    Domain slots;
    bool staying_out = false;
  };

  /// The people before `end`, and their partners.
  [[nodiscard]] std::vector<bool> settled_before(std::size_t end, const Placement& slots) const {
    std::vector<bool> settled(slots.size());
    for (std::size_t person = 0; person < end; ++person) {
      settled[person] = true;
      if (problem_.pairs && slots[person]) settled[*slots[person]] = true;
    }
    return settled;
  }

  [[nodiscard]] Alternatives alternatives(std::size_t person) const {
    stop_.check();
    const std::optional<Value> current = solution_.slots[person];
    Alternatives found{{}, current && solution_.placed < solution_.slots.size()};
    if (current && problem_.options[person].fixed() && !problem_.pairs) return found;
    const std::vector<bool> settled = settled_before(person, solution_.slots);
    if (settled[person]) return {};
    const Residual rest(problem_, solution_.slots, settled);
    found.slots = rest.whole_slots(possible_slots(rest.problem, stop_).value()[0]);
    if (current) found.slots.remove(*current);
    return found;
  }

  /// False if the best completion is worse than a solution, which only staying out can be.
  bool move_to(std::size_t person, std::optional<Value> slot) {
    Placement slots = solution_.slots;
    slots[person] = slot;
    if (problem_.pairs && slot) slots[*slot] = person;
    const Residual rest(problem_, slots, settled_before(person + 1, slots));
    rest.copy_into(slots, solve(rest.problem, 0, stop_).value());
    Solution next = solution_of(problem_, std::move(slots));
    if (next.placed < solution_.placed || (has_goal(problem_) && next.total != solution_.total)) {
      return false;
    }
    solution_ = std::move(next);
    return true;
  }

  const Problem& problem_;
  const Stop& stop_;
  Solution solution_;
  std::vector<std::optional<Alternatives>> untried_;  // worked out when first needed
};

}  // namespace

void for_each_solution(const Problem& problem, const std::function<bool(const Solution&)>& visit,
                       const Stop& stop) {
  std::optional<Solution> first = solve(problem, 0, stop);
  if (!first) return;
  Enumerator enumerator(problem, std::move(*first), stop);
  while (visit(enumerator.solution()) && enumerator.advance()) stop.check();
}

}  // namespace alldiff::assignment
