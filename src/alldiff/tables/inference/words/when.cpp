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
  /// "9", "9:30" or "9h30", "9.30", and "0930".
  enum class Form : std::uint8_t { bare, plain, dotted, packed };

  [[nodiscard]] bool is_clear() const { return form == Form::plain || has_half; }
  /// "14.05"
  [[nodiscard]] bool may_be_a_date() const {
    const Value minutes = seconds % kHour / 60;
    return form == Form::dotted && !has_half && minutes >= 1 && minutes <= 12;
  }

  Value seconds = 0;
  Form form = Form::bare;
  bool is_24_hour = false;
  bool has_half = false;  // am or pm
};

std::size_t leading_digits(std::string_view text) {
  return std::min(text.find_first_not_of("0123456789"), text.size());
}

/// Reads "9", "9:30", "9h30", "9.30", "0930", "9:30:00" or "9 pm" from the front of the text.
std::optional<Clock> take_clock(std::string_view& text) {
  const auto take_number = [&](std::size_t digits) {
    Value number = 0;
    for (const char digit : text.substr(0, digits)) number = 10 * number + (digit - '0');
    text.remove_prefix(digits);
    return number;
  };
  const std::size_t digits = leading_digits(text);
  if (digits == 0 || digits > 4) return std::nullopt;
  const bool padded = text[0] == '0';
  const Value hours = take_number(digits > 2 ? digits - 2 : digits);
  if (hours > 24) return std::nullopt;
  Clock clock{hours * kHour, Clock::Form::bare, padded || hours > 12};
  if (digits > 2 || (text.starts_with('.') && leading_digits(text.substr(1)) == 2)) {
    clock.form = digits > 2 ? Clock::Form::packed : Clock::Form::dotted;
    text.remove_prefix(digits > 2 ? 0 : 1);
    const Value minutes = take_number(2);
    if (minutes >= 60 || (text.starts_with('.') && !text.starts_with(".."))) return std::nullopt;
    clock.seconds += minutes * 60;
  } else {
    for (Value unit = 60; unit > 0 && (text.starts_with(':') || text.starts_with('h'));
         unit /= 60) {
      const bool bare_h = text[0] == 'h' && (text.size() == 1 || !is_letter(text[1]));
      if (text.size() > 1 && !is_digit(text[1]) && !bare_h) break;
      clock.is_24_hour |= text[0] == 'h';
      text.remove_prefix(1);
      clock.form = Clock::Form::plain;
      if (leading_digits(text) == 2) clock.seconds += take_number(2) * unit;
    }
  }
  const std::string_view rest = text.substr(text.starts_with(' ') ? 1 : 0);
  const std::string half = folded(rest.substr(0, is_ascii(rest.substr(0, 2)) ? 2 : 0));
  if ((half == "am" || half == "pm") && (rest.size() == 2 || !is_letter(rest[2]))) {
    clock.has_half = true;
    clock.is_24_hour = false;
    clock.seconds = clock.seconds % kHalfDay + (half == "pm" ? kHalfDay : 0);
    text = rest.substr(2);
  }
  return clock;
}

std::optional<Clock> take_end(std::string_view& text) {
  for (const std::string_view link :
       {"-", "–", "—", "..", "to ", "till ", "until ", "bis ", "à "}) {
    if (!trimmed(text).starts_with(link)) continue;
    std::string_view rest = trimmed(trimmed(text).substr(link.size()));
    if (const std::optional<Clock> end = take_clock(rest)) {
      text = rest;
      return end;
    }
  }
  return std::nullopt;
}

