#pragma once

#include <optional>
#include <string_view>

#include "alldiff/support/value.hpp"

namespace alldiff::tables {

/// Exactly `digits / 10^places`, with no more places than it needs.
struct Decimal {
  Value digits = 0;
  int places = 0;

  /// In units of 10^-`finer`, if that fits.
  [[nodiscard]] std::optional<Value> scaled_to(int finer) const;

  /// To the nearest with at most this many places.
  [[nodiscard]] Decimal rounded_to(int coarser) const;
  /// Whether it has as many digits as only a program's division leaves.
  [[nodiscard]] bool looks_computed() const;

  friend bool operator==(Decimal, Decimal) = default;
};

/// A number as people and spreadsheets write it: with thousands marks, an exponent, a currency or
/// percent sign, or in accountants' brackets. None if it is not one or does not fit in 64 bits.
[[nodiscard]] std::optional<Decimal> parse_decimal(std::string_view text, char decimal_mark);

/// With either decimal mark.
[[nodiscard]] bool is_number(std::string_view text);

/// A whole number, perhaps written as 12.0 or 1,000. None for 1.000, which could be either of two.
[[nodiscard]] std::optional<Value> parse_integer(std::string_view text);

}  // namespace alldiff::tables
