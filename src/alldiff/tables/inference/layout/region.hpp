#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "alldiff/tables/formats/sheet.hpp"
#include "alldiff/tables/inference/account.hpp"
#include "alldiff/tables/inference/read_options.hpp"

namespace alldiff::tables {

/// Where the table lies among the rows of a sheet.
struct Region {
  [[nodiscard]] std::string_view heading(std::uint32_t column) const {
    return column < headings.size() ? headings[column] : std::string_view();
  }

  /// The rows above this one are titles.
  std::uint32_t top = 0;
  /// The last row of headings.
  std::optional<std::uint32_t> header;
  std::uint32_t first_row = 0;
  std::uint32_t end_row = 0;
  /// For each column, with those of several rows joined.
  std::vector<std::string> headings = {};
  /// Rows such as "Min" and "Supervisor limit", in the sheet as it was before `clear_body`.
  std::vector<std::uint32_t> slot_rows = {};
};

/// Throws if the table has no row of data, or if its first row could as well be either.
[[nodiscard]] Region find_region(const Sheet& sheet, const ReadOptions& options);

/// Fills in the headings. Polls spread theirs over several rows: month, day and time.
void stack_headings(const Sheet& sheet, const ReadOptions& options, Region& region);

/// Whether the row starts with a `#` that is no name, heading or error.
[[nodiscard]] bool is_comment(const Sheet& sheet, std::uint32_t row);

/// Nothing if there are none. Those at the top may stay, as titles.
[[nodiscard]] std::optional<Sheet> without_comments(const Sheet& sheet, bool keep_opening,
                                                    Account& account);

/// The first of the last few rows that is named or written as a total, or else `end_row`.
[[nodiscard]] std::uint32_t apparent_total(const Sheet& sheet, std::uint32_t end_row);

/// Accounts for the rows that are no people. If the region has comments, totals, rules or merged
/// cells, returns a sheet without the first three and with the last filled in, and fits the region
/// to it.
[[nodiscard]] std::optional<Sheet> clear_body(const Sheet& sheet, const ReadOptions& options,
                                              Region& region, Account& account);

}  // namespace alldiff::tables
