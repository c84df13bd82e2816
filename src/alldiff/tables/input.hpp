#pragma once

#include <string>

#include "alldiff/tables/table.hpp"

namespace alldiff::tables {

/// The bytes of a file, or of standard input for "-". Throws past the limit on size.
[[nodiscard]] std::string read_file(const std::string& path);

/// Reads CSV, TSV or xlsx, told apart by content. `source` names the file in messages.
[[nodiscard]] Table parse_table(std::string bytes, const std::string& source,
                                const ReadOptions& options);

/// Sets the capacity of every slot from "3", or of one slot from "Mon=3".
void set_capacity(Table& table, const std::string& setting);

/// Sets capacities from a file with a slot and a number in each row, and perhaps a header.
void read_capacities(Table& table, std::string bytes, const std::string& source);

}  // namespace alldiff::tables
