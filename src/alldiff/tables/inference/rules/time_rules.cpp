// When and where the slots are, and how long people take.

#include <algorithm>
#include <array>
#include <set>

#include "alldiff/assignment/text.hpp"
#include "alldiff/rules/program.hpp"
#include "alldiff/tables/formats/number.hpp"
#include "alldiff/tables/formats/text.hpp"
#include "alldiff/tables/inference/rules/settle.hpp"
#include "alldiff/tables/inference/words/rule_words.hpp"
#include "alldiff/tables/inference/words/when.hpp"

namespace alldiff::tables {
namespace {

bool has_year(const std::string& pattern) {
  return pattern.find_first_of("Yy") != std::string::npos;
}

constexpr Value kHour = 3600;
constexpr Value kHalfDay = 12 * kHour;
constexpr int kWeek = 7;

/// The words of a day, as a place in a series of days.
struct Day {
  /// The same for days whose distance is known: empty for weekdays, "day" for "Day 2".
  std::string series;
  Value number = 0;
  std::optional<int> weekday;
};

Day day_in(std::string_view words) {
  constexpr Value kMostCounted = 100;
  Day day;
  while (!words.empty()) {
    const std::string_view word = take_until(words, " ");
    if (const std::optional<int> weekday = weekday_named(word); weekday && !day.weekday) {
      day.weekday = weekday;
      continue;
    }
    (day.series += day.series.empty() ? "" : " ") += word;
    const int days = is_one_of(word, "day tag jour día")            ? 1
                     : is_one_of(word, "week woche semaine semana") ? kWeek
                                                                    : 0;
    const Value count = parse_integer(words.substr(0, words.find(' '))).value_or(-1);
    if (days == 0 || count < 0 || count > kMostCounted) continue;
    day.number += days * count;
    take_until(words, " ");
  }
  if (day.weekday && is_one_of(day.series, "day tag jour día")) day.weekday.reset();
  return day;
}

/// Gives "Sat morning" the usual hours. Returns whether it is such a part of a day.
bool give_usual_hours(When& when) {
  struct Part {
    std::string_view words;
    Value start;
    Value end;
  };
  constexpr std::array<Part, 3> kParts{{{"morning am vormittag matin", 6, 12},
                                        {"afternoon pm nachmittag", 12, 17},
                                        {"evening abend soir", 17, 24}}};
  const std::size_t last = when.day.rfind(' ') + 1;
  for (const Part& part : kParts) {
    if (when.start || !is_one_of(when.day.substr(last), part.words)) continue;
    when.day.resize(last > 0 ? last - 1 : 0);
    when.start = part.start * kHour;
    when.length = (part.end - part.start) * kHour;
    return true;
  }
  return false;
}

class TimeRules {
 public:
  TimeRules(Roster& roster, Directory& directory, const ReadOptions& options)
      : roster_(roster), directory_(directory), options_(options) {}

  void settle(bool dated) {
    bool about_talks = !rules_.speakers.empty();
    for (const Statement& statement : roster_.statements) {
      if (statement.kind == RuleKind::duration) durations_.push_back(&statement);
      about_talks |= statement.kind == RuleKind::speaker;
      if (statement.kind < RuleKind::day) continue;
      for (const Value slot : directory_.slots(statement.slot, statement))
        stated_[slot][statement.kind] = &statement;
    }
    const RuleOptions& given = options_.rules;
    const bool of_people = rules::gives_several(rules_) || !rules_.speakers.empty();
    const bool needed =
        of_people || dated || given.no_overlap || !durations_.empty() || !given.durations.empty();
    constexpr std::size_t kMostLabelsLookedAt = 2000;  // only for a note
    if (options_.pairs || rules_.gift ||
        (!needed && (!scale_.has_labels() || scale_.labels.size() > kMostLabelsLookedAt))) {
      return;
    }
    // A note is not worth a pass over everyone's options.
    const Domain slots = needed ? rules::slots_in(roster_.problem, rules_)
                                : Domain::interval(0, std::ssize(scale_.labels) - 1);
    constexpr Wide kMostPeriods = 1'000'000;
    if (slots.size() > kMostPeriods) throw Error("rules need at most a million slots; see --step");
    scale_.has_labels() || !stated_.empty() ? read_labels(slots.values())
                                            : read_scale(slots.values());
    if (needed && !guess_.empty()) roster_.notes.push_back(guess_);
    if (of_people) roster_.notes.insert(roster_.notes.end(), doubts_.begin(), doubts_.end());
    read_durations();
    settle_rooms(about_talks);
    if (of_people || rules_.exclusive_rooms || !rules_.durations.empty()) describe(slots);
  }

