#include "alldiff/tables/formats/sheet.hpp"

#include <algorithm>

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

std::string Sheet::address(Cell cell) const {
  return column_letters(cell.column) + std::to_string(number(cell.row));
}

void Sheet::fail(const std::string& cause) const { throw Error(source_ + ": " + cause); }

void Sheet::fail(Cell cell, const std::string& cause) const {
  const std::string_view text = (*this)[cell];
  throw Error(source_ + ':' + std::to_string(rows_[cell.row + 1].line) + ": cell " + address(cell) +
              (text.empty() ? "" : " (" + in_quotes(text) + ')') + ": " + cause);
}

std::string column_letters(std::size_t column) {
  std::string letters;
  for (++column; column > 0; column = (column - 1) / 26) {
    letters.insert(letters.begin(), static_cast<char>('A' + (column - 1) % 26));
  }
  return letters;
}

}  // namespace alldiff::tables
