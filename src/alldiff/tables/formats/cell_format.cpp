#include "alldiff/tables/formats/cell_format.hpp"

#include <array>
#include <cmath>

#include "alldiff/tables/formats/moment.hpp"
#include "alldiff/tables/formats/text.hpp"

namespace alldiff::tables {
namespace {

std::string clock_text(Value seconds, CellFormat format) {
  // A clock wraps round, but midnight at the end of a day stays its end.
  if (format != CellFormat::elapsed && seconds > kSecondsPerDay) seconds %= kSecondsPerDay;
  const std::string minutes = seconds % 60 == 0 ? ":%M" : ":%M:%S";
  if (format == CellFormat::clock_12 && seconds < kSecondsPerDay) {
    return spell_moment(seconds, "%l" + minutes + " %p");
  }
  return spell_moment(seconds, (format == CellFormat::padded_clock ? "%H" : "%k") + minutes);
}

std::string date_text(Value seconds, CellFormat format, bool from_1904) {
  // The 1900 system counts a 29 February 1900, its day 60, which never was.
  const Value days_to_1970 = from_1904 ? 24'107 : seconds < 60 * kSecondsPerDay ? 25'568 : 25'569;
  const char* pattern = format == CellFormat::date ? "%Y-%m-%d"
                        : seconds % 60 == 0        ? "%Y-%m-%d %H:%M"
                                                   : "%Y-%m-%d %H:%M:%S";
  return spell_moment(seconds - days_to_1970 * kSecondsPerDay, pattern);
}

}  // namespace

CellFormat format_of_code(std::string_view code) {
  std::string fields;  // without literal text, colours and locales
  bool elapsed = false;
  for (std::size_t at = 0; at < code.size(); ++at) {
    const char c = lower(code[at]);
    if (c == '\\' || c == '_' || c == '*') {
      ++at;
    } else if (c == '"' || c == '[') {
      const std::size_t end = std::min(code.find(c == '"' ? '"' : ']', at + 1), code.size());
      const std::string_view inside = code.substr(at + 1, end - at - 1);
      elapsed |= c == '[' && !inside.empty() && inside.find_first_not_of("hHmMsS") == inside.npos;
      at = end;
    } else {
      fields += c;
    }
  }
  const auto has = [&](std::string_view piece) { return fields.find(piece) != std::string::npos; };
  if (elapsed) return CellFormat::elapsed;
  if (fields == "standard") return CellFormat::number;  // "General" in several languages
  if (has("d") || has("y") || has("mmm")) {
    return has("h") ? CellFormat::date_and_time : CellFormat::date;
  }
  if (has("am/pm") || has("a/p")) return CellFormat::clock_12;
  if (has("hh")) return CellFormat::padded_clock;
  return has("h") || has("ss") ? CellFormat::clock : CellFormat::number;
}

CellFormat built_in_format(unsigned id) {
  const auto within = [id](unsigned first, unsigned last) { return first <= id && id <= last; };
  if (within(18, 19)) return CellFormat::clock_12;
  if (id == 22 || id == 77) return CellFormat::date_and_time;
  if (id == 46 || id == 79) return CellFormat::elapsed;
  if (within(20, 21) || within(32, 33) || within(45, 47) || within(75, 80)) {
    return CellFormat::clock;
  }
  // Some of these are times in Chinese and dates in Japanese. The value then tells.
  const bool date = within(14, 17) || within(27, 36) || within(50, 58) || within(71, 81);
  return date ? CellFormat::date : CellFormat::number;
}

std::string shown_number(double number, CellFormat format, bool from_1904) {
  constexpr double kLastSerial = 2'900'000;  // before the year 10000 in both date systems
  if (format != CellFormat::number && number >= 0 && number <= kLastSerial) {
    const Value seconds = std::llround(number * kSecondsPerDay);
    const bool dated = format == CellFormat::date || format == CellFormat::date_and_time;
    if (!dated) return clock_text(seconds, format);
    const bool time_alone = 0 < number && number < 1 && !from_1904;
    return time_alone ? clock_text(seconds, CellFormat::clock)
                      : date_text(seconds, format, from_1904);
  }
  std::array<char, 32> digits{};
  return {digits.data(),
          std::to_chars(digits.begin(), digits.end(), number, std::chars_format::general, 15).ptr};
}

}  // namespace alldiff::tables
