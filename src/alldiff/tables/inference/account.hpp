#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace alldiff::tables {

/// What a column is for. Those from `bookkeeping` on are not read.
enum class ColumnRole : std::uint8_t {
  name,
  wishes,
  exclusions,
  earliest,
  latest,
  choice,
  slot,  ///< Of a grid.
  cost,
  capacity,
  mark,
  rule,  ///< Such as "Not with" or "Fixed". Its reason says whether it is applied.
  bookkeeping,
  detail,  ///< About the person.
  free_text,
  total,
  unknown,
};

enum class RowRole : std::uint8_t {
  title,
  heading,
  person,
  capacity,
  rule,  ///< Such as "Minimum".
  total,
  comment,
  replaced,  ///< By a later row of the same person.
  outside,   ///< Of `--first-row` and `--last-row`, or with no name and no options.
};

[[nodiscard]] std::string_view name_of(ColumnRole role);
[[nodiscard]] std::string_view name_of(RowRole role);

/// The role of every row and column that holds anything. If reading ends in a question, it has
/// those of the likeliest reading, as far as that got.
struct Account {
  struct Column {
    std::string name;
    std::string heading;
    ColumnRole role;
    std::string why;
  };
  /// Neighbours with one role, numbered as a spreadsheet shows them.
  struct Rows {
    std::uint32_t first;
    std::uint32_t last;
    RowRole role;
  };

  /// Replaces the role that the row had.
  void set_role(std::uint32_t row, RowRole role) { exceptions_.push_back({row, row, role}); }
  /// Ascending, with `people` cut round all the rows that have another role.
  [[nodiscard]] std::vector<Rows> rows() const;

  std::string format;
  std::string shape;
  std::vector<Column> columns;
  Rows people{1, 0, RowRole::person};

 private:
  std::vector<Rows> exceptions_;
};

}  // namespace alldiff::tables
