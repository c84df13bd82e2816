#pragma once

#include "alldiff/tables/inference/rules/directory.hpp"

/// From what cells and options say to `rules::Rules`. A rule that is misspelt, or that contradicts
/// another on its face, throws an `Error` that names its cell.
namespace alldiff::tables {

/// Call it once all slots and capacities are known. With `dated`, it finds the times of the slots
/// even if no rule needs them.
void settle_rules(Roster& roster, const ReadOptions& options, bool dated);

// Its parts, in their order.
void settle_people(Roster& roster, Directory& directory, const RuleOptions& options);
void settle_slots(Roster& roster, const Directory& directory, const RuleOptions& options);
void settle_times(Roster& roster, Directory& directory, const ReadOptions& options, bool dated);

/// An option as a statement. With `NAME=VALUE`, `slot` is the name and `text` the value.
[[nodiscard]] Statement option_statement(const std::string& option, const std::string& setting);

/// The texts of the statements of that kind.
[[nodiscard]] std::vector<std::string_view> cells_of(const Roster& roster, RuleKind kind);

/// A whole number, 0 or more.
[[nodiscard]] Value count_in(const Statement& statement);

[[noreturn]] void refuse_rules_for_pairs();

/// That of `--pin NAME=SLOT`, with its person found.
[[nodiscard]] Statement pin_statement(const Roster& roster, Directory& directory,
                                      const std::string& setting);

/// Forgets what these cells of the table, such as "E3", state. It comes before other files are
/// read.
void waive_rules(Roster& roster, const std::vector<std::string>& cells);

}  // namespace alldiff::tables
