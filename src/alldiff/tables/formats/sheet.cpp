#include "alldiff/tables/formats/sheet.hpp"

#include <algorithm>
#include <numeric>

#include "alldiff/support/error.hpp"
#include "alldiff/tables/formats/limits.hpp"
#include "alldiff/tables/formats/text.hpp"

namespace alldiff::tables {

void Sheet::add(std::size_t column, std::string_view text) {
  text = trimmed(text);
  if (text.empty()) return;
  const std::size_t at = rows_.back().end + column;
  if (column >= kMaxColumns) fail("more than " + std::to_string(kMaxColumns) + " columns");
  if (at >= kMaxCells) fail("more than " + std::to_string(kMaxCells) + " cells");
  if (text_.size() + text.size() > kMaxUnpackedBytes) {
    fail("more than " + std::to_string(kMaxUnpackedBytes / kMebibyte) + " MiB of text");
  }
  if (at + 1 < ends_.size()) fail("the cells of a row are out of order");
  ends_.resize(at + 1, ends_.back());
  text_ += text;
  ends_.push_back(text_.size());
}

void Sheet::add_error(std::uint32_t row_number, std::size_t column, std::string_view text) {
  add(column, trimmed(text).empty() ? "#N/A" : text);
  faults.push_back({row_number, static_cast<std::uint32_t>(column), false});
}

void Sheet::add_uncalculated(std::uint32_t row_number, std::size_t column) {
  add(column, "=…");
  faults.push_back({row_number, static_cast<std::uint32_t>(column), true});
}

void Sheet::end_row(std::uint32_t number, std::uint32_t line) {
  const std::uint32_t end = ends_.size() - 1;
  if (end == rows_.back().end) return;
  if (number <= rows_.back().number) fail("the rows are out of order");
  rows_.push_back({end, number, line});
}

std::uint32_t Sheet::filled(std::uint32_t row) const {
  std::uint32_t count = 0;
  for (std::uint32_t column = 0; column < width(row); ++column) {
    count += (*this)[{row, column}].empty() ? 0 : 1;
  }
  return count;
}

std::uint32_t Sheet::row_from(std::uint64_t wanted) const {
  const auto earlier = [&](const Row& row) { return row.number < wanted; };
  return std::partition_point(rows_.begin() + 1, rows_.end(), earlier) - rows_.begin() - 1;
}

std::optional<std::uint32_t> Sheet::row_numbered(std::uint32_t wanted) const {
  const std::uint32_t row = row_from(wanted);
  return row < rows() && number(row) == wanted ? std::optional(row) : std::nullopt;
}

std::string Sheet::column_name(std::uint32_t column) const {
  return is_transposed ? std::to_string(column + 1) : column_letters(column);
}

std::string Sheet::address(Cell cell) const {
  if (is_transposed) return column_letters(number(cell.row) - 1) + column_name(cell.column);
  return column_name(cell.column) + std::to_string(number(cell.row));
}

std::string Sheet::place(std::optional<Cell> cell) const {
  if (!cell) return source;
  const std::string_view text = (*this)[*cell];
  const std::uint32_t line = is_transposed ? cell->column + 1 : rows_[cell->row + 1].line;
  return source + ':' + std::to_string(line) + ": cell " + address(*cell) +
         (text.empty() ? "" : " (" + in_quotes(text) + ')');
}

void Sheet::fail(const std::string& cause) const { throw Error(source + ": " + cause); }

void Sheet::fail(Cell cell, const std::string& cause) const {
  throw Error(place(cell) + ": " + cause);
}

Sheet Sheet::transposed() const {
  Sheet turned(static_cast<const SheetFacts&>(*this));
  turned.format += ", transposed";
  turned.is_transposed = true;
  turned.hidden_rows.clear();
  for (Merge& merge : turned.merges) {
    merge = {static_cast<std::uint32_t>(merge.first_column + 1),
             static_cast<std::uint32_t>(merge.last_column + 1), merge.first_row - 1,
             merge.last_row - 1};
  }
  for (Fault& fault : turned.faults) fault = {fault.column + 1, fault.row - 1, fault.uncalculated};
  std::vector<std::uint32_t> reaching(rows());
  std::iota(reaching.begin(), reaching.end(), 0);
  for (std::uint32_t column = 0; !reaching.empty(); ++column) {
    for (const std::uint32_t row : reaching) turned.add(number(row) - 1, (*this)[{row, column}]);
    turned.end_row(column + 1, column + 1);
    std::erase_if(reaching, [&](std::uint32_t row) { return width(row) == column + 1; });
  }
  return turned;
}

Sheet Sheet::edited(std::span<const std::uint32_t> dropped_rows,
                    const std::map<Cell, std::string_view>& added) const {
  Sheet copy(static_cast<const SheetFacts&>(*this));
  for (std::uint32_t row = 0; row < rows(); ++row) {
    if (std::binary_search(dropped_rows.begin(), dropped_rows.end(), row)) continue;
    auto next = added.lower_bound({row, 0});
    for (Cell cell{row, 0};; ++cell.column) {
      const bool more = next != added.end() && next->first.row == row;
      if (!more && cell.column >= width(row)) break;
      const std::string_view filling = more && next->first == cell ? (next++)->second : "";
      copy.add(cell.column, (*this)[cell].empty() ? filling : (*this)[cell]);
    }
    copy.end_row(number(row), rows_[row + 1].line);
  }
  return copy;
}

std::string column_letters(std::size_t column) {
  std::string letters;
  for (++column; column > 0; column = (column - 1) / 26) {
    letters.insert(letters.begin(), static_cast<char>('A' + (column - 1) % 26));
  }
  return letters;
}

}  // namespace alldiff::tables
