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

/// Sets capacities from a file with a slot and a number in each row, and perhaps a header.
void read_capacities(Roster& roster, std::string bytes, const std::string& source);

}  // namespace alldiff::tables
