#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "alldiff/tables/formats/moment.hpp"

namespace alldiff::tables {

/// What a label such as "Sat 9:00-12:00 Bar" or "Morning, Room A" says of its time and place.
struct When {
  /// Folded: the words that say which day it is, or without a clock, which part of which day.
  std::string day;
  /// If those are a date.
  std::optional<Moment> date;
  /// Whether it is one with the day first, and another with the month first.
  bool date_is_ambiguous = false;
  /// Seconds since midnight.
  std::optional<Value> start;
  Value length = 0;
  /// Whether it has a time that only a 24-hour clock shows, such as 14:00 or 09:00.
  bool is_24_hour = false;
  /// Whether nothing says in which half of the day it starts. `start` is then as it is written.
  bool half_is_open = false;
  /// Whether `room` has something that may be a time.
  bool has_unread_time = false;
  /// Whether two labels with this `day` are at one time, though they have no clock.
  bool is_session = false;
  /// All other words.
  std::string room;
};

/// Without an order, a date is read in the one that it allows, and else with the day first.
[[nodiscard]] When when_in(std::string_view label, std::optional<DateOrder> order);

}  // namespace alldiff::tables
