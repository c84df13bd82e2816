// The rules about slots: minimums, shared limits and rounds.

#include <algorithm>

#include "alldiff/assignment/problem.hpp"
#include "alldiff/tables/formats/text.hpp"
#include "alldiff/tables/inference/rules/settle.hpp"
#include "alldiff/tables/inference/words/heading.hpp"

namespace alldiff::tables {
namespace {

class SlotRules {
 public:
  SlotRules(Roster& roster, const Directory& directory) : roster_(roster), directory_(directory) {}

  void settle(const RuleOptions& options) {
    for (const Statement& statement : roster_.statements) {
      if (!is_of_a_slot(statement.kind) || says_nothing(statement.text)) continue;
      for (const Value slot : directory_.slots(statement.slot, statement)) read(statement, slot);
    }
    for (const std::string& setting : options.minimums)
      read_minimum(option_statement("--minimum", setting));
    settle_minimums();
    for (const auto& [slot, statement] : limit_cells_) limit_group_of(slot, *statement);
    for (const std::string& setting : options.limits)
      read_limit(option_statement("--limit", setting));
    settle_groups();
    if (!rounds_.empty()) rules_.rounds.clear();
    for (auto& [key, round] : rounds_)
      rules_.rounds.push_back({round.name, Domain::of_values(round.slots)});
    if (options.allow_closing && rules_.minimum == 0 && rules_.minimums.empty())
      throw Error("--allow-closing: no slot has a minimum; see --minimum");
  }

 private:
  struct Group {
    std::string name;
    std::vector<Value> slots;
    std::optional<Statement> limit;
  };

  [[nodiscard]] std::string name(Value slot) const { return in_quotes(roster_.slots->name(slot)); }

  void read(const Statement& statement, Value slot) {
    if (statement.kind == RuleKind::capacity) {
      roster_.problem.capacities[slot] = count_in(statement);
      roster_.has_capacities = true;
    } else if (statement.kind == RuleKind::minimum) {
      const Statement& earlier = minimums_.emplace(slot, statement).first->second;
      if (count_in(earlier) != count_in(statement))
        statement.fail(earlier.origin + " gives this slot another minimum");
      // What is needed is also enough, unless the table says more.
      if (!had_capacities_ && mentions(statement.heading, Topic::amount)) {
        roster_.problem.capacities.try_emplace(slot, count_in(statement));
        roster_.has_capacities = true;
      }
    } else if (statement.kind == RuleKind::limit) {
      limit_cells_.emplace_back(slot, &statement);
    } else if (statement.kind == RuleKind::group || statement.kind == RuleKind::round) {
      const bool is_group = statement.kind == RuleKind::group;
      Group& group = (is_group ? groups_ : rounds_)[identity_of(statement.text)];
      group.name = tidied(statement.text);
      group.slots.push_back(slot);
      if (is_group) group_of_[slot] = &group;
      if (is_group) group_heading_ = statement.heading;
    }
  }

  void read_minimum(const Statement& statement) {
    if (statement.slot.empty()) {
      rules_.minimum = count_in(statement);
      usual_minimum_ = statement;
      return;
    }
    for (const Value slot : directory_.slots(statement.slot, statement))
      minimums_[slot] = statement;
  }

  void settle_minimums() {
    assignment::Problem& problem = roster_.problem;
    Value largest = rules_.minimum;
    for (const auto& [slot, statement] : minimums_)
      largest = std::max(largest, count_in(statement));
    if (largest == 0) return;
    if (largest > 1 && !roster_.has_capacities) {
      problem.capacity = std::max(largest, std::ssize(problem.names));
      roster_.notes.emplace_back(
          "there are minimums and no capacities, so a slot holds any number; see --capacity");
    }
    const auto check = [&](const Statement& statement, Value capacity, const std::string& what) {
      if (count_in(statement) > capacity && !(capacity == 0 && rules_.allow_closing))
        statement.fail("this minimum is above the capacity of " + what + ", which is " +
                       std::to_string(capacity));
    };
    for (const auto& [slot, statement] : minimums_) {
      check(statement, assignment::capacity_of(problem, slot), name(slot));
      rules_.minimums[slot] = {count_in(statement), statement.origin};
    }
    if (!usual_minimum_) return;
    if (problem.capacities.empty()) check(*usual_minimum_, problem.capacity, "the slots");
    for (const auto& [slot, capacity] : problem.capacities) {
      if (capacity == 0) rules_.minimums.try_emplace(slot);
      if (!rules_.minimums.contains(slot)) check(*usual_minimum_, capacity, name(slot));
    }
  }

  void limit_group_of(Value slot, const Statement& statement) {
    if (!group_of_.contains(slot))
      statement.fail("this limit has no group beside it; see --rule group=COLUMN");
    std::optional<Statement>& limit = group_of_[slot]->limit;
    if (limit && count_in(*limit) != count_in(statement))
      statement.fail(limit->origin + " gives " + in_quotes(group_of_[slot]->name) +
                     " another limit");
    if (!limit) limit = statement;
  }

  void read_limit(const Statement& statement) {
    if (statement.slot.empty()) {
      if (groups_.empty()) statement.fail("the slots have no groups; write it as SLOT,SLOT=N");
      for (auto& [key, group] : groups_) {
        if (!group.limit) group.limit = statement;
      }
    } else if (const auto group = groups_.find(identity_of(statement.slot));
               group != groups_.end()) {
      group->second.limit = statement;
    } else {
      rules_.limits.push_back({"",
                               Domain::of_values(directory_.slot_list(statement.slot, statement)),
                               count_in(statement), statement.origin});
    }
  }

  void settle_groups() {
    bool limited = false;
    for (const auto& [key, group] : groups_) {
      if (!group.limit) continue;
      limited = true;
      rules_.limits.push_back({group.name, Domain::of_values(group.slots), count_in(*group.limit),
                               group.limit->origin});
    }
    if (!groups_.empty() && !limited) {
      roster_.notes.push_back("the slots have groups (" + in_quotes(group_heading_) +
                              ") with no limit; to give each one, pass --limit N");
    }
  }

  Roster& roster_;
  const Directory& directory_;
  rules::Rules& rules_ = roster_.rules;
  const bool had_capacities_ = roster_.has_capacities;
  std::map<Value, Statement> minimums_;
  std::optional<Statement> usual_minimum_;
  std::vector<std::pair<Value, const Statement*>> limit_cells_;
  std::map<std::string, Group> groups_;
  std::map<std::string, Group> rounds_;
  std::map<Value, Group*> group_of_;
  std::string group_heading_;
};

}  // namespace

void settle_slots(Roster& roster, const Directory& directory, const RuleOptions& options) {
  SlotRules(roster, directory).settle(options);
}

}  // namespace alldiff::tables
