#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace alldiff::tables {

/// A place in a `Sheet`, counted from 0 among the rows that it keeps.
struct Cell {
  std::uint32_t row = 0;
  std::uint32_t column = 0;
};

/// The cells of a file as trimmed UTF-8 text. Empty rows are left out.
class Sheet {
 public:
  explicit Sheet(std::string source) : source_(std::move(source)) {}

  /// Cells arrive left to right. Throws past the limits.
  void add(std::size_t column, std::string_view text);
  /// `number` is the row as a spreadsheet shows it, `line` where it starts in a text file.
  void end_row(std::uint32_t number, std::uint32_t line);

  [[nodiscard]] std::uint32_t rows() const { return rows_.size() - 1; }
  /// One past the last filled column of the row.
  [[nodiscard]] std::uint32_t width(std::uint32_t row) const {
    return rows_[row + 1].end - rows_[row].end;
  }
  [[nodiscard]] std::uint32_t filled(std::uint32_t row) const;
  [[nodiscard]] std::uint32_t number(std::uint32_t row) const { return rows_[row + 1].number; }

  /// The first row with this number or a later one.
  [[nodiscard]] std::uint32_t row_from(std::uint64_t wanted) const;

  [[nodiscard]] std::string_view operator[](Cell cell) const {
    if (cell.column >= width(cell.row)) return {};
    const std::size_t at = rows_[cell.row].end + cell.column;
    return {text_.data() + ends_[at], ends_[at + 1] - ends_[at]};
  }

  /// As in a spreadsheet: "B7".
  [[nodiscard]] std::string address(Cell cell) const;

  /// Throw an `Error` that names the file, and the cell with its content.
  [[noreturn]] void fail(const std::string& cause) const;
  [[noreturn]] void fail(Cell cell, const std::string& cause) const;

  /// A workbook keeps the content of merged cells in the first alone.
  struct Merge {
    std::uint32_t row_number;
    std::size_t first_column;
    std::size_t last_column;
  };
  std::vector<Merge> merges;

  /// How the bytes were read, such as "UTF-8, commas".
  std::string format;
  /// The decimal mark that the format suggests, if any.
  char usual_decimal_mark = 0;

 private:
  struct Row {
    std::uint32_t end = 0;
    std::uint32_t number = 0;
    std::uint32_t line = 0;
  };

  std::string source_;
  std::string text_;
  std::vector<std::uint32_t> ends_{0};
  std::vector<Row> rows_{Row{}};
};

[[nodiscard]] std::string column_letters(std::size_t column);

}  // namespace alldiff::tables
