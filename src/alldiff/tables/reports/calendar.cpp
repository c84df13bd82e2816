#include "alldiff/tables/reports/calendar.hpp"

#include <libical/ical.h>

#include <algorithm>
#include <ctime>
#include <memory>

#include "alldiff/assignment/text.hpp"

namespace alldiff::tables {
namespace {

constexpr Value kUsualLength = 3600;

/// The same for the same event in a later plan, so that a calendar replaces it (FNV-1a).
std::string identifier(std::initializer_list<std::string> parts) {
  std::uint64_t hash = 0xcbf29ce484222325U;
  for (const std::string& part : parts) {
    for (const char c : part + '\n') hash = (hash ^ static_cast<unsigned char>(c)) * 0x100000001b3U;
  }
  return "alldiff-" + std::to_string(hash);
}

/// Of a slot that does not say: up to the next one in its room, and at most an hour.
std::map<Value, Value> usual_lengths(const std::map<Value, rules::Period>& periods) {
  std::map<std::pair<std::string_view, Value>, Value> starts;
  for (const auto& [slot, period] : periods) starts[{period.room, period.start}] = slot;
  std::map<Value, Value> lengths;
  for (const auto& [slot, period] : periods) {
    const auto next = starts.upper_bound({period.room, period.start});
    const bool follows = next != starts.end() && next->first.first == period.room;
    lengths[slot] =
        follows ? std::min(next->first.second - period.start, kUsualLength) : kUsualLength;
  }
  return lengths;
}

}  // namespace

std::string calendar_of(const Roster& roster, const rules::Plan& plan, const std::string& title) {
  const std::unique_ptr<icalcomponent, void (*)(icalcomponent*)> calendar(
      icalcomponent_new_vcalendar(), icalcomponent_free);
  icalcomponent_add_property(calendar.get(), icalproperty_new_version("2.0"));
  icalcomponent_add_property(calendar.get(),
                             icalproperty_new_prodid("-//alldiff//" ALLDIFF_VERSION "//EN"));
  const icaltimetype now =
      icaltime_from_timet_with_zone(std::time(nullptr), 0, icaltimezone_get_utc_timezone());
  const auto moment = [&](Value seconds) {
    return icaltime_from_string(
        spell_moment(seconds, roster.has_clock ? "%Y%m%dT%H%M%S" : "%Y%m%d").c_str());
  };
  const std::map<Value, Value> usual = usual_lengths(roster.rules.periods);
  for (std::size_t person = 0; person < plan.slots.size(); ++person) {
    const std::string name = assignment::person_text(roster.problem, person);
    for (std::size_t at = 0; at < plan.slots[person].size(); ++at) {
      const Value slot = plan.slots[person][at];
      const rules::Period& period = roster.rules.periods.at(slot);
      Value length = roster.rules.durations.empty() ? 0 : roster.rules.durations[person];
      if (length == 0) length = period.length > 0 ? period.length : usual.at(slot);
      if (!roster.has_clock) length = ceil_div(length, kSecondsPerDay) * kSecondsPerDay;

      icalcomponent* event = icalcomponent_new_vevent();
      icalcomponent_add_component(calendar.get(), event);
      icalcomponent_set_uid(event, identifier({title, name, std::to_string(at)}).c_str());
      icalcomponent_set_dtstamp(event, now);
      icalcomponent_set_dtstart(event, moment(period.start));
      icalcomponent_set_dtend(event, moment(period.start + length));
      icalcomponent_set_summary(event, name.c_str());
      if (!period.room.empty())
        icalcomponent_set_location(event, assignment::printable(period.room).c_str());
    }
  }
  const std::unique_ptr<char, void (*)(void*)> text(icalcomponent_as_ical_string_r(calendar.get()),
                                                    icalmemory_free_buffer);
  return text.get();
}

}  // namespace alldiff::tables
