#pragma once

#include <cstdint>
#include <set>
#include <string>
#include <vector>

#include "alldiff/tables/formats/sheet.hpp"
#include "alldiff/tables/inference/words/marks.hpp"

namespace alldiff::tables {

/// What one cell looks like.
enum class Look : std::uint8_t { empty, mark, bit, number, slot, list, text };

/// `slot` is one time, date or weekday, and `list` several such or a range. Labels are `text`.
[[nodiscard]] Look look_of(std::string_view cell, const Marks& marks);

using Texts = std::set<std::string, std::less<>>;

/// How many sampled cells of a column have each property.
struct ColumnProfile {
  [[nodiscard]] bool mostly(std::uint32_t count) const { return 2 * count > filled; }
  [[nodiscard]] bool ticked() const { return mostly(marks + bits); }
  [[nodiscard]] bool numeric() const { return numbers > 0 && mostly(numbers + marks); }
  /// Numbers other than 0 and 1.
  [[nodiscard]] std::uint32_t amounts() const { return numbers - bits; }

  std::uint32_t filled = 0;
  std::uint32_t marks = 0;    ///< Words and signs, but not 0 and 1.
  std::uint32_t ticks = 0;    ///< The marks that allow.
  std::uint32_t bits = 0;     ///< 0 and 1.
  std::uint32_t numbers = 0;  ///< With the bits.
  std::uint32_t slots = 0;
  std::uint32_t texts = 0;
  std::uint32_t ranks = 0;      ///< Texts such as "2nd choice".
  std::uint32_t sentences = 0;  ///< Texts with a long stretch of words.
  std::uint32_t several = 0;    ///< More than one item.
  std::uint32_t repeats = 0;    ///< The same as a cell above.
  std::uint32_t recurring = 0;  ///< Texts with an item that an earlier cell has too.
  std::uint32_t addresses = 0;  ///< With an @.
  std::uint32_t stamps = 0;     ///< A date with a time that nobody would choose, such as 9:12:01.
  // Both are folded.
  Texts items;
  Texts words;
};

/// The first rows of a table, enough to tell what its columns hold.
struct Profile {
  Profile(const Sheet& sheet, std::uint32_t first_row, std::uint32_t end_row, const Marks& marks);

  /// Any column, also one past the widest row.
  [[nodiscard]] const ColumnProfile& operator[](std::uint32_t column) const {
    return columns[std::min<std::size_t>(column, columns.size() - 1)];
  }

  std::vector<std::uint32_t> rows;     ///< Without those of capacities and rules.
  std::vector<ColumnProfile> columns;  ///< With an empty one last.
  Texts items;                         ///< Of the texts in every column, folded.
};

}  // namespace alldiff::tables
