// The rules about slots: minimums, shared limits and rounds.

#include <algorithm>

#include "alldiff/assignment/problem.hpp"
#include "alldiff/tables/formats/text.hpp"
#include "alldiff/tables/inference/rules/settle.hpp"
#include "alldiff/tables/inference/words/rule_words.hpp"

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
    read_groups();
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
    const std::optional<Interval> sizes =
        statement.kind == RuleKind::capacity ? parse_sizes(statement.text) : std::nullopt;
    if (sizes) {
      Statement end = statement;
      end.text = std::to_string(sizes->hi);
      read(end, slot);
      end.kind = RuleKind::minimum;
      end.text = std::to_string(sizes->lo);
      read(end, slot);
    } else if (statement.kind == RuleKind::capacity) {
      roster_.problem.capacities.try_emplace(slot, count_in(statement));  // an option wins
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
    } else if (statement.kind == RuleKind::group) {
      group_cells_.emplace_back(slot, &statement);
      group_heading_ = statement.heading;
    } else if (statement.kind == RuleKind::round) {
      Group& round = rounds_[identity_of(statement.text)];
      round.name = tidied(statement.text);
      round.slots.push_back(slot);
    }
  }

  /// A slot counts in full for each group that its cell names.
  void read_groups() {
    const NameColumn column(cells_of(roster_, RuleKind::group), names_staff(group_heading_));
    if (column.doubt()) roster_.notes.push_back(*column.doubt());
    for (const auto& [slot, statement] : group_cells_) {
      for (const std::string_view own : column.names_in(statement->text)) {
        Group& group = groups_[NameColumn::key_of(own)];
        group.name = tidied(own);
        group.slots.push_back(slot);
        groups_of_[slot].insert(&group);
      }
    }
    for (const bool shared : {false, true}) {
      for (const auto& [slot, statement] : limit_cells_) {
        if ((groups_of_[slot].size() > 1) == shared) limit_groups(groups_of_[slot], *statement);
      }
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
    if (!roster_.has_capacities && (largest > 1 || (rules_.balance && !rules_.gift))) {
      problem.capacity = std::max<Value>(largest, std::ssize(problem.names));
      roster_.notes.push_back(
          (largest > 1 ? "there are minimums" : "there are sizes to balance") +
          std::string(" and no capacities, so a slot holds any number; see --capacity"));
    }
    if (largest == 0) return;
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

  /// Beside several groups, a limit is that of each who has none yet.
  static void limit_groups(const std::set<Group*>& groups, const Statement& statement) {
    if (groups.empty())
      statement.fail("this limit has no group beside it; see --rule group=COLUMN");
    bool fits = false;
    for (Group* group : groups) {
      if (!group->limit) group->limit = statement;
      fits |= count_in(*group->limit) == count_in(statement);
    }
    if (fits) return;
    const Group& first = **std::min_element(groups.begin(), groups.end(),
                                            [](auto* a, auto* b) { return a->name < b->name; });
    statement.fail(first.limit->origin + " gives " + in_quotes(first.name) + " another limit");
  }

  void read_limit(const Statement& statement) {
    if (statement.slot.empty()) {
      if (groups_.empty()) statement.fail("the slots have no groups; write it as SLOT,SLOT=N");
      for (auto& [key, group] : groups_) {
        if (!group.limit) group.limit = statement;
      }
    } else if (const auto group = groups_.find(NameColumn::key_of(statement.slot));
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
  std::vector<std::pair<Value, const Statement*>> group_cells_;
  std::map<Value, std::set<Group*>> groups_of_;
  std::string group_heading_;
};

}  // namespace

void settle_slots(Roster& roster, const Directory& directory, const RuleOptions& options) {
  SlotRules(roster, directory).settle(options);
}

}  // namespace alldiff::tables
