#include "alldiff/tables/inference/layout/region.hpp"

#include <algorithm>
#include <utility>

#include "alldiff/tables/formats/number.hpp"
#include "alldiff/tables/formats/text.hpp"
#include "alldiff/tables/inference/layout/profile.hpp"
#include "alldiff/tables/inference/question.hpp"
#include "alldiff/tables/inference/words/heading.hpp"
#include "alldiff/tables/inference/words/items.hpp"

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
  const Heading heading(cell);
  if (!heading.is_typical)
    return cell.size() > 3 && (heading.is_question || !heading.question.empty());
  const std::vector<std::string> words = heading_words(cell);
  if (words.size() == 1) return true;
  return std::none_of(words.begin(), words.end(), [&](const std::string& word) {
    const auto next = below.words.lower_bound(word);
    return Heading(word).is_typical && next != below.words.end() && next->starts_with(word);
  });
}

/// Nobody is called "Name" or "Your name".
bool is_heading_of_names(std::string_view cell) {
  const std::vector<std::string> words = heading_words(cell);
  return !words.empty() && words.back() == "name" && Heading(cell).polarity == Polarity::plain;
}

/// "Pilot" above names, but not "Crane" above "Truck".
bool is_lone_noun(std::string_view cell, const ColumnProfile& below) {
  const auto is_noun = [](const std::string& word) { return sense_of(word).has(Topic::noun); };
  return is_noun(folded(cell)) && std::none_of(below.words.begin(), below.words.end(), is_noun);
}

bool has_its_kind(std::string_view cell, const ColumnProfile& below) {
  const ItemKind kind = classify(cell).kind;
  return std::any_of(below.items.begin(), below.items.end(),
                     [&](const std::string& item) { return classify(item).kind == kind; });
}

/// Whether its numbers are 1, 2, 3 and so on, or start from 0.
bool counts_upwards(const Sheet& sheet, std::uint32_t row) {
  constexpr Value kShortestCount = 3;  // two numbers are a window
  std::optional<Value> first;
  Value count = 0;
  for (std::uint32_t column = 1; column < sheet.width(row); ++column) {
    const std::optional<Value> number = parse_integer(sheet[{row, column}]);
    if (!number) continue;
    if (!first) first = number;
    if (*first < 0 || *first > 1 || number != *first + count++) return false;
  }
  return count >= kShortestCount;
}

/// Whether a number of the row stands above numbers that are no ticks.
bool has_amounts_below(const Sheet& sheet, std::uint32_t row, const Profile& below) {
  for (std::uint32_t column = 1; column < sheet.width(row); ++column) {
    if (below[column].amounts() > 0 && is_number(sheet[{row, column}])) return true;
  }
  return false;
}

/// What a cell says for its row being the header, unless it is a number above numbers.
void weigh_words(std::string_view cell, Look look, const ColumnProfile& column,
                 const Profile& below, bool open_corner, Evidence& evidence) {
  if (look == Look::text && is_heading_of_names(cell)) {
    evidence.score += 4;
  } else if (look == Look::slot && column.filled > 0 &&
             (open_corner || column.numbers + column.marks == 0) && !has_its_kind(cell, column)) {
    evidence.doubtful = true;  // "Monday" above "Morning, Evening" or "9:00"
    evidence.score += open_corner ? 1 : 0;
  } else if ((look == Look::text || look == Look::mark) && is_known_heading(cell, column)) {
    evidence.score += 2;
  } else if (column.mostly(column.addresses) || column.mostly(column.stamps)) {
    const bool alike =
        look != Look::text || is_digit(cell[0]) || cell.find('@') != std::string_view::npos;
    evidence.score += alike ? -2 : 2;
  } else if (look == Look::text && column.mostly(column.texts)) {
    const std::vector<std::string_view> items = split_list(cell, kUsualSeparators);
    const bool recurs = std::any_of(items.begin(), items.end(), [&](std::string_view item) {
      return below.items.contains(folded(item));
    });
    evidence.score -= recurs ? 2 : 0;
    // Above lists, or above a few labels that come again and again, a new label stands out.
    const bool pooled = column.recurring >= 2 && column.mostly(column.recurring + 1);
    const auto has_digit = [](std::string_view text) {
      return std::any_of(text.begin(), text.end(), is_digit);
    };
    const bool coded = column.filled > 1 && !has_digit(cell) &&
                       std::all_of(column.items.begin(), column.items.end(), has_digit);
    const std::vector<std::string> words = heading_words(cell);
    const bool in_series = words.size() == 2 && words[1].size() == 1 &&
                           column.words.contains(words[0]);  // "Team A" above "Team B"
    evidence.doubtful |= !recurs && !in_series && items.size() == 1 &&
                         (pooled || coded || column.mostly(column.several));
  } else if (column.filled > 0 &&
             (look != Look::mark || column.mostly(column.marks + column.bits))) {
    const bool grid_below = column.mostly(column.marks + column.numbers);
    const bool period = look == Look::list && cell.find(':') != std::string_view::npos;
    const bool differs = look == Look::text || (grid_below && look == Look::slot) ||
                         (period && (grid_below || (open_corner && column.mostly(column.texts))));
    evidence.score += differs ? 1 : -2;
  }
}

