// When and where the slots are, and how long people take.

#include <algorithm>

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
    const Domain slots = rules::slots_in(roster_.problem, rules_);
    constexpr Wide kMostPeriods = 1'000'000;
    if (slots.size() > kMostPeriods) throw Error("rules need at most a million slots; see --step");
    scale_.has_labels() || !stated_.empty() ? read_labels(slots.values())
                                            : read_scale(slots.values());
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
    When when = when_in(scale_.name(slot), date_order_);
    const auto found = stated_.find(slot);
    if (found == stated_.end()) return when;
    const auto text = [&](RuleKind kind) {
      return found->second.contains(kind) ? found->second.at(kind)->text : "";
    };
    if (const auto start = found->second.find(RuleKind::start); start != found->second.end()) {
      const When own = when;
      when = when_in(text(RuleKind::day) + ' ' + start->second->text, date_order_);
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
      when.length += end.date && when.date ? end.date->seconds - when.date->seconds
                     : when.length <= 0    ? kSecondsPerDay
                                           : 0;
      if (when.length <= 0) cell->second->fail("this is not after the start");
    }
    if (!when.date && when.day.empty()) {
      const When day = when_in(text(RuleKind::day), date_order_);
      std::tie(when.date, when.day) = std::tie(day.date, day.day);
    }
    if (found->second.contains(RuleKind::room)) when.room = text(RuleKind::room);
    return when;
  }

  /// Days that are only words lie far apart, in the order in which they come.
  Value midnight_of(const When& when) {
    if (when.date && when.day.empty()) return when.date->seconds;
    if (when.day.empty()) return 0;
    if (const std::optional<int> weekday = weekday_named(when.day); weekday && !when.date)
      return *weekday * kSecondsPerDay;
    constexpr Value kApart = 1000 * kSecondsPerDay;
    constexpr Value kFirst = -1000'000 * kApart;
    const std::string key = (when.date ? std::to_string(when.date->seconds) : "") + when.day;
    return kFirst + kApart * days_.emplace(key, days_.size() + 1).first->second;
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
    std::map<std::string, std::string> rooms;  // the first spelling of each
    roster_.why_undated.clear();
    for (const Value slot : slots) {
      const When when = when_of(slot);
      if (!when.date || !has_year(when.date->pattern) || !when.day.empty()) {
        roster_.why_undated = in_quotes(scale_.name(slot)) + " has no date with a year";
      } else if (when.date_is_ambiguous) {
        roster_.why_undated =
            in_quotes(scale_.name(slot)) + " could have the day or the month first; see --dates";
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
  std::optional<Value> unit_;  // of a duration that is a bare number, if the slots have times
};

}  // namespace

void settle_times(Roster& roster, Directory& directory, const ReadOptions& options, bool dated) {
  TimeRules(roster, directory, options).settle(dated);
}

}  // namespace alldiff::tables
