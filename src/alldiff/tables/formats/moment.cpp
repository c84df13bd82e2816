#include "alldiff/tables/formats/moment.hpp"

#include <algorithm>
#include <array>
#include <chrono>
#include <span>
#include <utility>

#include "alldiff/tables/formats/text.hpp"

namespace alldiff::tables {
namespace {

constexpr std::array<std::string_view, 7> kWeekdays{"Monday", "Tuesday",  "Wednesday", "Thursday",
                                                    "Friday", "Saturday", "Sunday"};
constexpr std::array<std::string_view, 12> kMonths{"January",   "February", "March",    "April",
                                                   "May",       "June",     "July",     "August",
                                                   "September", "October",  "November", "December"};

/// Stands in for a missing year. It is not a leap year, so no window gains a day that may not
/// exist.
constexpr int kAnyYear = 2001;

bool same_letters(std::string_view a, std::string_view b) {
  return std::equal(a.begin(), a.end(), b.begin(), b.end(),
                    [](char x, char y) { return lower(x) == lower(y); });
}

std::optional<int> find_name(std::span<const std::string_view> names, std::string_view word) {
  if (word.ends_with('.')) word.remove_suffix(1);
  const auto may_be = [&](std::string_view name) {
    return lower(name[0]) == lower(word[0]) && name[1] == lower(word[1]);
  };
  if (word.size() < 3 || std::none_of(names.begin(), names.end(), may_be)) return std::nullopt;
  const bool usual_length = word.size() == 3 || same_letters(word, "tues") ||
                            same_letters(word, "thur") || same_letters(word, "thurs") ||
                            same_letters(word, "sept");
  for (std::size_t index = 0; index < names.size(); ++index) {
    if (same_letters(word, usual_length ? names[index].substr(0, word.size()) : names[index])) {
      return index;
    }
  }
  return std::nullopt;
}

std::optional<Value> offset_seconds(std::string_view text) {
  if (text.size() < 5 || (text[0] != '+' && text[0] != '-')) return std::nullopt;
  const std::string digits =
      std::string(text.substr(1, 2)).append(text.substr(text[3] == ':' ? 4 : 3));
  if (digits.size() != 4 || !std::all_of(digits.begin(), digits.end(), is_digit))
    return std::nullopt;
  const int number = std::stoi(digits);
  return (text[0] == '-' ? -60 : 60) * (number / 100 * 60 + number % 100);
}

/// Consumes text from the left and notes the pattern of what it took. Copy it to backtrack.
class MomentScanner {
 public:
  explicit MomentScanner(std::string_view text) : rest_(text) {}

  [[nodiscard]] bool done() const { return rest_.empty(); }
  [[nodiscard]] Moment& moment() { return moment_; }

  bool date(DateOrder order) {
    int weekday = 0;
    const bool with_weekday = name(kWeekdays, 'a', 'A', weekday);
    if (with_weekday && !separator(",", " ")) return false;
    const MomentScanner start = *this;
    const auto restart = [&] {
      *this = start;
      return true;
    };
    const bool read =
        (digits(4, 4, 'Y', year_) && one_of("-/.") && month() && one_of("-/.") && day()) ||
        (restart() && day() && one_of(".") && month() && one_of(".") && year()) ||
        (restart() && order == DateOrder::day_first && day() && one_of("-/") && month() &&
         one_of("-/") && year()) ||
        (restart() && order == DateOrder::month_first && month() && one_of("-/") && day() &&
         one_of("-/") && year()) ||
        (restart() && day() && separator(".", "- /") && month_word() && trailing_year()) ||
        (restart() && month_word() && one_of("- ") && day() && trailing_year());
    if (!read || (with_weekday && year_ < 0)) return false;
    const std::chrono::year_month_day date(std::chrono::year(year_ < 0 ? kAnyYear : year_),
                                           std::chrono::month(moment_.month),
                                           std::chrono::day(moment_.day));
    if (!date.ok()) return false;
    moment_.seconds = std::chrono::sys_days(date).time_since_epoch().count() * kSecondsPerDay;
    return moment_.has_date = true;
  }