 private:
  void read_scale(const std::vector<Value>& slots) {
    for (const Value slot : slots)
      rules_.periods[slot] = {checked(scale_.origin + Wide{slot} * scale_.step)};
    unit_ = scale_.kind == ItemKind::integer ? 1
            : scale_.kind == ItemKind::date  ? kSecondsPerDay
                                             : 60;
    roster_.has_clock = scale_.kind != ItemKind::date;
    if (scale_.kind == ItemKind::date || scale_.kind == ItemKind::date_and_time)
      roster_.why_undated = has_year(scale_.pattern) ? "" : "their dates have no year";
  }

  /// The label, with what a table of slots says in place of what it says itself.
  [[nodiscard]] When when_of(Value slot) const {
    const auto read = [&](const std::string& text) {
      constexpr Value kEarliest = 7 * kHour;
      When own = when_in(text, date_order_);
      if (twelve_hours_ && own.half_is_open && *own.start < kEarliest) *own.start += kHalfDay;
      return own;
    };
    When when = read(scale_.name(slot));
    const auto found = stated_.find(slot);
    if (found == stated_.end()) return when;
    const auto text = [&](RuleKind kind) {
      return found->second.contains(kind) ? found->second.at(kind)->text : "";
    };
    if (const auto start = found->second.find(RuleKind::start); start != found->second.end()) {
      const When own = when;
      when = read(text(RuleKind::day) + ' ' + start->second->text);
      if (!when.start && !when.date && when.day.empty()) start->second->fail("this is not a time");
      if (!when.date && when.day.empty())
        std::tie(when.date, when.day) = std::tie(own.date, own.day);
      when.room = scale_.name(slot);
    }
    if (const auto cell = found->second.find(RuleKind::end); cell != found->second.end()) {
      const When end = when_in(cell->second->text, date_order_);
      if (!end.start || !when.start)
        cell->second->fail("an end needs a clock time, and so does its start");
      when.length = *end.start - *when.start;
      when.is_24_hour |= end.is_24_hour;
      when.has_unread_time = false;
      if (end.date && when.date) when.length += end.date->seconds - when.date->seconds;
      while (when.length <= 0 && !(end.date && when.date))
        when.length += twelve_hours_ && end.half_is_open ? kHalfDay : kSecondsPerDay;
      if (when.length <= 0) cell->second->fail("this is not after the start");
    }
    if (!when.date && when.day.empty()) {
      const When day = when_in(text(RuleKind::day), date_order_);
      std::tie(when.date, when.day) = std::tie(day.date, day.day);
    }
    if (found->second.contains(RuleKind::room)) when.room = text(RuleKind::room);
    return when;
  }

  /// Series of days lie far apart, in the order in which they come.
  Value midnight_of(const When& when) {
    if (when.date && when.day.empty()) return when.date->seconds;
    if (when.day.empty()) return 0;
    const Day day = day_in(when.day);
    if (day.series.empty() && day.weekday && !when.date)
      return (*day.weekday + kWeek - first_weekday_) % kWeek * kSecondsPerDay;
    constexpr Value kApart = 1000 * kSecondsPerDay;
    constexpr Value kFirst = -1000'000 * kApart;
    const std::string key = (when.date ? std::to_string(when.date->seconds) : "") + day.series;
    return kFirst + kApart * days_.emplace(key, days_.size() + 1).first->second +
           (day.number + day.weekday.value_or(0)) * kSecondsPerDay;
  }

