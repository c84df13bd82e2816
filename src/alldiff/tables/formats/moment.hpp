#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "alldiff/support/value.hpp"

namespace alldiff::tables {

inline constexpr Value kSecondsPerDay = 86'400;

enum class DateOrder : std::uint8_t { day_first, month_first };

/// A clock time, a date, or both.
struct Moment {
  /// Since 1970 with a date, since midnight without.
  Value seconds = 0;
  bool has_date = false;
  bool has_time = false;
  int day = 0;
  int month = 0;
  /// How it was written, for `spell_moment`.
  std::string pattern;
};

/// `order` settles dates such as 3/4/2026. Those with dots always have the day first.
[[nodiscard]] std::optional<Moment> parse_moment(std::string_view text, DateOrder order);
/// In either order.
[[nodiscard]] std::optional<Moment> parse_moment(std::string_view text);

/// The pattern has the codes of `strftime`, and `%e %f %k %l` for day, month and hours unpadded.
/// After `%z` stands the offset from UTC.
[[nodiscard]] std::string spell_moment(Value seconds, std::string_view pattern);

/// Leaves unpadded in `pattern` each field that `other` shows unpadded.
void learn_padding(std::string& pattern, std::string_view other);

/// English names, whole or abbreviated. Monday and January are 0.
[[nodiscard]] std::optional<int> weekday_named(std::string_view word);
[[nodiscard]] std::optional<int> month_named(std::string_view word);
[[nodiscard]] std::string_view weekday_name(int weekday);
[[nodiscard]] std::string_view month_name(int month);

}  // namespace alldiff::tables
