#include "alldiff/tables/inference/header.hpp"

#include <algorithm>
#include <utility>

#include "alldiff/tables/formats/number.hpp"
#include "alldiff/tables/formats/text.hpp"
#include "alldiff/tables/inference/items.hpp"
#include "alldiff/tables/inference/profile.hpp"

namespace alldiff::tables {
namespace {

/// Titles and export details seldom take more than a few rows. Longer ones need `--header`.
constexpr std::uint32_t kMostTitleRows = 20;

/// How much a row looks like headings for the rows below it.
struct Evidence {
  int score = 0;
  bool doubtful = false;  // it differs from them, but only as an unusual row of data might
};

/// "Student 1" would be a heading, but not above "Student 2".
bool is_known_heading(std::string_view cell, const ColumnProfile& below) {
  if (role_of(cell) == Role::unknown) return cell.size() > 3 && cell.ends_with('?');
  const std::string key = folded(cell);
  const std::vector<std::string_view> words = words_of(key);
  if (words.size() == 1 && !is_digit(key.back())) return true;
  return std::none_of(words.begin(), words.end(), [&](std::string_view word) {
    const std::string_view stem = word.substr(0, word.find_first_of("0123456789", 1));
    const auto next = below.words.lower_bound(stem);
    return role_of_word(word) != Role::unknown && next != below.words.end() &&
           next->starts_with(stem);
  });
}

bool counts_upwards(const Sheet& sheet, std::uint32_t row) {
  constexpr std::uint32_t kShortestCount = 3;  // two numbers are a window
  if (sheet.width(row) <= kShortestCount) return false;
  for (std::uint32_t column = 1; column < sheet.width(row); ++column) {
    if (parse_integer(sheet[{row, column}]) != Value{column}) return false;
  }
  return true;
}

/// What a cell says for its row being the header, unless it is a number above numbers.
void weigh_words(std::string_view cell, Look look, const ColumnProfile& column,
                 const Profile& below, Evidence& evidence) {
  if ((look == Look::text || look == Look::mark) && is_known_heading(cell, column)) {
    evidence.score += 2;
  } else if (look == Look::text && column.mostly(column.texts)) {
    const std::vector<std::string_view> items = split_list(cell, kUsualSeparators);
    const bool recurs = std::any_of(items.begin(), items.end(), [&](std::string_view item) {
      return below.items.contains(folded(item));
    });
    evidence.score -= recurs ? 2 : 0;
    evidence.doubtful |= !recurs && items.size() == 1 && column.mostly(column.several);
  } else if (column.filled > 0 &&
             (look != Look::mark || column.mostly(column.marks + column.bits))) {
    const bool grid_below = column.mostly(column.marks + column.numbers);
    const bool period = look == Look::list && cell.find(':') != std::string_view::npos;
    const bool differs = look == Look::text || (grid_below && (look == Look::slot || period));
    evidence.score += differs ? 1 : -2;
  }
}

Evidence weigh(const Sheet& sheet, std::uint32_t row, std::uint32_t end_row, const Marks& marks) {
  const Profile below(sheet, row + 1, end_row, marks);
  Evidence evidence;
  int numbers_like_data = 0;
  bool opens_like_a_header = false;
  bool leftmost = true;
  for (std::uint32_t index = 0; index < sheet.width(row); ++index) {
    const std::string_view cell = sheet[{row, index}];
    const ColumnProfile& column = below[index];
    if (cell.empty() && column.filled == 0) continue;
    if (std::exchange(leftmost, false) && column.mostly(column.texts + column.numbers)) {
      opens_like_a_header =
          cell.empty() || (role_of(cell) != Role::unknown &&
                           cell.find_first_of(" 0123456789") == std::string::npos);
      if (cell.empty()) evidence.score += 2;
    }
    const Look look = look_of(cell, marks);
    if (look == Look::number && column.mostly(column.marks + column.bits) &&
        (column.marks > 0 || sheet.width(row) > 3)) {
      evidence.score += 1;
    } else if (look == Look::number || look == Look::bit) {
      numbers_like_data += column.filled > 0 && !column.mostly(column.marks);
    } else if (look != Look::empty) {
      weigh_words(cell, look, column, below, evidence);
    }
  }
  // Numbers are the headings of a grid in "Crew,1,2,3", and perhaps in "Anything,1,2,3".
  if (opens_like_a_header) return evidence;
  if (counts_upwards(sheet, row)) return {evidence.score, true};
  evidence.score -= 2 * numbers_like_data;
  return evidence;
}

/// A last row of several words, or one with an empty corner, is a header without a table.
bool is_lone_header(const Sheet& sheet, std::uint32_t row, const Marks& marks) {
  for (std::uint32_t column = 1; column < sheet.width(row) && !sheet[{row, 0}].empty(); ++column) {
    if (look_of(sheet[{row, column}], marks) != Look::text) return false;
  }
  return sheet.width(row) > 2;
}

bool gap_follows(const Sheet& sheet, std::uint32_t row) {
  return row + 1 < sheet.rows() && sheet.number(row + 1) > sheet.number(row) + 1;
}

bool is_comment(const Sheet& sheet, std::uint32_t row) {
  return sheet[{row, 0}].starts_with("# ") &&
         (sheet.filled(row) == 1 || sheet[{row, 0}].find(':') != std::string_view::npos);
}

Region guess_region(const Sheet& sheet, std::uint32_t end_row, const ReadOptions& options) {
  const Marks marks(options);
  // Lone cells that an empty row sets apart are titles, with or without a header below them.
  std::uint32_t top = 0;
  for (std::uint32_t row = 0; row + 1 < end_row && row < kMostTitleRows; ++row) {
    if (sheet.filled(row) > 1 && !is_comment(sheet, row)) break;
    if (gap_follows(sheet, row) || is_comment(sheet, row)) top = row + 1;
  }
  if (options.header_row) return {std::nullopt, top, end_row};

  if (top + 1 == end_row && is_lone_header(sheet, top, marks)) return {top, end_row, end_row};

  std::optional<std::uint32_t> header;
  int best_score = 0;
  std::uint32_t fullest_above = 0;
  for (std::uint32_t row = top; row < end_row && row < top + kMostTitleRows; ++row) {
    const std::uint32_t filled = sheet.filled(row);
    // Only rows that are sparser, or set apart, can be titles above this one.
    if (filled > fullest_above && sheet.width(row) > 1) {
      const Evidence evidence = weigh(sheet, row, end_row, marks);
      if (evidence.score > best_score ||
          (header == row - 1 && evidence.score > 0 && 2 * fullest_above <= filled)) {
        header = row;
        best_score = evidence.score;
      } else if (!header && fullest_above <= 1 && evidence.doubtful && evidence.score == 0) {
        sheet.fail({row, sheet.width(row) - 1},
                   "this row could be headings or data; pass --header " +
                       std::to_string(sheet.number(row)) + " or --no-header");
      }
    }
    fullest_above = gap_follows(sheet, row) && !header ? 1 : std::max(fullest_above, filled);
  }
  return {header, header ? *header + 1 : top, end_row};
}

}  // namespace

Region find_region(const Sheet& sheet, const ReadOptions& options) {
  if (sheet.rows() == 0) sheet.fail("the table is empty");
  const std::uint32_t end_row = sheet.row_from(std::uint64_t{options.last_row.value_or(~0U)} + 1);
  Region region;
  if (options.header_row.value_or(0) == 0) {
    region = guess_region(sheet, end_row, options);
  } else {
    const std::uint32_t row = sheet.row_from(*options.header_row);
    if (row == sheet.rows() || sheet.number(row) != *options.header_row) {
      sheet.fail("--header: row " + std::to_string(*options.header_row) + " is empty");
    }
    region = {row, row + 1, end_row};
  }
  region.first_row = std::max(region.first_row, sheet.row_from(options.first_row.value_or(0)));
  if (region.first_row >= region.end_row)
    sheet.fail("the table has no rows below its header; if it has no header, pass --no-header");
  return region;
}

}  // namespace alldiff::tables
