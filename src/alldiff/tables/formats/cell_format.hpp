#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "alldiff/support/from_chars.hpp"

/// How a workbook's numbers, which are also its dates and times, become text.
namespace alldiff::tables {

/// What a number format shows, as far as that matters to a table.
enum class CellFormat : std::uint8_t {
  number,
  date,
  date_and_time,
  clock,         ///< 9:00
  padded_clock,  ///< 09:00
  clock_12,      ///< 9:00 AM
  elapsed,       ///< 25:00
};

/// From a format code such as `d-mmm-yy`.
[[nodiscard]] CellFormat format_of_code(std::string_view code);
/// One of those that ECMA-376 builds in (part 1, 18.8.30), in any of its languages.
[[nodiscard]] CellFormat built_in_format(unsigned id);

/// Dates count days from 1900 or from 1904.
[[nodiscard]] std::string shown_number(double number, CellFormat format, bool from_1904 = false);

/// A number in the plain form of XML.
template <class Number>
[[nodiscard]] std::optional<Number> stored_number(std::string_view text) {
  Number number{};
  const auto [end, fault] = number_from_chars(text.begin(), text.end(), number);
  return fault == std::errc{} && end == text.end() ? std::optional(number) : std::nullopt;
}

}  // namespace alldiff::tables
