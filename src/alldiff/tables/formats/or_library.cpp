#include "alldiff/tables/formats/cell_format.hpp"
#include "alldiff/tables/formats/libraries.hpp"
#include "alldiff/tables/formats/text.hpp"

namespace alldiff::tables {
namespace {

/// Empty at the end of the text.
std::string_view next_word(std::string_view& text) {
  text = trimmed(text);
  return take_until(text, " \t\r\n");
}

void add_matrix(Sheet& sheet, std::string_view costs, std::size_t n) {
  sheet.add(0, "name");
  for (std::size_t column = 1; column <= n; ++column) sheet.add(column, std::to_string(column));
  sheet.end_row(1, 1);
  for (std::uint32_t row = 1; row <= n; ++row) {
    sheet.add(0, std::to_string(row));
    for (std::size_t column = 1; column <= n; ++column) sheet.add(column, next_word(costs));
    sheet.end_row(row + 1, row + 1);
  }
}

/// False unless each line is a row and a column up to n, and a cost.
bool add_entries(Sheet& sheet, std::string_view lines, std::size_t n) {
  sheet.add(0, "name");
  sheet.add(1, "slot");
  sheet.add(2, "cost");
  sheet.end_row(1, 1);
  for (std::uint32_t number = 2; !lines.empty(); ++number) {
    std::string_view line = trimmed(take_until(lines, "\n"));
    if (line.empty()) continue;
    for (std::size_t column = 0; column < 3; ++column) {
      const std::string_view word = next_word(line);
      const std::size_t index = stored_number<std::size_t>(word).value_or(0);
      if (word.empty() || (column < 2 && (index < 1 || index > n))) return false;
      sheet.add(column, word);
    }
    if (!line.empty()) return false;
    sheet.end_row(number, number);
  }
  return true;
}

}  // namespace

std::optional<Sheet> read_or_library(std::string_view text, const std::string& source) {
  text = trimmed(text);
  const std::size_t n = stored_number<std::uint32_t>(trimmed(take_until(text, "\n"))).value_or(0);
  if (n == 0 || text.find_first_not_of("0123456789-. \t\r\n") != std::string_view::npos) {
    return std::nullopt;
  }
  std::size_t numbers = 0;
  for (std::string_view rest = text; !next_word(rest).empty();) ++numbers;
  Sheet sheet(source);
  sheet.format = "OR-Library";
  sheet.usual_decimal_mark = '.';
  sheet.holds_costs = true;
  if (numbers == n * n) {
    add_matrix(sheet, text, n);
    return sheet;
  }
  if (text.find('\t') != std::string_view::npos) return std::nullopt;  // a table below a title
  if (numbers == 0 || !add_entries(sheet, text, n)) {
    sheet.fail("an OR-Library problem of size " + std::to_string(n) + " has " +
               std::to_string(n * n) + " costs, but this has " + std::to_string(numbers));
  }
  return sheet;
}

}  // namespace alldiff::tables
