#include "alldiff/tables/inference/content/slot_scale.hpp"

#include <array>

#include "alldiff/tables/formats/moment.hpp"
#include "alldiff/tables/formats/number.hpp"
#include "alldiff/tables/formats/text.hpp"

namespace alldiff::tables {
namespace {

std::string every(Value seconds) {
  constexpr std::array<std::pair<Value, std::string_view>, 4> kUnits{
      {{kSecondsPerDay, "day"}, {3600, "hour"}, {60, "minute"}, {1, "second"}}};
  const auto* unit = kUnits.begin();
  while (seconds % unit->first != 0) ++unit;
  const std::string name(unit->second);
  return seconds == unit->first
             ? " every " + name
             : " every " + std::to_string(seconds / unit->first) + ' ' + name + 's';
}

}  // namespace

std::string SlotScale::name(Value slot) const {
  if (has_labels()) return labels.at(slot);
  const auto measured = static_cast<Value>(origin + Wide{slot} * step);
  if (kind == ItemKind::integer) {
    std::string digits = std::to_string(measured);
    if (measured >= 0 && digits.size() < fewest_digits) {
      digits.insert(0, fewest_digits - digits.size(), '0');
    }
    return digits;
  }
  const auto written = spellings.find(measured);
  return written == spellings.end() ? spell_moment(measured, pattern) : written->second;
}

std::optional<Value> SlotScale::measure(std::string_view text) const {
  if (has_labels()) return label_keys.find(label_key(text));
  if (kind == ItemKind::integer) return parse_integer(text);
  const std::optional<Moment> moment = parse_moment(text, date_order);
  if (!moment || moment->has_date == (kind == ItemKind::time)) return std::nullopt;
  return moment->seconds;
}

std::optional<Value> SlotScale::find(std::string_view text) const {
  const std::optional<Value> measured = measure(trimmed(text));
  if (!measured) return std::nullopt;
  const Wide offset = Wide{*measured} - origin;
  if (offset % step != 0 || !fits_value(offset / step)) return std::nullopt;
  return static_cast<Value>(offset / step);
}

std::string SlotScale::label_key(std::string_view text) const {
  std::string key = identity_of(text);
  if (kind == ItemKind::weekday && weekday_named(key)) return key.substr(0, 3);
  if (kind == ItemKind::month && month_named(key)) return key.substr(0, 3);
  return key;
}

Value SlotScale::add_label(std::string_view text) {
  const std::uint32_t slot = label_keys.add(label_key(text));
  if (slot == labels.size()) labels.push_back(tidied(text));
  return slot;
}

std::string SlotScale::description() const {
  if (kind == ItemKind::integer) {
    return step == 1 ? "whole numbers" : "whole numbers every " + std::to_string(step);
  }
  if (kind == ItemKind::weekday) return "weekdays";
  if (has_labels()) return kind == ItemKind::month ? "months" : "labels";
  if (kind == ItemKind::time) return "times" + every(step);
  const bool by_number =
      pattern.find_first_of("bB") == std::string::npos && !pattern.starts_with("%Y");
  const bool day_first = pattern.find_first_of("de") < pattern.find_first_of("mf");
  return "dates" + every(step) + (!by_number ? "" : day_first ? ", day first" : ", month first");
}

}  // namespace alldiff::tables