/// `before` may say which half of the day it is, as in "Sat evening 7:00".
void set_times(Clock start, std::optional<Clock> end, std::string_view before, When& when) {
  when.is_24_hour = start.is_24_hour || (end && end->is_24_hour);
  when.half_is_open = !when.is_24_hour && !start.has_half && !(end && end->has_half);
  // "1-3pm", and then "11-1", and "22:00-02:00".
  if (end && end->has_half && !start.has_half && start.seconds + kHalfDay < end->seconds)
    start.seconds += kHalfDay;
  for (const std::string& word : heading_words(before)) {
    if (!when.half_is_open || !is_one_of(word, "morning afternoon evening")) continue;
    when.half_is_open = false;
    if (word != "morning" && start.seconds < kHalfDay) start.seconds += kHalfDay;
  }
  when.start = start.seconds;
  if (!end) return;
  const bool end_is_open =
      !end->has_half && !end->is_24_hour && (!start.is_24_hour || start.seconds < kHalfDay + kHour);
  when.length = end->seconds - start.seconds;
  while (when.length <= 0) when.length += end_is_open ? kHalfDay : kSecondsPerDay;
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

/// Whether the token at that place is "Day" in "Day 2" or "Week" in "Week B", but not "Day care".
bool counts_days(const Tokens& tokens, std::size_t at) {
  if (at + 1 >= tokens.size() || tokens[at + 1].empty() ||
      !is_one_of(identity_of(tokens[at]), "day week tag woche jour semaine día semana")) {
    return false;
  }
  const std::string name = identity_of(tokens[at + 1]);
  return name.size() == 1 || is_digit(name[0]) ||
         is_one_of(name, "one two three four five six seven eight nine ten ii iii iv vi vii");
}

/// "Sat", "Gate, Day 2" or "14 May", but not "Sat Room".
bool ends_with_a_day(std::string_view text) {
  Tokens tokens = tokens_of(text);
  if (tokens.empty()) return false;
  const std::string last = tokens.back();
  if (mentions(last, Topic::weekday) || (mentions(last, Topic::calendar) && !month_named(last)) ||
      (tokens.size() > 1 && counts_days(tokens, tokens.size() - 2))) {
    return true;
  }
  When when;
  take_date(tokens, std::nullopt, when);
  return when.date && (tokens.empty() || tokens.back() != last);
}

/// Whether numbers that could be ages, years, rooms or dates are a time.
bool is_a_time(Clock start, std::optional<Clock> end, std::string_view before, bool padded) {
  if (start.form == Clock::Form::packed)
    return end ? end->form == start.form && (padded || ends_with_a_day(before))
               : padded && ends_with_a_day(before);
  if (start.may_be_a_date())
    return end && end->form == Clock::Form::dotted && !end->may_be_a_date();
  if (end && end->form == Clock::Form::packed) return false;
  if (start.form == Clock::Form::dotted) return end || ends_with_a_day(before);
  return end && (mentions(before, Topic::weekday) || ends_with_a_day(before));
}

/// Returns the label's tokens, with an empty one in place of its clock times.
Tokens take_times(std::string_view label, When& when) {
  // Beside a time with a colon, other numbers are no time.
  const std::size_t colon = label.find(':', 1);
  const bool has_colon = colon != std::string_view::npos && colon + 1 < label.size() &&
                         is_digit(label[colon - 1]) && is_digit(label[colon + 1]);
  constexpr std::size_t kFurthest = 300;  // beyond that it is prose
  for (std::size_t at = 0; at < std::min(label.size(), kFurthest); ++at) {
    const bool iso = at > 1 && label[at - 1] == 'T' && is_digit(label[at - 2]);
    if (at > 0 && !iso && std::string_view(" (,@").find(label[at - 1]) == std::string_view::npos)
      continue;
    std::string_view rest = label.substr(at);
    const std::optional<Clock> start = take_clock(rest);
    if (!start) continue;
    const std::optional<Clock> end = take_end(rest);
    const bool ends_word = rest.empty() || (rest[0] != '-' && !is_digit(rest[0]));
    const std::string_view before = label.substr(0, iso ? at - 1 : at);
    const bool ends_clearly =
        end && end->is_clear() && start->form != Clock::Form::packed && !start->may_be_a_date();
    if (!start->is_clear() && !ends_clearly &&
        !(ends_word && !has_colon && is_a_time(*start, end, before, label[at] == '0')))
      continue;
    set_times(*start, end, before, when);
    Tokens tokens = tokens_of(before);
    tokens.emplace_back();
    for (std::string& token : tokens_of(rest)) tokens.push_back(std::move(token));
    return tokens;
  }
  return tokens_of(label);
}

/// Whether a word of the calendar is part of a place, as in "Sun deck" and "May pole": a plain word
/// follows it, and the day is named apart from it.
bool starts_a_place(const Tokens& tokens, std::size_t at, bool day_is_named) {
  const auto sense_at = [&](std::size_t place) { return sense_of(identity_of(tokens[place])); };
  if (at + 1 == tokens.size() || tokens[at + 1].empty() || is_digit(tokens[at + 1][0]) ||
      sense_at(at + 1).has(Topic::weekday) || sense_at(at + 1).has(Topic::calendar) ||
      counts_days(tokens, at + 1)) {
    return false;
  }
  for (std::size_t later = at + 1; later + 1 < tokens.size(); ++later)
    day_is_named |= tokens[later + 1].empty() && sense_at(later).has(Topic::weekday);
  return day_is_named;
}

/// Among the words that are left over: "9:75", "-noon", or numbers where a time would stand.
bool may_hold_a_time(const Tokens& room, const When& when) {
  for (std::size_t at = 0; at < room.size(); ++at) {
    const std::string& token = room[at];
    const std::size_t digits = leading_digits(token);
    const bool goes_on = digits > 0 && digits + 1 < token.size() && !is_letter(token[digits]);
    if (goes_on && token[digits] == ':') return true;
    if (at > 0) continue;
    if (!when.start && (goes_on || (digits > 0 && (when.date || !when.day.empty())))) return true;
    if (when.start && when.length == 0 &&
        (token.starts_with('-') || token.starts_with("–") ||
         is_one_of(folded(token), "to till until midnight"))) {
      return true;
    }
  }
  return false;
}

}  // namespace

