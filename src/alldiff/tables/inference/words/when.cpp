#include "alldiff/tables/inference/words/when.hpp"

#include <algorithm>

#include "alldiff/tables/formats/number.hpp"
#include "alldiff/tables/formats/text.hpp"
#include "alldiff/tables/inference/words/rule_words.hpp"

namespace alldiff::tables {
namespace {

using Tokens = std::vector<std::string>;

constexpr Value kHour = 3600;
constexpr Value kHalfDay = 12 * kHour;

struct Clock {
  Value seconds = 0;
  bool has_minutes = false;
  bool has_half = false;  // am or pm
};

/// Reads "9", "9:30", "9h30", "9:30:00" or "9 pm" from the front of the text.
std::optional<Clock> take_clock(std::string_view& text) {
  const auto take_number = [&](std::size_t fewest) -> std::optional<Value> {
    const std::size_t digits = std::min(text.find_first_not_of("0123456789"), text.size());
    if (digits < fewest || digits > 2) return std::nullopt;
    const std::optional<Value> number = parse_integer(text.substr(0, digits));
    text.remove_prefix(digits);
    return number;
  };
  const std::optional<Value> hours = take_number(1);
  if (!hours || *hours > 24) return std::nullopt;
  Clock clock{*hours * kHour};
  for (Value unit = 60; unit > 0 && (text.starts_with(':') || text.starts_with('h')); unit /= 60) {
    const bool bare_h = text[0] == 'h' && (text.size() == 1 || !is_letter(text[1]));
    if (text.size() > 1 && !is_digit(text[1]) && !bare_h) break;
    text.remove_prefix(1);
    clock.has_minutes = true;
    clock.seconds += take_number(2).value_or(0) * unit;
  }
  const std::string_view rest = text.substr(text.starts_with(' ') ? 1 : 0);
  const std::string half = folded(rest.substr(0, is_ascii(rest.substr(0, 2)) ? 2 : 0));
  if ((half == "am" || half == "pm") && (rest.size() == 2 || !is_letter(rest[2]))) {
    clock.has_half = true;
    clock.seconds = clock.seconds % kHalfDay + (half == "pm" ? kHalfDay : 0);
    text = rest.substr(2);
  }
  return clock;
}

std::optional<Clock> take_end(std::string_view& text) {
  for (const std::string_view link : {"-", "–", "—", "..", "to ", "bis ", "à "}) {
    if (!trimmed(text).starts_with(link)) continue;
    std::string_view rest = trimmed(trimmed(text).substr(link.size()));
    if (const std::optional<Clock> end = take_clock(rest)) {
      text = rest;
      return end;
    }
  }
  return std::nullopt;
}

void set_times(Clock start, std::optional<Clock> end, When& when) {
  // "1-3pm", and then "11-1", and "22:00-02:00".
  if (end && end->has_half && !start.has_half && start.seconds + kHalfDay < end->seconds)
    start.seconds += kHalfDay;
  when.start = start.seconds;
  if (!end) return;
  when.length = end->seconds - start.seconds;
  if (when.length <= 0)
    when.length += !end->has_half && start.seconds < kHalfDay + kHour ? kHalfDay : kSecondsPerDay;
  when.length = std::max<Value>(when.length, 0);
}

/// Returns the label without its clock times. Bare hours count only as a range after a weekday.
std::string take_times(std::string_view label, When& when) {
  for (std::size_t at = 0; at < label.size(); ++at) {
    const bool iso = at > 1 && label[at - 1] == 'T' && is_digit(label[at - 2]);
    if (at > 0 && !iso && std::string_view(" (,@").find(label[at - 1]) == std::string_view::npos)
      continue;
    std::string_view rest = label.substr(at);
    const std::optional<Clock> start = take_clock(rest);
    if (!start) continue;
    const std::optional<Clock> end = take_end(rest);
    const auto is_clear = [](Clock clock) { return clock.has_minutes || clock.has_half; };
    const bool ends_word = rest.empty() || (rest[0] != '-' && !is_digit(rest[0]));
    const std::string_view before = label.substr(0, iso ? at - 1 : at);
    if (!is_clear(*start) &&
        !(end && (is_clear(*end) || (ends_word && mentions(before, Topic::weekday)))))
      continue;
    set_times(*start, end, when);
    return std::string(before) + ' ' + std::string(rest);
  }
  return std::string(label);
}

Tokens tokens_of(std::string_view text) {
  Tokens tokens;
  while (!text.empty()) {
    const std::string_view token = take_until(text, " ,()[]@|");
    if (!words_of(token).empty())
      tokens.emplace_back(token.substr(0, token.find_last_not_of(':') + 1));
  }
  return tokens;
}

std::string spaced(Tokens::const_iterator first, Tokens::const_iterator end) {
  std::string text;
  for (; first != end; ++first) (text += text.empty() ? "" : " ") += *first;
  return text;
}

void take_date(Tokens& tokens, std::optional<DateOrder> order, When& when) {
  constexpr std::ptrdiff_t kLongestDate = 4;
  for (std::ptrdiff_t length = std::min(kLongestDate, std::ssize(tokens)); length > 0; --length) {
    for (auto first = tokens.begin(); tokens.end() - first >= length; ++first) {
      const std::string text = spaced(first, first + length);
      const std::optional<Moment> date = order ? parse_moment(text, *order) : parse_moment(text);
      if (!date || !date->has_date) continue;
      const std::optional<Moment> other = parse_moment(text, DateOrder::month_first);
      when.date_is_ambiguous = !order && other && other->seconds != date->seconds;
      when.date = date;
      tokens.erase(first, first + length);
      return;
    }
  }
}

}  // namespace

When when_in(std::string_view label, std::optional<DateOrder> order) {
  When when;
  Tokens tokens = tokens_of(take_times(label, when));
  take_date(tokens, order, when);
  Tokens day;
  Tokens room;
  bool takes_a_number = false;
  bool takes_a_name = false;
  for (const std::string& token : tokens) {
    const std::string word = identity_of(token);
    const Sense sense = sense_of(word);
    const bool session = !when.start && is_one_of(word, "session slot period block round");
    const bool part_of_day = sense.has(Topic::calendar) && !month_named(word);
    const bool of_calendar = sense.has(Topic::weekday) || sense.has(Topic::calendar);
    const bool counter = session || is_one_of(word, "day week tag woche jour semaine día semana");
    const bool of_day =
        of_calendar || counter || takes_a_name || (takes_a_number && is_digit(word[0]));
    when.is_session |= session || part_of_day;
    // A clock says which part of the day it is, and a date which day of the week.
    const bool redundant = (part_of_day && when.start) || (sense.has(Topic::weekday) && when.date);
    if (!redundant) of_day ? day.push_back(word) : room.push_back(token);
    takes_a_number = of_calendar && !part_of_day;
    takes_a_name = counter;
  }
  const auto is_room = [](const std::string& token) {
    return is_one_of(folded(token), "room hall track stage raum saal salle sala zaal aula");
  };
  if (const auto word = std::find_if(room.begin(), room.end(), is_room);
      word != room.end() && !when.start) {
    // "T1 Room A"
    if (day.empty() && !when.date && word + 1 != room.end()) {
      day = {folded(spaced(room.begin(), word))};
      room.erase(room.begin(), word);
    }
    when.is_session = true;
  }
  when.day = spaced(day.begin(), day.end());
  when.room = spaced(room.begin(), room.end());
  when.is_session &= when.date || !when.day.empty();
  return when;
}

}  // namespace alldiff::tables
