#include "alldiff/rules/program.hpp"

#include <algorithm>

namespace alldiff::rules {

std::optional<std::uint32_t> Program::index_of(Value slot) const {
  const auto found = std::lower_bound(slots.begin(), slots.end(), slot);
  if (found == slots.end() || *found != slot) return std::nullopt;
  return found - slots.begin();
}

std::optional<std::uint32_t> Program::option_of(std::size_t person, Value slot) const {
  const auto end = options.begin() + first_option[person + 1];
  const auto found =
      std::partition_point(options.begin() + first_option[person], end,
                           [&](const Option& own) { return slots[own.slot] < slot; });
  if (found == end || slots[found->slot] != slot) return std::nullopt;
  return found - options.begin();
}

Plan Program::plan_of(const Selection& taken) const {
  Plan plan{std::vector<std::vector<Value>>(people())};
  Wide total = 0;
  for (std::size_t index = 0; index < options.size(); ++index) {
    if (taken[index] == 0) continue;
    std::vector<Value>& own = plan.slots[options[index].person];
    plan.placed += own.empty() ? 1 : 0;
    own.push_back(slots[options[index].slot]);
    total += options[index].cost;
  }
  plan.total = checked(total);
  return plan;
}

Problem without_rules(const Problem& problem, const Program& program) {
  Problem plain = problem;
  plain.costs.clear();
  plain.options.assign(program.people(), {});
  for (const Option& option : program.options)
    plain.options[option.person].append({program.slots[option.slot], program.slots[option.slot]});
  return plain;
}

void DemandWriter::limit(std::uint32_t tally, Interval range, bool or_none) {
  if (!number_) {
    number_ = program_.demands.size();
    program_.demands.push_back(demand_);
  }
  program_.limits.push_back({tally, range, *number_, or_none});
}

void DemandWriter::limit(Tally tally, Interval range) {
  if (range.contains(Interval{-std::ssize(tally.minus), std::ssize(tally.plus)})) return;
  program_.tallies.push_back(std::move(tally));
  limit(program_.tallies.size() - 1, range);
}

}  // namespace alldiff::rules
