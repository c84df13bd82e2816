#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "alldiff/assignment.hpp"
#include "alldiff/tables/formats/format_options.hpp"
#include "alldiff/tables/formats/moment.hpp"
#include "alldiff/tables/inference/rule_options.hpp"

namespace alldiff::tables {

enum class Shape : std::uint8_t {
  windows,  ///< An earliest and a latest slot.
  lists,    ///< The options in one cell.
  choices,  ///< One option in each of several columns, best first.
  marks,    ///< Names by slots, ticked.
  costs,    ///< Names by slots, with numbers.
  rows,     ///< One row for each allowed pair, perhaps with a cost.
  days,     ///< A column for each day, listing its parts.
};

/// As `--shape` has them.
inline constexpr std::array<std::string_view, 7> kShapeNames{"windows", "lists", "choices", "marks",
                                                             "costs",   "rows",  "days"};

enum class SlotKind : std::uint8_t { integer, time, date, label };
enum class Duplicates : std::uint8_t { merge, separate, last };

/// What is left empty is guessed. Rows are numbered as a spreadsheet shows them, and a column is
/// its heading, letter or number, or a range of letters or numbers such as C:AA.
struct ReadOptions : FormatOptions {
  std::optional<char> decimal_mark;

  bool transpose = false;                   ///< The people are across the top.
  std::optional<std::uint32_t> header_row;  ///< 0 for none.
  std::optional<std::uint32_t> first_row;   ///< Of data.
  std::optional<std::uint32_t> last_row;
  std::vector<std::string> name_columns;  ///< Joined by spaces; "none" numbers the rows.
  std::vector<std::string> columns;
  std::optional<Shape> shape;
  std::optional<bool> exclusions;           ///< Whether the columns say what people cannot take.
  std::vector<std::string> except_columns;  ///< Exclusions beside the wishes.
  std::optional<Duplicates> duplicates;
  std::optional<std::string> list_separators;  ///< Each character separates.
  std::vector<std::string> labels;             ///< Each is one slot, whatever separators it holds.
  std::vector<std::string> yes;
  std::vector<std::string> no;
  std::vector<std::string> if_need_be;
  std::vector<std::string> ranks;  ///< Words in a grid, best first.

  std::optional<SlotKind> slot_kind;
  std::optional<DateOrder> date_order;
  bool date_ranges = false;  ///< A date among whole numbers is a range that a spreadsheet mangled.
  std::string step;
  std::vector<std::string> order;  ///< Every label, in order.

  assignment::Goal goal = assignment::Goal::any;
  bool pairs = false;
  bool one_sided = false;  ///< A pair needs only one of the two to list the other.
  RuleOptions rules;
};

}  // namespace alldiff::tables
