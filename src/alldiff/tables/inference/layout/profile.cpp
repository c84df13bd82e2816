#include "alldiff/tables/inference/layout/profile.hpp"

#include <algorithm>

#include "alldiff/tables/formats/number.hpp"
#include "alldiff/tables/formats/text.hpp"
#include "alldiff/tables/inference/words/items.hpp"

namespace alldiff::tables {
namespace {

/// A guess settles long before these, and a cell that contradicts it later is reported by name.
constexpr std::uint32_t kSampleRows = 100;
constexpr std::size_t kSampleCells = 20'000;
constexpr std::size_t kSampleCellBytes = 1000;

/// The start of a long list, cut between two items.
std::string_view sample_of(std::string_view cell) {
  if (cell.size() <= kSampleCellBytes) return cell;
  const std::size_t cut = cell.find_last_of(" ,;|\n", kSampleCellBytes);
  return cut == std::string_view::npos
             ? "?long"
             : cell.substr(cell[0] == '{' || cell[0] == '[' ? 1 : 0, cut - 1);
}

/// In any language: a date, and a time off the five-minute marks.
bool is_time_stamp(std::string_view cell) {
  const std::size_t colon = cell.find(':');
  if (colon == std::string_view::npos || colon + 3 > cell.size() || !is_digit(cell[0]))
    return false;
  const auto digits = std::count_if(cell.begin(), cell.begin() + colon, is_digit);
  constexpr int kFewestDigits = 5;  // 3/4/26 9
  if (digits < kFewestDigits || !is_digit(cell[colon + 1]) || !is_digit(cell[colon + 2]))
    return false;
  const std::string_view after = cell.substr(colon + 3);
  const bool odd_seconds = after.starts_with(':') && !after.starts_with(":00");
  return odd_seconds || (cell[colon + 2] - '0') % 5 != 0;
}

bool is_sentence(std::string_view item) {
  constexpr std::ptrdiff_t kFewestWords = 4;
  const std::vector<std::string_view> words = words_of(item);
  const auto is_spelled = [](std::string_view word) { return !is_digit(word[0]); };
  return std::count_if(words.begin(), words.end(), is_spelled) >= kFewestWords;
}

}  // namespace

Look look_of(std::string_view cell, const Marks& marks) {
  if (cell.empty()) return Look::empty;
  cell = sample_of(cell);
  if (is_number(cell)) {
    const Value number = parse_integer(cell).value_or(-1);
    return number == 0 || number == 1 ? Look::bit : Look::number;
  }
  if (marks.in_grid(cell) != Mark::other) return Look::mark;
  if (const Item item = classify(cell); item.kind != ItemKind::label) {
    return item.last.empty() ? Look::slot : Look::list;
  }
  const std::vector<std::string_view> items = split_list(cell, kUsualSeparators);
  return std::all_of(items.begin(), items.end(), is_typed) ? Look::list : Look::text;
}

Profile::Profile(const Sheet& sheet, std::uint32_t first_row, std::uint32_t end_row,
                 const Marks& marks)
    : columns(1) {
  std::set<std::pair<std::uint32_t, std::string>> seen;
  std::size_t cells = 0;
  for (std::uint32_t row = first_row;
       row < end_row && rows.size() < kSampleRows && cells < kSampleCells; ++row) {
    const RowRole role = role_of_row_named(sheet[{row, 0}]);
    if (role == RowRole::capacity || role == RowRole::rule) continue;
    rows.push_back(row);
    cells += sheet.filled(row);
    columns.resize(std::max<std::size_t>(columns.size(), sheet.width(row) + 1));
    for (std::uint32_t index = 0; index < sheet.width(row); ++index) {
      const std::string_view cell = sample_of(sheet[{row, index}]);
      if (cell.empty()) continue;
      ColumnProfile& column = columns[index];
      const Look look = look_of(cell, marks);
      const std::string key = folded(cell);
      ++column.filled;
      column.marks += look == Look::mark;
      column.bits += look == Look::bit;
      column.numbers += look == Look::bit || look == Look::number;
      column.slots += look == Look::slot;
      column.texts += look == Look::text;
      column.several += look == Look::list;
      column.addresses += cell.find('@', 1) != std::string_view::npos;
      column.repeats += !seen.emplace(index, key).second;
      column.ticks += look == Look::mark && allows(marks.in_grid(cell));
      column.stamps += is_time_stamp(cell);
      const std::vector<std::string_view> parts =
          look <= Look::slot ? std::vector{cell} : split_list(cell, kUsualSeparators);
      for (const std::string_view part : parts) column.items.insert(identity_of(part));
      if (look != Look::text) continue;

      column.ranks += marks.rank_of(cell).has_value();
      column.sentences += std::any_of(parts.begin(), parts.end(), is_sentence);
      bool recurs = false;
      for (const std::string_view part : parts) recurs |= !items.insert(folded(part)).second;
      column.several += parts.size() > 1;
      column.recurring += recurs;
      for (const std::string_view word : words_of(key)) column.words.emplace(word);
    }
  }
}

}  // namespace alldiff::tables