  bool time() {
    int hour = 0;
    int minute = 0;
    int second = 0;
    if (!padded_or_not('H', 'k', hour) && !digits(3, 3, 'k', hour)) return false;
    const std::size_t hour_code = moment_.pattern.size() - 1;
    const bool colon = one_of(":");
    const bool french = !colon && one_of("h");
    if (!(colon || french) || !digits(2, 2, 'M', minute)) {
      if (colon) return false;
      moment_.pattern += french ? "%M" : "%+";
    }
    if (colon && one_of(":") && !digits(2, 2, 'S', second)) return false;
    if (moment_.pattern.ends_with("%S")) zero_fraction();
    if (const std::optional<bool> afternoon = meridiem()) {
      if (hour < 1 || hour > 12) return false;
      hour = hour % 12 + (*afternoon ? 12 : 0);
      moment_.pattern[hour_code] = moment_.pattern[hour_code] == 'H' ? 'I' : 'l';
    } else if (!colon && !french) {
      return false;
    }
    one_of("Z");
    const Value seconds = (hour * 60 + minute) * 60 + second;
    moment_.seconds += seconds;
    // A night shift ends at 26:00, but 26h is a length of time.
    const bool may_pass_midnight = colon && !moment_.has_date;
    return moment_.has_time =
               minute < 60 && second < 60 && (seconds <= kSecondsPerDay || may_pass_midnight);
  }

  /// An offset from UTC such as +05:30 stays in the pattern as it is written.
  void offset() {
    const std::optional<Value> seconds = offset_seconds(rest_);
    // In "2026-03-02 9:00-10:00" it is the end of a period.
    if (!seconds ||
        (moment_.pattern.find('T') == std::string::npos && !moment_.pattern.ends_with("%S")))
      return;
    moment_.seconds -= *seconds;
    (moment_.pattern += "%z") += std::exchange(rest_, {});
  }

  bool one_of(std::string_view characters) {
    if (done() || characters.find(rest_.front()) == std::string_view::npos) return false;
    moment_.pattern += rest_.front();
    rest_.remove_prefix(1);
    return true;
  }

 private:
  void took(std::size_t size, char code) {
    rest_.remove_prefix(size);
    moment_.pattern += {'%', code};
  }

  /// The ".000" after seconds stays in the pattern as it is written.
  void zero_fraction() {
    if (!rest_.starts_with(".0")) return;
    one_of(".");
    while (one_of("0")) continue;
  }

  /// Either or both, in this order.
  bool separator(std::string_view punctuation, std::string_view space) {
    const bool punctuated = one_of(punctuation);
    return one_of(space) || punctuated;
  }

  bool digits(std::size_t fewest, std::size_t most, char code, int& number) {
    const std::size_t size = std::find_if_not(rest_.begin(), rest_.end(), is_digit) - rest_.begin();
    if (size < fewest || size > most) return false;
    number = 0;
    for (const char digit : rest_.substr(0, size)) number = 10 * number + (digit - '0');
    took(size, code);
    return true;
  }

  bool padded_or_not(char padded, char bare, int& number) {
    return digits(2, 2, padded, number) || digits(1, 1, bare, number);
  }

  bool name(std::span<const std::string_view> names, char brief, char whole, int& index) {
    const std::string_view word(rest_.begin(),
                                std::find_if_not(rest_.begin(), rest_.end(), is_letter));
    const std::optional<int> found = find_name(names, word);
    if (!found) return false;
    index = *found;
    took(word.size(), word.size() > 3 && word.size() == names[index].size() ? whole : brief);
    return true;
  }

  bool day() { return padded_or_not('d', 'e', moment_.day); }
  bool month() { return padded_or_not('m', 'f', moment_.month); }
  bool month_word() { return name(kMonths, 'b', 'B', moment_.month) && ++moment_.month > 0; }

  bool year() {
    if (digits(4, 4, 'Y', year_)) return true;
    if (!digits(2, 2, 'y', year_)) return false;
    year_ += year_ < 69 ? 2000 : 1900;  // as POSIX has it
    return true;
  }

  bool trailing_year() {
    MomentScanner ahead = *this;
    if (ahead.separator(",", "- /") && ahead.year() && !ahead.rest_.starts_with(':')) *this = ahead;
    return true;
  }

  /// Whether it is after noon, if "am" or "pm" follows.
  std::optional<bool> meridiem() {
    const std::size_t space = rest_.starts_with(' ') ? 1 : 0;
    const std::string_view word = rest_.substr(space);
    const bool afternoon = same_letters(word, "pm") || same_letters(word, "p.m.");
    if (!afternoon && !same_letters(word, "am") && !same_letters(word, "a.m.")) return std::nullopt;
    one_of(" ");
    took(word.size(), word.front() == lower(word.front()) ? 'P' : 'p');
    return afternoon;
  }