  /// Which clock the slots use, and when their week starts: so that Monday follows Sunday, unless
  /// all seven days are there. Returns whether any has a clock time.
  bool choose_clock_and_week(const std::vector<Value>& slots) {
    bool has_clock = false;
    bool has_24_hours = false;
    std::set<int> weekdays;
    for (const Value slot : slots) {
      const When when = when_of(slot);
      has_clock |= when.start.has_value();
      has_24_hours |= when.is_24_hour;
      const std::optional<int> weekday = day_in(when.day).weekday;
      if (weekday && weekdays.empty()) first_weekday_ = *weekday;
      if (weekday) weekdays.insert(*weekday);
    }
    twelve_hours_ = !has_24_hours;
    if (!has_clock || weekdays.size() < kWeek) first_weekday_ = 0;
    while (has_clock && weekdays.size() < kWeek && weekdays.contains(0) &&
           weekdays.contains((first_weekday_ + kWeek - 1) % kWeek)) {
      first_weekday_ = (first_weekday_ + kWeek - 1) % kWeek;
    }
    return has_clock;
  }

  /// The same for slots whose days can be compared.
  static std::string calendar_of(const When& when) {
    if (when.date) return has_year(when.date->pattern) ? "date" : "date without a year";
    if (when.day.empty()) return "no day";
    if (!when.start) return "no clock";
    const Day day = day_in(when.day);
    return day.series.empty() ? "weekday" : day.number > 0 ? "counted" : "words";
  }

  /// Says what had to be guessed, and where an overlap may go unseen: one example of each kind.
  void collect_doubts(const std::vector<std::pair<Value, When>>& read) {
    const auto name = [&](const auto& entry) { return in_quotes(scale_.name(entry.first)); };
    const auto first = [&](auto test) {
      return std::find_if(read.begin(), read.end(), [&](auto& own) { return test(own.second); });
    };
    const std::string advice = "; give a Day, Start and End in --capacities";
    // From 8:00 to 12:59, the day's first is far the likelier.
    const auto open = first([](const When& when) {
      return when.half_is_open && *when.start % kHalfDay >= kHour &&
             *when.start % kHalfDay < 8 * kHour;
    });
    if (open != read.end()) {
      guess_ = name(*open) + " has no am or pm, and is read as starting at " +
               spell_moment(*open->second.start, "%H:%M") +
               "; to be sure, write am or pm, or hours like 07:00 and 19:00";
    }
    const auto unread = first([](const When& when) { return when.has_unread_time; });
    if (unread != read.end()) {
      doubts_.push_back(name(*unread) +
                        " seems to name a time that cannot be read for sure, so an overlap may go "
                        "unseen; write it like 09:00-12:00");
    }
    const auto timed = first([](const When& when) { return when.start.has_value(); });
    if (timed == read.end()) return;
    const std::string calendar = calendar_of(timed->second);
    for (const auto& entry : read) {
      const When& when = entry.second;
      if (!rules_.periods.contains(entry.first) || when.has_unread_time ||
          (when.start && calendar_of(when) == calendar)) {
        continue;
      }
      doubts_.push_back("it is not known whether " + name(*timed) + " and " + name(entry) +
                        " overlap, as they name their times in different ways" + advice);
      break;
    }
    Value earliest = kMaxValue;
    for (const auto& [slot, period] : rules_.periods) earliest = std::min(earliest, period.start);
    const auto late = first([&](const When& when) {
      if (!when.start || *when.start + when.length <= kSecondsPerDay) return false;
      const std::string own = calendar_of(when);
      const Value round = own == "weekday" ? kWeek * kSecondsPerDay : kSecondsPerDay;
      return own == "words" || ((own == "weekday" || own == "no day") && own == calendar &&
                                midnight_of(when) + *when.start + when.length > earliest + round);
    });
    if (late != read.end()) {
      doubts_.push_back(name(*late) +
                        " runs past midnight, and no slot is taken to be on the day after; if one "
                        "is, give the slots dates");
    }
  }