When when_in(std::string_view label, std::optional<DateOrder> order) {
  When when;
  Tokens tokens = take_times(label, when);
  take_date(tokens, order, when);
  Tokens day;
  Tokens room;
  bool takes_a_number = false;
  bool takes_a_name = false;
  bool has_weekday = false;
  for (std::size_t at = 0; at < tokens.size(); ++at) {
    const std::string& token = tokens[at];
    const std::string word = identity_of(token);
    if (word.empty()) {
      takes_a_number = takes_a_name = false;
      continue;
    }
    const Sense sense = sense_of(word);
    const bool session = !when.start && is_one_of(word, "session slot period block round");
    const bool part_of_day = sense.has(Topic::calendar) && !month_named(word);
    const bool of_calendar =
        (sense.has(Topic::weekday) || sense.has(Topic::calendar)) &&
        !(when.start && !part_of_day && starts_a_place(tokens, at, has_weekday || when.date));
    const bool counter = session || counts_days(tokens, at);
    const bool of_day =
        of_calendar || counter || takes_a_name || (takes_a_number && is_digit(word[0]));
    const bool is_weekday = of_calendar && sense.has(Topic::weekday);
    when.is_session |= session || part_of_day;
    // A clock says which part of the day it is, and a date which day of the week.
    const bool redundant = (part_of_day && when.start) || (is_weekday && when.date);
    if (!redundant) of_day ? day.push_back(word) : room.push_back(token);
    when.has_unread_time |= takes_a_number && !when.start && is_digit(word[0]) && word.size() > 2 &&
                            !is_letter(word.back());
    has_weekday |= is_weekday || (counter && is_one_of(word, "day tag jour día"));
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
  when.has_unread_time |= may_hold_a_time(room, when);
  when.is_session &= when.date || !when.day.empty();
  return when;
}

}  // namespace alldiff::tables
