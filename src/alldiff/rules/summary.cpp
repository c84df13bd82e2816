#include "alldiff/rules/summary.hpp"

#include <algorithm>
#include <array>
#include <set>

#include "alldiff/assignment/problem.hpp"
#include "alldiff/render/sentences.hpp"
#include "alldiff/render/wording.hpp"
#include "alldiff/rules/program.hpp"

namespace alldiff::rules {
namespace {

bool costs_are_ranks(const Problem& problem) {
  if (problem.goal == assignment::Goal::maximize || problem.cost_decimals > 0) return false;
  std::set<Value> costs;
  for (const std::vector<Value>& own : problem.costs) costs.insert(own.begin(), own.end());
  return !costs.empty() && *costs.begin() == 1 && *costs.rbegin() == std::ssize(costs);
}

std::size_t rank_among(const Problem& problem, std::size_t person, Value cost) {
  const bool more_is_better = problem.goal == assignment::Goal::maximize;
  std::set<Value> better;
  for (const Value other : problem.costs[person]) {
    if (more_is_better ? other > cost : other < cost) better.insert(other);
  }
  return better.size() + 1;
}

std::string ordinal(std::size_t number) {
  constexpr std::array<const char*, 4> kEndings{"th", "st", "nd", "rd"};
  const bool regular = number % 10 > 3 || number % 100 / 10 == 1;
  return std::to_string(number) + kEndings[regular ? 0 : number % 10];
}

std::string ranks_sentence(const std::vector<std::size_t>& by_rank) {
  std::vector<std::string> parts;
  for (std::size_t at = 0; at < by_rank.size(); ++at) {
    if (by_rank[at] == 0) continue;
    parts.push_back(std::to_string(by_rank[at]) + (parts.empty() ? " got" : "") + " their " +
                    ordinal(at + 1) + (parts.empty() ? " choice" : ""));
  }
  return assignment::listed(parts.size(), [&](std::size_t at) { return parts[at]; }) + '.';
}

void add_moves(const Problem& problem, const Summary& summary, std::vector<std::string>& lines) {
  const std::size_t count = summary.moves.size();
  lines.push_back(count == 0
                      ? "Nobody moves."
                      : assignment::counted(count, "person") + (count == 1 ? " moves:" : " move:"));
  for (const Summary::Move& move : summary.moves) {
    lines.push_back("  " + assignment::person_text(problem, move.person) + ": from " +
                    assignment::slots_text(problem, move.from) + " to " +
                    (move.to.empty() ? "nothing" : assignment::slots_text(problem, move.to)));
  }
}

}  // namespace

std::optional<Value> listed_cost(const Problem& problem, std::size_t person, Value slot) {
  if (problem.costs.empty() || !problem.options[person].contains(slot)) return std::nullopt;
  return assignment::cost_of(problem, person, slot);
}

Summary::Summary(const Problem& problem, const Rules& rules, const Plan& plan) {
  const bool ranked = costs_are_ranks(problem);
  std::set<std::pair<std::size_t, Value>> pinned;
  for (const Pin& pin : rules.pins) pinned.emplace(pin.person, pin.slot);
  for (std::size_t person = 0; person < plan.slots.size(); ++person) {
    bool outside = false;
    for (const Value slot : plan.slots[person]) {
      by_slot[slot].push_back(person);
      outside |= !problem.options[person].contains(slot) && !pinned.contains({person, slot});
      const std::optional<Value> cost = listed_cost(problem, person, slot);
      if (!cost) continue;
      const std::size_t rank = ranked ? *cost : rank_among(problem, person, *cost);
      by_rank.resize(std::max(by_rank.size(), rank));
      ++by_rank[rank - 1];
    }
    if (outside) outside_choices.push_back(person);
    if (rules.previous.empty()) continue;
    const Domain now = Domain::of_values(plan.slots[person]);
    const Domain& before = rules.previous[person];
    if (Domain lost = assignment::common_to(before, now.complement()); !lost.empty())
      moves.push_back({person, std::move(lost), assignment::common_to(now, before.complement())});
  }
  if (!rules.allow_closing || rules.empty()) return;
  for (const Value slot : slots_in(problem, rules).values()) {
    if (minimum_of(rules, slot).people > 0 && !by_slot.contains(slot)) closed.append({slot, slot});
  }
}

std::string_view name_of(Aim aim) {
  constexpr std::array<std::string_view, 7> kNames{
      "people placed", "places given",         "places outside choices",
      "places kept",   "sum of squared sizes", "people at the worst open rank",
      "total"};
  return kNames[static_cast<std::size_t>(aim)];
}

std::string value_text(const Problem& problem, Aim aim, Value value) {
  return aim == Aim::total ? assignment::cost_text(problem, value) : std::to_string(value);
}

std::vector<std::string> sentences(const Problem& problem, const Rules& rules,
                                   const Outcome& outcome) {
  std::vector<std::string> lines;
  const Standing& standing = outcome.standing;
  if (outcome.plan) {
    const Plan& plan = *outcome.plan;
    const Summary summary(problem, rules, plan);
    if (plan.placed < plan.slots.size()) {
      lines.push_back(std::to_string(plan.placed) + " of the " + std::to_string(plan.slots.size()) +
                      " are placed.");
    }
    if (!summary.by_rank.empty()) lines.push_back(ranks_sentence(summary.by_rank));
    if (!summary.outside_choices.empty()) {
      lines.push_back("Placed outside their choices: " +
                      assignment::people_text(problem, summary.outside_choices) + '.');
    }
    if (!summary.closed.empty())
      lines.push_back("Closed: " + assignment::slots_text(problem, summary.closed) + '.');
    if (!rules.previous.empty()) add_moves(problem, summary, lines);
    // A total that had to give way to an earlier aim is not the least there is.
    const bool best = outcome.complete && !rules.fair && !rules.balance && rules.previous.empty();
    if (!problem.costs.empty()) {
      lines.push_back(best ? assignment::total_sentence(problem, plan.total)
                           : "Total: " + assignment::cost_text(problem, plan.total));
    }
  }
  if (!outcome.complete && standing.bound && standing.best) {
    lines.push_back("Not proved best. This plan's " + std::string(name_of(standing.aim)) + ": " +
                    value_text(problem, standing.aim, *standing.best) +
                    ". No plan does better than " +
                    value_text(problem, standing.aim, *standing.bound) + '.');
  }
  return lines;
}

}  // namespace alldiff::rules