  /// One date that fits only one order settles it for all.
  void choose_date_order(const std::vector<Value>& slots) {
    for (auto slot = slots.begin(); slot != slots.end() && !options_.date_order; ++slot) {
      const auto date_by = [&](DateOrder order) {
        date_order_ = order;
        return when_of(*slot).date.has_value();
      };
      const bool month_first = date_by(DateOrder::month_first);
      if (month_first == date_by(DateOrder::day_first)) continue;
      date_order_ = month_first ? DateOrder::month_first : DateOrder::day_first;
      return;
    }
    date_order_ = options_.date_order;
  }

  void read_labels(const std::vector<Value>& slots) {
    choose_date_order(slots);
    const bool has_clock = choose_clock_and_week(slots);
    std::vector<std::pair<Value, When>> read;
    std::map<std::string, std::string> rooms;  // the first spelling of each
    roster_.why_undated.clear();
    for (const Value slot : slots) {
      When& when = read.emplace_back(slot, when_of(slot)).second;
      if (!when.date || !has_year(when.date->pattern) || !when.day.empty()) {
        roster_.why_undated = in_quotes(scale_.name(slot)) + " has no date with a year";
      } else if (when.date_is_ambiguous) {
        roster_.why_undated =
            in_quotes(scale_.name(slot)) + " could have the day or the month first; see --dates";
      }
      if (has_clock && (rules_.rounds.empty() || !rules_.speakers.empty()) &&
          give_usual_hours(when) && doubts_.empty()) {
        doubts_.push_back(in_quotes(scale_.name(slot)) + " has no clock time, and is read as " +
                          spell_moment(*when.start, "%H:%M") + '-' +
                          spell_moment(*when.start + when.length, "%H:%M"));
      }
      // Two tasks of one day may follow each other, but two talks of one day and no more are
      // parallel.
      const bool of_a_day =
          (when.date || !when.day.empty()) && (when.room.empty() || !rules_.speakers.empty());
      if (!when.start && ((!when.is_session && !of_a_day) ||
                          (!rules_.rounds.empty() && rules_.speakers.empty() && !when.date))) {
        if (when.date) roster_.why_undated = in_quotes(scale_.name(slot)) + " has no clock time";
        continue;
      }
      rules_.periods[slot] = {midnight_of(when) + when.start.value_or(0), when.length,
                              rooms.emplace(identity_of(when.room), when.room).first->second};
      if (when.start) unit_ = 60;
      roster_.has_clock |= when.start.has_value();
      if (!unit_ && !when.is_session && (when.date || weekday_named(when.day)))
        unit_ = kSecondsPerDay;
    }
    collect_doubts(read);
  }

  [[nodiscard]] Value length_in(const Statement& statement) const {
    const std::optional<Value> length =
        unit_ == 1 ? parse_integer(statement.text)
                   : parse_length(statement.text, unit_in(statement.heading).value_or(*unit_));
    if (length.value_or(0) <= 0)
      statement.fail(unit_ == 1 ? "a duration is a whole number above 0"
                                : "write a duration like 45, 1:30 or 2h");
    return *length;
  }

  void read_durations() {
    const std::vector<std::string>& settings = options_.rules.durations;
    if (!unit_ && !settings.empty()) throw Error("--duration: the slots have no times");
    if (!durations_.empty() && !applies(*durations_[0])) durations_.clear();
    if (durations_.empty() && settings.empty()) return;
    std::vector<Value>& lengths = rules_.durations;
    lengths.resize(roster_.problem.names.size());
    for (const Statement* statement : durations_) {
      if (says_nothing(statement->text)) continue;
      Value& own = lengths[statement->person];
      if (own != 0 && own != length_in(*statement))
        statement->fail("an earlier row gives this another duration");
      own = length_in(*statement);
    }
    for (const std::string& setting : settings) {
      const Statement statement = option_statement("--duration", setting);
      if (statement.slot.empty()) {
        std::replace(lengths.begin(), lengths.end(), Value{0}, length_in(statement));
      } else {
        lengths[directory_.person(statement.slot, statement)] = length_in(statement);
      }
    }
  }

