#pragma once

#include <memory>
#include <string>
#include <vector>

#include "alldiff/rules.hpp"
#include "alldiff/tables/formats/sheet.hpp"
#include "alldiff/tables/inference/account.hpp"
#include "alldiff/tables/inference/content/slot_scale.hpp"
#include "alldiff/tables/inference/content/statements.hpp"
#include "alldiff/tables/inference/read_options.hpp"
#include "alldiff/tables/inference/whereabouts.hpp"

namespace alldiff::tables {

/// The people and slots that a table states.
struct Roster {
  /// The slot, or a club in each round that has it. None if there is no such slot.
  [[nodiscard]] std::vector<Value> slots_called(std::string_view text) const;

  assignment::Problem problem;
  /// Shared with `problem.slot_name`.
  std::shared_ptr<SlotScale> slots;
  /// Every guess that was made, in one line.
  std::string reading;
  /// What the user may not expect, a sentence each: hidden rows, rounded costs, unused rules.
  std::vector<std::string> notes;
  /// Whether the table ranks or prices its options, so that a goal would make a difference.
  bool has_preferences = false;
  /// Whether those are plainly ranks, so that less is better.
  bool has_ranks = false;
  Whereabouts whereabouts;

  /// What the cells say of rules, and what `settle_rules` makes of that and of the options.
  Statements statements;
  rules::Rules rules;
  /// Whose each mail address is, if a statement has one.
  std::map<std::string, std::size_t> addresses;
  /// Empty if the periods of the rules count seconds from 1970.
  std::string why_undated = "they have no dates";
  bool has_clock = false;
  bool has_capacities = false;
};

/// Fills in the account as it goes, so that it has something to show beside a `Question`.
[[nodiscard]] Roster read_roster(const Sheet& sheet, const ReadOptions& options, Account& account);

/// The options of the command that the user may have missed, a sentence each.
[[nodiscard]] std::vector<std::string> hints_for(const Roster& roster);

}  // namespace alldiff::tables
