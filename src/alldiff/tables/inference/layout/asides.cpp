// The columns that tell about the person or the form, and not about slots.

#include <map>

#include "alldiff/tables/formats/text.hpp"
#include "alldiff/tables/inference/layout/survey.hpp"
#include "alldiff/tables/inference/words/rule_words.hpp"

namespace alldiff::tables {
namespace {

constexpr const char* kByHeading = "by its heading";

std::optional<Aside> aside_by_cells(const Column& c) {
  if (c.mostly(c.addresses)) return Aside{ColumnRole::detail, "mail addresses", true};
  if (c.stamps == 0 || 3 * c.stamps < c.filled || c.several > 0) return std::nullopt;
  // A table of machines may well have windows to the second.
  const bool may_be_slots = c.is(Topic::earliest) || c.is(Topic::latest) || c.is(Topic::options) ||
                            c.is(Topic::choice) || c.is(Topic::slot);
  return Aside{ColumnRole::bookkeeping, "time stamps", !may_be_slots};
}

std::optional<Aside> firmly_aside(const Column& c) {
  const Heading& heading = c.heading;
  // "Phone desk" above ticks is a slot, and "Which phone shifts suit you?" a list of them.
  const bool ticked_slot = c.mostly(c.marks) && heading.text.find(' ') != std::string::npos;
  const bool lists_slots = c.several > 0 && (c.recurring > 0 || c.texts == 0) &&
                           (heading.has(Topic::options) || heading.has(Topic::things));
  if (ticked_slot || lists_slots ||
      (!heading.item.empty() && c.mostly(c.marks + c.numbers + c.ranks))) {
    return std::nullopt;
  }
  switch (heading.topic) {
    case Topic::free_text:
      return Aside{ColumnRole::free_text, kByHeading, true};
    case Topic::bookkeeping:
    case Topic::id:
      return Aside{ColumnRole::bookkeeping, kByHeading, true};
    case Topic::contact:
    case Topic::given_name:
    case Topic::family_name:
      return Aside{ColumnRole::detail, kByHeading, true};
    case Topic::total:
      return Aside{ColumnRole::total, kByHeading, true};
    default:
      return std::nullopt;
  }
}

bool states_a_rule(const Column& c) {
  const std::optional<RuleGuess> rule = person_rule_in(c.heading);
  if (rule && rule->kind == RuleKind::previous) return c.is(Topic::latest) && c.mostly(c.texts);
  if (!rule || !rule->sure || rule->kind == RuleKind::speaker) return false;
  // Above numbers, "Family" is a slot like "Work".
  if (rule->kind == RuleKind::household && c.numeric()) return false;
  const bool counts = rule->kind >= RuleKind::wanted && rule->kind <= RuleKind::at_most;
  return counts ? c.texts == 0 && c.ticks == 0 && c.slots == 0 : !c.mostly(c.marks) || c.ticks == 0;
}

std::optional<Aside> likely_aside(const Column& c) {
  const Heading& heading = c.heading;
  if (!heading.item.empty() || heading.is_calendar || c.is(Topic::choice)) return std::nullopt;
  const bool counts = heading.has(Topic::amount) && c.mostly(c.numbers);
  const bool keeps_company =
      heading.has(Topic::company) && !c.is(Topic::options) && !c.ticked() && c.numbers == 0;
  if (heading.has(Topic::rule) || counts || keeps_company || states_a_rule(c))
    return Aside{ColumnRole::rule, kByHeading};
  if (c.is(Topic::name) && heading.has(Topic::id)) return Aside{ColumnRole::detail, kByHeading};
  if (heading.has(Topic::outcome))
    return Aside{ColumnRole::detail, "an earlier result, by its heading"};
  const bool of_slots = c.is(Topic::options) || c.is(Topic::slot);
  const bool about_person =
      c.ticked() && c.marks > 0 ? heading.has(Topic::trait)
      : c.numeric() || c.ticked()
          ? heading.has(Topic::measure) ||
                heading_words(heading.text) == std::vector<std::string>{"class"}
          : heading.has(Topic::measure) || heading.has(Topic::detail);
  if (about_person && !of_slots) return Aside{ColumnRole::detail, kByHeading};
  const bool prose = c.mostly(c.sentences) && 3 * c.recurring <= c.filled;
  if (prose && c.ranks == 0 && !of_slots)
    return Aside{ColumnRole::free_text, "sentences that seldom recur"};
  return std::nullopt;
}

/// "Year 1", "Year 2" and "Class A", "Class B" are slots, whatever one of them alone would be.
void keep_families(std::vector<Column>& columns) {
  const auto key_of = [](const Column& c) {
    std::vector<std::string> words = heading_words(c.heading.text);
    return words.size() == 2 && (words[1].size() == 1 || is_digit(words[1][0])) ? words[0] : "";
  };
  std::map<std::string, int> members;
  for (const Column& column : columns) ++members[key_of(column)];
  for (Column& column : columns) {
    if (!column.aside || column.aside->firm) continue;
    if (const std::string key = key_of(column); !key.empty() && members[key] > 1)
      column.aside.reset();
  }
}

/// Moodle follows each "Clay" with "Clay - Text" and "Clay - Allocation".
void find_legends(std::vector<Column>& columns) {
  std::map<std::string, std::vector<std::pair<Column*, const Column*>>> by_ending;
  const Column* base = nullptr;
  for (Column& column : columns) {
    const std::string& text = column.heading.text;
    if (base != nullptr && !base->heading.text.empty() &&
        text.starts_with(base->heading.text + " - ")) {
      by_ending[text.substr(base->heading.text.size())].emplace_back(&column, base);
    } else {
      base = &column;
    }
  }
  for (const auto& [ending, pairs] : by_ending) {
    const auto numeric = [](const auto& pair) {
      return pair.second->numbers == pair.second->filled;
    };
    if (pairs.size() < 2 || !std::all_of(pairs.begin(), pairs.end(), numeric)) continue;
    for (const auto& [column, owner] : pairs) {
      column->aside = {ColumnRole::bookkeeping, "goes with " + in_quotes(owner->heading.text),
                       true};
      column->legend_of = owner;
    }
  }
}

}  // namespace

void set_aside(std::vector<Column>& columns) {
  for (Column& column : columns) {
    column.aside = firmly_aside(column);
    if (!column.aside) column.aside = aside_by_cells(column);
    if (!column.aside) column.aside = likely_aside(column);
  }
  // Microsoft Forms has "Start time" before "Completion time".
  for (std::size_t at = 0; at + 1 < columns.size(); ++at) {
    const std::optional<Aside>& next = columns[at + 1].aside;
    const bool dated =
        columns[at].stamps > 0 || (columns[at].slots > 0 && columns[at].is(Topic::earliest));
    if (dated && next && next->firm && next->role == ColumnRole::bookkeeping &&
        columns[at + 1].numbers == 0) {
      columns[at].aside = {ColumnRole::bookkeeping, "time stamps", true};
    }
  }
  keep_families(columns);
  find_legends(columns);
}

}  // namespace alldiff::tables