  /// Over numbered slots, "Length" may be that of a boat.
  bool applies(const Statement& first) {
    const std::string& column = first.guessed_column;
    if (!unit_ && column.empty()) first.fail("a duration needs slots that have times");
    if (column.empty() || (unit_ && (unit_ != 1 || person_rule_in(Heading(first.heading))->sure)))
      return true;
    const std::string applied = "; rule duration in " + column;
    roster_.reading.replace(roster_.reading.find(applied), applied.size(),
                            "; " + column + " not used");
    roster_.notes.push_back(unit_ ? unapplied_note(column, first.heading, {RuleKind::duration})
                                  : "column " + column + " (" + in_quotes(first.heading) +
                                        ") is not applied, as the slots have no times; give them a "
                                        "Start in --capacities");
    return false;
  }

  /// Two slots of one room that overlap.
  [[nodiscard]] std::optional<std::pair<Value, Value>> overlap() const {
    std::multimap<std::pair<std::string_view, Value>, Value> in_order;
    for (const auto& [slot, period] : rules_.periods)
      in_order.insert({{period.room, period.start}, slot});
    const auto found = std::adjacent_find(in_order.begin(), in_order.end(), [&](auto& a, auto& b) {
      return a.first.first == b.first.first &&
             b.first.second < a.first.second + rules_.periods.at(a.second).length;
    });
    if (found == in_order.end()) return std::nullopt;
    return std::pair(found->second, std::next(found)->second);
  }

  void settle_rooms(bool about_talks) {
    const bool asked = options_.rules.no_overlap;
    if (asked && rules_.periods.empty()) throw Error("--no-overlap: the slots have no times");
    const auto slots = overlap();
    rules_.exclusive_rooms = slots && (asked || about_talks);
    if (!slots || rules_.exclusive_rooms || !rules_.durations.empty()) return;
    roster_.notes.push_back(in_quotes(scale_.name(slots->first)) + " and " +
                            in_quotes(scale_.name(slots->second)) +
                            " overlap; if different people cannot have both, pass --no-overlap");
  }

  void describe(const Domain& slots) {
    if (!scale_.has_labels()) return;
    const auto roomed = std::find_if(rules_.periods.begin(), rules_.periods.end(),
                                     [](const auto& entry) { return !entry.second.room.empty(); });
    if (roomed != rules_.periods.end() && stated_.empty()) {
      roster_.notes.push_back("slots are read as a time and a place; that of " +
                              in_quotes(scale_.name(roomed->first)) + " is " +
                              in_quotes(roomed->second.room));
    }
    if (rules_.periods.empty() && rules_.speakers.empty()) return;
    for (const Value slot : slots.values()) {
      if (rules_.periods.contains(slot)) continue;
      roster_.notes.push_back(
          assignment::counted(slots.size() - rules_.periods.size(), "slot") + ", such as " +
          in_quotes(scale_.name(slot)) +
          ", can overlap no other, as no time is known; give a Start in --capacities");
      return;
    }
  }

  Roster& roster_;
  Directory& directory_;
  const ReadOptions& options_;
  rules::Rules& rules_ = roster_.rules;
  const SlotScale& scale_ = *roster_.slots;
  std::vector<const Statement*> durations_;
  std::map<Value, std::map<RuleKind, const Statement*>> stated_;
  std::map<std::string, Value> days_;
  std::optional<DateOrder> date_order_;
  bool twelve_hours_ = false;
  int first_weekday_ = 0;
  std::string guess_;                // of the half of the day
  std::vector<std::string> doubts_;  // that matter only to someone with several slots
  std::optional<Value> unit_;        // of a duration that is a bare number, if the slots have times
};

}  // namespace

void settle_times(Roster& roster, Directory& directory, const ReadOptions& options, bool dated) {
  TimeRules(roster, directory, options).settle(dated);
}

}  // namespace alldiff::tables
