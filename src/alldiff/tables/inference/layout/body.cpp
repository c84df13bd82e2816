// The rows between the header and the end that are no people, and the cells that merges cover.

#include <algorithm>
#include <cmath>

#include "alldiff/tables/formats/limits.hpp"
#include "alldiff/tables/formats/number.hpp"
#include "alldiff/tables/formats/text.hpp"
#include "alldiff/tables/inference/layout/profile.hpp"
#include "alldiff/tables/inference/layout/region.hpp"
#include "alldiff/tables/inference/question.hpp"
#include "alldiff/tables/inference/words/rule_words.hpp"

namespace alldiff::tables {
namespace {

/// A poll's comments follow its row of counts.
constexpr std::uint32_t kMostRowsBelowTotal = 200;

/// Doodle's "2:0:1" counts yes, if need be and no.
bool is_tally(std::string_view cell) {
  return std::count(cell.begin(), cell.end(), ':') == 2 &&
         cell.find_first_not_of("0123456789:") == std::string_view::npos && !parse_moment(cell);
}

bool has_tally(const Sheet& sheet, std::uint32_t row) {
  return sheet.width(row) > 1 && is_tally(sheet[{row, sheet.width(row) - 1}]);
}

std::string_view first_cell(const Sheet& sheet, std::uint32_t row) {
  Cell cell{row, 0};
  while (sheet[cell].empty()) ++cell.column;
  return sheet[cell];
}

double value_of(std::string_view cell) {
  std::optional<Decimal> number = parse_decimal(cell, '.');
  if (!number) number = parse_decimal(cell, ',');
  return number ? static_cast<double>(number->digits) / std::pow(10, number->places) : 0;
}

/// What the numbers in a row are to the columns above them.
enum class Summary : std::uint8_t {
  nothing,
  sums,
  counts,
  small_counts,  ///< 0 and 1, as a person might have written for no and yes.
};

Summary summary_in(const Sheet& sheet, const Region& region, std::uint32_t row,
                   const Marks& marks) {
  std::uint32_t columns = 0;
  bool worded = false;
  bool all_ticks = true;
  bool beyond_a_tick = false;
  for (std::uint32_t column = sheet.width(row) - 1; column > 0; --column) {
    const std::string_view cell = sheet[{row, column}];
    if (cell.empty() || cell.data() == first_cell(sheet, row).data()) continue;
    if (!is_number(cell)) return Summary::nothing;
    const double stated = value_of(cell);
    double sure = 0;
    double unsure = 0;
    for (std::uint32_t above = region.first_row; above < row; ++above) {
      const std::string_view text = sheet[{above, column}];
      if (text.empty() || role_of_row_named(first_cell(sheet, above)) != RowRole::person) continue;
      const bool number = is_number(text);
      const Mark mark = marks.in_grid(text);
      if (!number && std::any_of(text.begin(), text.end(), is_digit)) return Summary::nothing;
      worded |= !number;
      all_ticks &= !number || mark != Mark::other;
      (number || mark <= Mark::yes ? sure : unsure) += number ? value_of(text) : mark != Mark::no;
      if (sure > stated + 1 && stated >= 0) return Summary::nothing;  // a long table ends here
    }
    constexpr double kSlack = 1e-6;
    if (stated < sure - kSlack || stated > sure + unsure + kSlack) return Summary::nothing;
    beyond_a_tick |= stated > 1;
    columns += sure > 0 ? 1 : 0;
  }
  const bool named = role_of_row_named(first_cell(sheet, row)) == RowRole::total;
  if (columns < (named ? 1 : 2)) return Summary::nothing;
  if (all_ticks && (beyond_a_tick || named)) return Summary::counts;
  if (all_ticks) return worded ? Summary::small_counts : Summary::nothing;
  return worded ? Summary::nothing : Summary::sums;
}

/// A row of totals is known by its arithmetic, whatever its name.
std::optional<std::uint32_t> find_total(const Sheet& sheet, const Region& region,
                                        const ReadOptions& options) {
  const std::uint32_t apparent = apparent_total(sheet, region.end_row);
  const std::uint32_t row = std::min(apparent, region.end_row - 1);
  if (options.last_row || row <= region.first_row) return std::nullopt;
  if (has_tally(sheet, row)) return row;
  const RowRole named = role_of_row_named(first_cell(sheet, row));
  if (named == RowRole::capacity || named == RowRole::rule ||
      std::count(region.slot_rows.begin(), region.slot_rows.end(), row) > 0) {
    return std::nullopt;
  }
  constexpr std::uint32_t kMostRowsAddedUp = 10'000;  // nobody sums more without saying so
  if (named != RowRole::total && row - region.first_row > kMostRowsAddedUp) return std::nullopt;
  const Summary summary = summary_in(sheet, region, row, Marks(options));
  if (summary == Summary::nothing || (summary != Summary::sums && !region.header))
    return std::nullopt;
  const bool is_poll = region.header > region.top;
  if (summary == Summary::counts || (summary == Summary::small_counts && is_poll)) return row;
  constexpr std::uint32_t kFewestTerms = 3;  // fewer add up by chance
  if (row < region.first_row + kFewestTerms) return std::nullopt;
  if (named == RowRole::total) return row;
  throw Question(sheet, Cell{row, sheet.width(row) - 1}, "this row is the sum of those above",
                 {{{"--last-row", std::to_string(sheet.number(row) - 1)}, "it is a row of totals"},
                  {{"--last-row", std::to_string(sheet.number(row))}, "it is a person"}});
}

/// The rows at either end of a grid that state rules of its slots. Min, Max and the supervisor may
/// also be people, so they count only in company.
std::vector<std::uint32_t> find_slot_rows(const Sheet& sheet, const Region& region) {
  std::vector<std::uint32_t> found;
  std::set<RuleKind> kinds;
  const auto kind_of = [&](std::uint32_t row) -> std::optional<RuleKind> {
    const std::string_view name = sheet[{row, 0}];
    const std::optional<RuleGuess> guess = slot_rule_in(name);
    if (!guess || guess->kind > RuleKind::limit || sheet.width(row) < 3) return std::nullopt;
    // "Min Lee" and "Group 3" are no rules, but "Min helpers" and "Stewards needed" are.
    const bool says_how_many = guess->kind == RuleKind::minimum && mentions(name, Topic::amount);
    for (const std::string& word : heading_words(name)) {
      const bool plural = word.size() > 1 && word.ends_with('s');
      const bool of_people =
          (plural &&
           (says_how_many || sense_of(word.substr(0, word.size() - 1)).has(Topic::name))) ||
          (says_how_many &&
           (sense_of(word).has(Topic::name) || is_one_of(word, "no nr how many help helfer")));
      if (!of_people && !slot_rule_in(word) &&
          !is_one_of(word, "people children helpers number at of per load"))
        return std::nullopt;
    }
    for (Cell cell{row, 1}; cell.column < sheet.width(row); ++cell.column) {
      const bool counts =
          is_number(sheet[cell]) || (guess->kind == RuleKind::capacity && parse_sizes(sheet[cell]));
      if (!sheet[cell].empty() && counts == (guess->kind == RuleKind::group)) return std::nullopt;
    }
    return guess->kind;
  };
  const auto take = [&](std::uint32_t row) {
    const std::optional<RuleKind> kind = kind_of(row);
    if (kind && kinds.insert(*kind).second) found.push_back(row);
    return !found.empty() && found.back() == row;
  };
  if (!region.header) return {};
  std::uint32_t first = region.first_row;
  while (first < region.end_row && take(first)) ++first;
  for (std::uint32_t end = region.end_row; end > first && take(end - 1);) --end;

  const auto is_plain = [&](std::uint32_t row) {
    return role_of_row_named(sheet[{row, 0}]) != RowRole::person;
  };
  const auto is_in_range = [&](std::uint32_t least, std::uint32_t most) {
    for (std::uint32_t column = 1; column < sheet.width(least); ++column) {
      if (value_of(sheet[{least, column}]) > value_of(sheet[{most, column}])) return false;
    }
    return least + 1 == most || most + 1 == least;
  };
  const auto is_nobody = [&](std::uint32_t row) {
    return kind_of(row) != RuleKind::group &&
           !is_one_of(identity_of(sheet[{row, 0}]), "min max cap");
  };
  const bool vouched = std::any_of(found.begin(), found.end(), is_nobody);
  const bool a_range = found.size() == 2 &&
                       kinds == std::set{RuleKind::capacity, RuleKind::minimum} &&
                       (kind_of(found[0]) == RuleKind::minimum ? is_in_range(found[0], found[1])
                                                               : is_in_range(found[1], found[0]));
  if (!vouched && !a_range) return {};
  std::erase_if(found, [&](std::uint32_t row) {
    return is_plain(row) || (kind_of(row) == RuleKind::group && !kinds.contains(RuleKind::limit));
  });
  return found;
}

/// A name merged over three rows is on each, and a tick merged over three days counts for each.
/// A cell that is only widened, into columns with no heading, stays one.
std::map<Cell, std::string_view> merged_content(const Sheet& sheet, const Region& region,
                                                const Marks& marks) {
  std::map<Cell, std::string_view> covered;
  std::size_t budget = kMaxCells / 10;
  for (const Sheet::Merge& merge : sheet.merges) {
    const std::optional<std::uint32_t> top = sheet.row_numbered(merge.first_row);
    if (!top || *top < region.first_row || merge.last_column >= kMaxColumns) continue;
    const auto left = static_cast<std::uint32_t>(merge.first_column);
    const std::string_view text = sheet[{*top, left}];
    if (text.empty()) continue;
    const bool is_name = text.data() == first_cell(sheet, *top).data() && left == 0;
    const bool is_grid_cell = is_number(text) || marks.in_grid(text) != Mark::other;
    for (std::uint32_t row = *top; row < region.end_row && sheet.number(row) <= merge.last_row;
         ++row) {
      for (std::uint32_t column = left; column <= merge.last_column; ++column) {
        if (budget-- == 0) sheet.fail("too many merged cells");
        const bool own_column = region.header ? !region.heading(column).empty() : is_grid_cell;
        if (column == left || (own_column && !is_name)) covered.emplace(Cell{row, column}, text);
      }
    }
  }
  return covered;
}

}  // namespace

bool is_comment(const Sheet& sheet, std::uint32_t row) {
  const std::string_view first = sheet[{row, 0}];
  if (!first.starts_with('#') || is_error_value(first)) return false;
  if (first.starts_with("# ") || first.starts_with("##")) return true;
  // "#1" and "#general" are names, and "#" heads a column of numbers.
  return sheet.filled(row) == 1 && (first.size() == 1 || !is_digit(first[1]));
}

std::optional<Sheet> without_comments(const Sheet& sheet, bool keep_opening, Account& account) {
  std::vector<std::uint32_t> comments;
  for (std::uint32_t row = 0; row < sheet.rows(); ++row) {
    keep_opening = keep_opening && is_comment(sheet, row);
    if (keep_opening || !is_comment(sheet, row)) continue;
    // "# name,from,to" below a title is the header.
    const std::string_view first = sheet[{row, 0}];
    if (sheet.filled(row) > 1 && words_of(first).size() == 1 && Heading(first).is_typical) continue;
    comments.push_back(row);
    account.set_role(sheet.number(row), RowRole::comment);
  }
  return comments.empty() ? std::nullopt : std::optional(sheet.edited(comments, {}));
}

std::uint32_t apparent_total(const Sheet& sheet, std::uint32_t end_row) {
  for (std::uint32_t row = end_row; row > 1 && end_row - row < kMostRowsBelowTotal;) {
    --row;
    const bool named = role_of_row_named(first_cell(sheet, row)) == RowRole::total &&
                       is_number(sheet[{row, sheet.width(row) - 1}]);
    if (named || has_tally(sheet, row)) return row;
  }
  return end_row;
}

std::optional<Sheet> clear_body(const Sheet& sheet, const ReadOptions& options, Region& region,
                                Account& account) {
  const Marks marks(options);
  std::vector<std::uint32_t> dropped;
  region.slot_rows = find_slot_rows(sheet, region);
  const std::optional<std::uint32_t> total = find_total(sheet, region, options);
  const auto role_of = [&](std::uint32_t row) {
    if (std::count(region.slot_rows.begin(), region.slot_rows.end(), row) > 0) return RowRole::rule;
    if (row < region.top) return is_comment(sheet, row) ? RowRole::comment : RowRole::title;
    if (region.header && row <= *region.header) return RowRole::heading;
    if (row < region.first_row || row >= region.end_row) return RowRole::outside;
    if (is_comment(sheet, row)) return RowRole::comment;
    if (!total || row < *total) return RowRole::person;
    if (row == *total) return RowRole::total;
    // Whoever has a mark or a number below the totals was added later.
    const Look last = look_of(sheet[{row, sheet.width(row) - 1}], marks);
    const bool answers = sheet.filled(row) > 1 && last <= Look::number;
    return answers ? RowRole::person : RowRole::comment;
  };
  account.people = {sheet.number(region.first_row), sheet.number(region.end_row - 1),
                    RowRole::person};
  for (std::uint32_t row = 0; row < sheet.rows(); ++row) {
    const RowRole role = role_of(row);
    if (role == RowRole::person) continue;
    account.set_role(sheet.number(row), role);
    if (row >= region.first_row && row < region.end_row) dropped.push_back(row);
  }
  const std::map<Cell, std::string_view> covered = merged_content(sheet, region, marks);
  region.end_row -= dropped.size();
  if (region.end_row == region.first_row) sheet.fail("the table has no rows but comments");
  if (dropped.empty() && covered.empty()) return std::nullopt;
  return sheet.edited(dropped, covered);
}

}  // namespace alldiff::tables
