#pragma once

#include <string>

#include "alldiff/tables/formats/file.hpp"
#include "alldiff/tables/inference/roster.hpp"

namespace alldiff::tables {

/// Reads a table in any format, told apart by content. `source` names the file in messages.
[[nodiscard]] Roster parse_table(std::string bytes, const std::string& source,
                                 const ReadOptions& options);

/// Sets the capacity of every slot from "3", or of one slot from "Mon=3".
void set_capacity(Roster& roster, const std::string& setting);

/// Reads a table with a slot in each row: its capacity, and under headings, any other rules of it.
/// `stated` says what some of its columns are.
void read_capacities(Roster& roster, const Sheet& sheet,
                     const std::vector<RuleOptions::Column>& stated);
void read_capacities(Roster& roster, std::string bytes, const std::string& source);

/// Reads an earlier answer of `solve`, as text, CSV, JSON or a workbook.
void read_previous(Roster& roster, std::string bytes, const std::string& source);

}  // namespace alldiff::tables
