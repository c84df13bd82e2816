// The readings with one slot in each of several columns, best first.

#include <map>

#include "alldiff/tables/formats/number.hpp"
#include "alldiff/tables/formats/text.hpp"
#include "alldiff/tables/inference/layout/rule_columns.hpp"

namespace alldiff::tables {
namespace {

bool holds_single_slots(const Column& c) { return holds_words(c) && !c.mostly(c.several); }

/// Whether the numbers could name slots: nobody has one twice.
bool numbers_differ(const Survey& survey, const Columns& columns) {
  std::size_t clean = 0;
  for (const std::uint32_t row : survey.sample) {
    std::set<std::optional<Value>> seen{std::nullopt};
    clean += all(columns, [&](const Column& c) {
      const std::string_view cell = survey.sheet[{row, c.index}];
      return !is_number(cell) || seen.insert(parse_integer(cell)).second;
    });
  }
  return 10 * clean >= 9 * survey.sample.size();  // one in ten may slip
}

std::vector<Columns> with_several(const std::map<std::string, Columns>& groups) {
  std::vector<Columns> families;
  for (const auto& [key, group] : groups) {
    if (group.size() > 1) families.push_back(group);
  }
  return families;
}

/// Columns whose headings differ only in their place.
std::vector<Columns> families_in(const Columns& columns) {
  std::map<std::string, Columns> by_stem;
  for (const Column* column : columns) {
    if (column->heading.place) by_stem[column->heading.stem].push_back(column);
  }
  return with_several(by_stem);
}

/// Columns whose headings start or end with the same unknown word, which could be "choice".
std::vector<Columns> worded_alike(const Columns& columns) {
  for (const auto end : {&Heading::unknown_end, &Heading::unknown_start}) {
    std::map<std::string, Columns> groups;
    for (const Column* column : columns) {
      if (!(column->heading.*end).empty()) groups[column->heading.*end].push_back(column);
    }
    if (std::vector<Columns> families = with_several(groups); !families.empty()) return families;
  }
  return {};
}

bool has_a_place_twice(const Columns& columns) {
  std::set<int> places;
  return any(columns, [&](const Column& c) {
    return c.heading.place && !places.insert(*c.heading.place).second;
  });
}

void propose_headed_choices(const Survey& survey, const Columns& columns, Readings& readings) {
  std::vector<Columns> families{columns};
  if (has_a_place_twice(columns)) families = families_in(columns);
  for (Columns& family : families) {
    // "Food preference" is none of "Choice 1" and "Choice 2", but "Reserve" may be.
    const Columns placed =
        those(family, [](const Column& c) { return c.heading.place.has_value(); });
    const Texts pool = items_of(placed);
    if (placed.size() > 1) {
      family = those(family,
                     [&](const Column& c) { return c.heading.place || items_among(c, pool) > 0; });
    }
    const bool numeric =
        any(family, [](const Column& c) { return c.numeric(); }) && !any(family, holds_words);
    int score = kStated + (sharing_a_pool(family).empty() && placed.empty() ? kStrained : kTelling);
    if (numeric) {
      // "Preference for project 1" above numbers may be a rating of that project.
      const bool rated = placed.size() < 2 || all(family, [](const Column& c) {
                           const std::vector<std::string> words = heading_words(c.heading.text);
                           return words.size() > 2 && is_digit(words.back()[0]) &&
                                  Heading(words.end()[-2]).topic == Topic::slot;
                         });
      score = !numbers_differ(survey, family) ? kPossible
              : rated                         ? kMayBeSlots + kLikely + 1
                                              : kStated + kPossible;
    }
    readings.push_back({Shape::choices, by_place(family), score, "headed as choices"});
  }
}

/// Under headings that do not say, numbers may be the slots chosen as well as their costs.
void propose_numbered_choices(const Survey& survey, Readings& readings) {
  const int as_costs = kMayBeSlots + (survey.has_goal() ? kTelling : kLikely);
  const Columns numeric = those(survey.open_columns(), [](const Column& c) {
    return c.numeric() && c.amounts() > 0 && c.heading.item.empty();
  });
  if (numeric.size() < 2 ||
      any(survey.others, [](const Column& c) { return c.legend_of != nullptr; }))
    return;
  if (!survey.region.header) {
    if (!survey.has_goal()) readings.push_back({Shape::choices, numeric, as_costs, "numbers"});
    return;
  }
  std::vector<Columns> families = families_in(numeric);
  if (families.empty()) families = worded_alike(numeric);
  if (families.empty() && survey.is_foreign()) {
    families = {sharing_a_pool(numeric)};
  }
  for (const Columns& family : families) {
    const bool recur = !sharing_a_pool(family).empty() ||
                       any(family, [](const Column& c) { return c.repeats > 0; });
    if (family.size() < 2 || !recur || !numbers_differ(survey, family)) continue;
    const Heading& heading = family[0]->heading;
    constexpr std::size_t kPeoplePerChoice = 4;  // far more than a grid of costs could place
    const bool rankings = holds_rankings(survey, family);
    const bool may_say_choice =
        !heading.place || heading.stem.empty()
            ? !rankings && (!heading.place || *heading.place == 0 ||
                            survey.sample.size() > kPeoplePerChoice * family.size())
            : heading.polarity == Polarity::unknown || heading.topic == Topic::options;
    if (may_say_choice)
      readings.push_back(
          {Shape::choices, by_place(family), as_costs, "numbers that nobody has twice"});
  }
}

}  // namespace

bool is_headed_choice(const Column& c) {
  const Heading& heading = c.heading;
  if (c.mostly(c.ranks)) return false;
  if (!heading.item.empty() && !mentions(heading.item, Topic::choice)) {
    return heading.place && holds_words(c) && heading_words(heading.item).size() == 1 &&
           !c.ticked();
  }
  for (const char* word :
       {"backup", "reserve", "alternative", "fallback", "runner-up", "ersatz", "top pick"}) {
    if (holds_single_slots(c) && folded(heading.text) == word) return true;
  }
  const bool bare_ordinal = heading.stem.empty() && !is_number(heading.text);
  return c.is(Topic::choice) || (heading.place && (c.is(Topic::rank) || bare_ordinal));
}

void propose_choices(const Survey& survey, Readings& readings) {
  // Above ticks "Choice 1" is a slot, unless the first choice has labels and the ticks mean "any".
  const bool labelled =
      any(survey.candidates, [](const Column& c) { return is_headed_choice(c) && holds_words(c); });
  const Columns open = those(survey.open_columns(), [&](const Column& c) {
    return (!(c.mostly(c.marks) && c.ticks > 0) ||
            (labelled && c.heading.place && is_headed_choice(c))) &&
           c.heading.polarity != Polarity::negated;
  });
  // "Morning 1", "Morning 2", "Evening 1" and "Evening 2" need not say "choice".
  const Columns placed = those(open, [](const Column& c) {
    return c.heading.place && c.heading.is_calendar && holds_single_slots(c) && !c.mostly(c.ranks);
  });
  for (const Columns& columns : {those(open, is_headed_choice), placed}) {
    const Rounds rounds = rounds_among(columns);
    if (rounds.names.empty() || (columns == placed && columns.size() == rounds.names.size()))
      continue;
    readings.push_back(
        {Shape::choices, columns, kStated + kTelling + kClearLead, "choices for each round"});
    return;
  }
  if (const Columns headed = those(open, is_headed_choice); headed.size() > 1) {
    const std::size_t before = readings.size();
    propose_headed_choices(survey, headed, readings);
    if (readings.size() > before) return;
  }
  propose_numbered_choices(survey, readings);
  const Columns singles = those(open, [](const Column& c) {
    return (holds_single_slots(c) && !c.mostly(c.ranks)) || c.filled == c.marks;
  });
  if (!survey.region.header) {
    if (singles.size() > 1 &&
        !any(open, [](const Column& c) { return c.several > 0 && c.texts < c.filled; })) {
      // Among labels, a column of numbers is something else.
      const bool in_front = singles[0] != open[0] && singles.size() > 2;
      readings.push_back({Shape::choices, in_front ? singles : open, kMayBeSlots + kTelling,
                          "one slot to a cell"});
    }
    return;
  }
  const Columns unbracketed =
      those(singles, [](const Column& c) { return c.heading.item.empty(); });
  for (const Columns& family : families_in(unbracketed)) {
    // "Shift 1" and "Shift 2" are choices, but "T1" and "T2" could be anything.
    const Heading& heading = family[0]->heading;
    const bool known =
        heading.stem.empty() || (heading.topic != Topic::unknown && !heading.is_calendar);
    if (!any(family, holds_words) || !known) continue;
    const bool varied = items_of(family).size() >= family.size() || heading.stem.empty();
    readings.push_back({Shape::choices, by_place(family),
                        kOfOptions + (varied ? kTelling : kPossible),
                        "numbered columns of one slot each"});
  }
  const Columns pooled = sharing_a_pool(those(singles, holds_words));
  if (survey.options.shape == Shape::choices && pooled.size() > 1) {
    readings.push_back({Shape::choices, by_place(pooled), kSilent, "one slot each, from one pool"});
  }
}

}  // namespace alldiff::tables
