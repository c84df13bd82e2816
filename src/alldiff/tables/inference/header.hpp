#pragma once

#include <cstdint>
#include <optional>

#include "alldiff/tables/formats/sheet.hpp"
#include "alldiff/tables/inference/read_options.hpp"

namespace alldiff::tables {

/// Where the table lies among the rows of a sheet. Rows above it are titles.
struct Region {
  std::optional<std::uint32_t> header;
  std::uint32_t first_row = 0;
  std::uint32_t end_row = 0;
};

/// Throws if the table has no row of data, or if its first row could as well be either.
[[nodiscard]] Region find_region(const Sheet& sheet, const ReadOptions& options);

}  // namespace alldiff::tables
