#include "alldiff/tables/reports/fields.hpp"

#include <numeric>

#include "alldiff/tables/formats/moment.hpp"

namespace alldiff::tables {
namespace {

bool runs_read_back(const SlotScale& scale, std::span<const Domain> sets) {
  if (scale.kind == ItemKind::integer && scale.step == 1) return true;
  if (scale.kind == ItemKind::date && scale.step == kSecondsPerDay) return true;
  Wide slots = 0;
  std::optional<Value> first;
  Value common_step = 0;
  for (const Domain& set : sets) {
    slots += set.size();
    if (scale.kind != ItemKind::time && scale.kind != ItemKind::date_and_time) continue;
    for (const Interval run : set.runs()) {
      if (!first) first = run.lo;
      common_step = std::gcd(common_step, std::gcd(run.lo - *first, run.hi - *first));
    }
  }
  // Too many to spell out: these read back with the same --step.
  constexpr Wide kMostSpelledOut = 1'000'000;
  return common_step == 1 || slots > kMostSpelledOut;
}

/// In quotes if it would otherwise read back as several.
std::string as_item(const std::string& name) {
  if (name.find_first_of(" ,;|") == std::string::npos &&
      std::string_view("\"'{[(").find(name[0]) == std::string_view::npos) {
    return name;
  }
  const char quote = name.find('"') == std::string::npos ? '"' : '\'';
  return quote + name + quote;
}

}  // namespace

Field slot_field(const Roster& roster, Value slot) {
  const bool plain = roster.slots->kind == ItemKind::integer && roster.slots->fewest_digits == 0;
  return {roster.slots->name(slot), plain ? Field::Kind::number : Field::Kind::text};
}

SlotSetWriter::SlotSetWriter(const Roster& roster, std::span<const Domain> sets, Format format)
    : roster_(roster),
      json_(format == Format::json),
      as_runs_(!roster.slots->has_labels() && runs_read_back(*roster.slots, sets)) {}

Field SlotSetWriter::operator()(const Domain& slots) const {
  std::string text;
  const auto append = [&](Value lo, Value hi) {
    if (!text.empty()) text += json_ ? ", " : " ";
    if (json_) {
      const std::string first = json_of(slot_field(roster_, lo));
      text += lo == hi
                  ? first
                  : "{\"from\": " + first + ", \"to\": " + json_of(slot_field(roster_, hi)) + '}';
    } else {
      const std::string item =
          roster_.slots->name(lo) + (lo == hi ? "" : ".." + roster_.slots->name(hi));
      const bool reads_as_one = !roster_.slots->has_labels() && slots == Interval{lo, hi};
      text += reads_as_one ? item : as_item(item);
    }
  };
  for (const Interval run : slots.runs()) {
    if (as_runs_) {
      append(run.lo, run.hi);
    } else {
      for (Wide slot = run.lo; slot <= run.hi; ++slot) append(slot, slot);
    }
  }
  if (json_) return {{}, Field::Kind::text, '[' + text + ']'};
  if (roster_.slots->kind != ItemKind::integer) return {std::move(text)};
  return {std::move(text),
          slots.fixed() ? slot_field(roster_, slots.min()).kind : Field::Kind::numbers};
}

}  // namespace alldiff::tables