Evidence weigh(const Sheet& sheet, std::uint32_t row, std::uint32_t end_row, const Marks& marks) {
  const Profile below(sheet, row + 1, end_row, marks);
  const bool amounts_below = has_amounts_below(sheet, row, below);
  Evidence evidence;
  int numbers_like_data = 0;
  bool opens_like_a_header = false;
  bool leftmost = true;
  bool open_corner = false;
  for (std::uint32_t index = 0; index < sheet.width(row); ++index) {
    const std::string_view cell = sheet[{row, index}];
    const ColumnProfile& column = below[index];
    if (cell.empty() && column.filled == 0) continue;
    if (std::exchange(leftmost, false) && column.mostly(column.texts + column.numbers)) {
      opens_like_a_header =
          cell.empty() ||
          (Heading(cell).is_typical && cell.find_first_of(" 0123456789") == std::string::npos);
      open_corner = cell.empty();
      if (open_corner) evidence.score += 2;
    }
    const Look look = look_of(cell, marks);
    if (look == Look::number && column.mostly(column.marks + column.bits) &&
        (column.marks > 0 || (sheet.width(row) > 3 && !amounts_below))) {
      evidence.score += 1;
    } else if (look == Look::number || look == Look::bit) {
      numbers_like_data +=
          column.filled > 0 && !column.mostly(column.marks + column.texts + column.slots);
    } else if (look != Look::empty) {
      weigh_words(cell, look, column, below, open_corner, evidence);
    }
  }
  if (evidence.doubtful && is_lone_noun(sheet[{row, 0}], below[0])) ++evidence.score;
  // Numbers are the headings of a grid in "Crew,1,2,3", and perhaps in "Anything,1,2,3".
  if (opens_like_a_header) return evidence;
  if (counts_upwards(sheet, row)) return {evidence.score, evidence.score >= 0};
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

/// "# name,from,to" is a header: it is as full as the row below, and has no remark in it.
bool is_opening_comment(const Sheet& sheet, std::uint32_t row) {
  if (!is_comment(sheet, row)) return false;
  const std::string_view first = sheet[{row, 0}];
  return sheet.filled(row) == 1 || is_comment(sheet, row + 1) ||
         first.find(':') != std::string_view::npos || words_of(first).size() > 2;
}

Region guess_region(const Sheet& sheet, std::uint32_t end_row, const ReadOptions& options) {
  const Marks marks(options);
  // Lone cells that an empty row sets apart are titles, with or without a header below them.
  std::uint32_t top = 0;
  for (std::uint32_t row = 0; row + 1 < end_row && row < top + kMostTitleRows; ++row) {
    const bool comment = is_opening_comment(sheet, row);
    if (sheet.filled(row) > 1 && !comment) break;
    if (comment || (gap_follows(sheet, row) && row < kMostTitleRows)) top = row + 1;
  }
  if (options.header_row) return {top, std::nullopt, top, end_row};

  // A list of names for a gift exchange has no other column to judge by.
  if (options.rules.gift && sheet.width(top) == 1 && top + 1 < end_row &&
      sheet.width(top + 1) == 1) {
    const Heading heading(sheet[{top, 0}]);
    if (heading.is_typical && !heading.place) return {top, top, top + 1, end_row};
  }
  if (top + 1 == end_row && is_lone_header(sheet, top, marks)) return {top, top, end_row, end_row};

  const std::uint32_t total = std::max(apparent_total(sheet, end_row), std::min(top + 2, end_row));
  std::optional<std::uint32_t> header;
  int best_score = 0;
  std::uint32_t fullest_above = 0;
  for (std::uint32_t row = top; row < total && row < top + kMostTitleRows; ++row) {
    const std::uint32_t filled = sheet.filled(row);
    // Only rows that are sparser, or set apart, can be titles above this one.
    if (filled > fullest_above && sheet.width(row) > 1) {
      const Evidence evidence = weigh(sheet, row, total, marks);
      if (evidence.score > best_score ||
          (header == row - 1 && evidence.score > 0 && 2 * fullest_above <= filled)) {
        header = row;
        best_score = evidence.score;
      } else if (!header && fullest_above <= 1 && evidence.doubtful && evidence.score == 0) {
        throw Question(sheet, Cell{row, sheet.width(row) - 1}, "this row could be headings or data",
                       {{{"--header", std::to_string(sheet.number(row))}, "it has the headings"},
                        {{"--no-header"}, "it is a person"}});
      }
    }
    fullest_above = gap_follows(sheet, row) && !header ? 1 : std::max(fullest_above, filled);
  }
  return {header.value_or(top), header, header ? *header + 1 : top, end_row};
}

}  // namespace

Region find_region(const Sheet& sheet, const ReadOptions& options) {
  if (sheet.rows() == 0) sheet.fail("the table is empty");
  const std::uint32_t end_row = sheet.row_from(std::uint64_t{options.last_row.value_or(~0U)} + 1);
  Region region;
  if (sheet.holds_costs) {
    region = {0, 0, 1, end_row};
  } else if (options.header_row.value_or(0) == 0) {
    region = guess_region(sheet, end_row, options);
  } else if (const std::optional<std::uint32_t> row = sheet.row_numbered(*options.header_row)) {
    region = {*row, row, *row + 1, end_row};
  } else {
    sheet.fail("--header: row " + std::to_string(*options.header_row) + " is empty");
  }
  region.first_row = std::max(region.first_row, sheet.row_from(options.first_row.value_or(0)));
  if (region.first_row >= region.end_row) {
    sheet.fail("the table has no rows below its header; if it has no header, pass --no-header");
  }
  if (!region.header) region.top = region.first_row;
  stack_headings(sheet, options, region);
  return region;
}

}  // namespace alldiff::tables