  std::string_view rest_;
  Moment moment_;
  int year_ = -1;
};

std::string two_digits(Value n) { return (n < 10 ? "0" : "") + std::to_string(n); }

}  // namespace

std::optional<Moment> parse_moment(std::string_view text, DateOrder order) {
  constexpr std::size_t kLongest = 60;  // "Wednesday, September 30, 2026 12:00:00 p.m." and more
  if (text.size() > kLongest || std::none_of(text.begin(), text.end(), is_digit)) return {};
  const std::string plain = is_ascii(text) ? tidied(text) : folded(text);
  if (MomentScanner clock(plain); clock.time() && clock.done()) return clock.moment();
  MomentScanner scanner(plain);
  if (!scanner.date(order)) return std::nullopt;
  if (scanner.one_of("T ") && !scanner.time()) return std::nullopt;
  scanner.offset();
  return scanner.done() ? std::optional(scanner.moment()) : std::nullopt;
}

std::optional<Moment> parse_moment(std::string_view text) {
  std::optional<Moment> moment = parse_moment(text, DateOrder::day_first);
  return moment ? moment : parse_moment(text, DateOrder::month_first);
}

std::string spell_moment(Value seconds, std::string_view pattern) {
  if (const std::size_t zone = pattern.find("%z"); zone != std::string_view::npos) {
    seconds += offset_seconds(pattern.substr(zone + 2)).value_or(0);
  }
  const Value days = floor_div(seconds, kSecondsPerDay);
  const std::chrono::year_month_day date{std::chrono::sys_days(std::chrono::days(days))};
  const Value year = static_cast<int>(date.year());
  const Value month = static_cast<unsigned>(date.month());
  const Value day = static_cast<unsigned>(date.day());
  const Value weekday = days + 3 - 7 * floor_div<Value>(days + 3, 7);
  const Value clock = seconds - days * kSecondsPerDay;
  const bool dated = pattern.find("%d") != pattern.npos || pattern.find("%e") != pattern.npos;
  const Value hour = (dated ? clock : seconds) / 3600;
  const Value minute = clock / 60 % 60;
  const auto field = [&](char code) -> std::string {
    switch (code) {  // clang-format off
      case 'Y': return std::to_string(year);
      case 'y': return two_digits(year % 100);
      case 'm': return two_digits(month);
      case 'f': return std::to_string(month);
      case 'b': return std::string(kMonths[month - 1].substr(0, 3));
      case 'B': return std::string(kMonths[month - 1]);
      case 'd': return two_digits(day);
      case 'e': return std::to_string(day);
      case 'a': return std::string(kWeekdays[weekday].substr(0, 3));
      case 'A': return std::string(kWeekdays[weekday]);
      case 'H': return two_digits(hour);
      case 'k': return std::to_string(hour);
      case 'I': return two_digits((hour + 11) % 12 + 1);
      case 'l': return std::to_string((hour + 11) % 12 + 1);
      case 'M': return two_digits(minute);
      case 'S': return two_digits(clock % 60);
      case 'z': return {};
      case 'p': return hour % 24 < 12 ? "AM" : "PM";
      case 'P': return hour % 24 < 12 ? "am" : "pm";
      default: return minute == 0 ? "" : ':' + two_digits(minute);  // %+, as in 9am and 9:30am
    }  // clang-format on
  };
  std::string text;
  for (std::size_t at = 0; at < pattern.size(); ++at) {
    text += pattern[at] == '%' ? field(pattern[++at]) : std::string(1, pattern[at]);
  }
  return text;
}

void learn_padding(std::string& pattern, std::string_view other) {
  constexpr std::array<std::array<std::string_view, 2>, 4> kCodes{
      {{"%d", "%e"}, {"%m", "%f"}, {"%H", "%k"}, {"%I", "%l"}}};
  for (const auto& [padded, bare] : kCodes) {
    const std::size_t at = pattern.find(padded);
    if (at != std::string::npos && other.find(bare) != std::string_view::npos) {
      pattern.replace(at, 2, bare);
    }
  }
}

std::optional<int> weekday_named(std::string_view word) { return find_name(kWeekdays, word); }
std::optional<int> month_named(std::string_view word) { return find_name(kMonths, word); }
std::string_view weekday_name(int weekday) { return kWeekdays[weekday]; }
std::string_view month_name(int month) { return kMonths[month]; }

}  // namespace alldiff::tables
