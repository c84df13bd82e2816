#pragma once

#include <cstdint>
#include <set>
#include <string>
#include <vector>

#include "alldiff/tables/formats/sheet.hpp"
#include "alldiff/tables/inference/vocabulary.hpp"

namespace alldiff::tables {

/// What one cell looks like.
enum class Look : std::uint8_t { empty, mark, bit, number, slot, list, text };

/// `slot` is one time, date or weekday, and `list` several such or a range. Labels are `text`.
[[nodiscard]] Look look_of(std::string_view cell, const Marks& marks);

/// How many sampled cells of a column have each property.
struct ColumnProfile {
  std::uint32_t filled = 0;
  std::uint32_t marks = 0;    ///< Words and signs, but not 0 and 1.
  std::uint32_t bits = 0;     ///< 0 and 1.
  std::uint32_t numbers = 0;  ///< With the bits.
  std::uint32_t slots = 0;
  std::uint32_t texts = 0;
  std::uint32_t several = 0;    ///< More than one item.
  std::uint32_t repeats = 0;    ///< The same as a cell above.
  std::uint32_t recurring = 0;  ///< With an item that an earlier cell has too.
  std::uint32_t addresses = 0;  ///< With an @.
  std::set<std::string, std::less<>> words;

  [[nodiscard]] bool mostly(std::uint32_t count) const { return 2 * count > filled; }
};

/// The first rows of a table, enough to tell what its columns hold.
struct Profile {
  Profile(const Sheet& sheet, std::uint32_t first_row, std::uint32_t end_row, const Marks& marks);

  /// Any column, also one past the widest row.
  [[nodiscard]] const ColumnProfile& operator[](std::uint32_t column) const {
    return columns[std::min<std::size_t>(column, columns.size() - 1)];
  }

  std::uint32_t rows = 0;
  std::vector<ColumnProfile> columns;        ///< With an empty one last.
  std::set<std::string, std::less<>> items;  ///< Folded, from every column.
};

}  // namespace alldiff::tables
