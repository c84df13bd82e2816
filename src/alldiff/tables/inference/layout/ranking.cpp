// From the readings that the shapes propose to those that the options leave, best first.

#include "alldiff/tables/formats/text.hpp"
#include "alldiff/tables/inference/layout/reading.hpp"
#include "alldiff/tables/inference/words/items.hpp"

namespace alldiff::tables {
namespace {

/// What a reading of exclusions loses against any reading of wishes.
constexpr int kNegationPenalty = 4;

Reading reading_of_lone_column(const Survey& survey, const Column& column) {
  Reading reading{Shape::lists, {&column}, 0, "the only column that can hold slots"};
  const std::string heading = folded(column.heading.text);
  if (heading == "value") reading.shape = Shape::rows;  // as `solve` writes it
  if (!column.is(Topic::unknown) || heading.empty() || column.heading.polarity == Polarity::negated)
    return reading;
  if (column.mostly(column.marks)) reading.shape = Shape::marks;
  if (survey.has_goal() && column.numeric()) reading.shape = Shape::costs;
  return reading;
}

/// Keeps what `--shape` and `--columns` allow.
void restrict_to_options(const Survey& survey, Readings& readings) {
  const ReadOptions& options = survey.options;
  if (const std::optional<Shape> shape = options.shape) {
    const bool ranked = *shape == Shape::marks && !options.ranks.empty();
    const Reading fallback{ranked ? Shape::costs : *shape, survey.candidates, 0,
                           "as the options say"};
    for (Reading& reading : readings) {
      if (reading.is_grid() && fallback.is_grid()) reading.shape = fallback.shape;
    }
    std::erase_if(readings,
                  [&](const Reading& reading) { return reading.shape != fallback.shape; });
    if (readings.empty()) readings = {fallback};
    if (*shape == Shape::windows && readings[0].columns.size() != 2) {
      readings[0].columns =
          those(survey.candidates, [](const Column& c) { return c.mostly(c.numbers + c.slots); });
    }
  }
  for (Reading& reading : readings) {
    if (options.columns.empty()) break;
    reading.why = "as the options say";
    if (reading.shape != Shape::rows) reading.columns = survey.candidates;
  }
}

/// Whether a column of exclusions speaks of the slots of a reading.
bool bears_on(const Column& column, const Reading& reading) {
  Texts slots = reading.is_grid() ? Texts{} : items_of(reading.columns);
  for (const Column* own : reading.columns) {
    if (reading.is_grid()) slots.insert(identity_of(own->heading.label()));
  }
  const auto kind_of = [](const Texts& items) {
    for (const std::string& item : items) {
      if (const ItemKind kind = classify(item).kind; kind != ItemKind::label) return kind;
    }
    return ItemKind::label;
  };
  const bool typed_alike = column.texts == 0 && kind_of(slots) != ItemKind::label &&
                           kind_of(slots) == kind_of(column.items);
  return !reading.columns.empty() && column.ticks == 0 && reading.shape != Shape::days &&
         !reading.columns[0]->aside && (items_among(column, slots) > 0 || typed_alike);
}

/// Sets the sense of each reading, and gives those of wishes the exclusions that bear on them.
void settle_exclusions(const Survey& survey, Readings& readings) {
  const bool open = survey.exceptions.empty() && !survey.options.exclusions;
  const Columns negated = those(survey.candidates, [&](const Column& c) {
    return open && c.heading.polarity == Polarity::negated && c.heading.item.empty() && !c.aside;
  });
  Columns absorbed;
  for (Reading& reading : readings) {
    reading.exceptions = survey.exceptions;
    // "Conflict studies" above ticks is a slot, but "Cannot" among lists is no wish.
    const Columns wishes = without(reading.columns, negated);
    if (!wishes.empty() && !reading.is_grid() && reading.shape != Shape::windows)
      reading.columns = wishes;
    reading.exclusions =
        survey.options.exclusions.value_or(polarity_of(survey, reading) == Polarity::negated);
    if (reading.exclusions) continue;
    for (const Column* column : without(negated, reading.used())) {
      if (!bears_on(*column, reading) && survey.options.columns.empty()) continue;
      reading.exceptions.push_back(column);
      absorbed.push_back(column);
    }
  }
  std::erase_if(readings, [&](const Reading& reading) {
    return reading.exclusions && !absorbed.empty() && without(reading.columns, absorbed).empty();
  });
  for (Reading& reading : readings) {
    if (!reading.exclusions || !open) continue;
    reading.score -= kNegationPenalty;
    // Several lists of exclusions add up.
    if (reading.shape == Shape::lists && survey.options.columns.empty()) {
      const Columns kin = those(negated, [&](const Column& c) {
        return bears_on(c, reading) || &c == reading.columns[0];
      });
      if (kin.size() > 1) reading.columns = kin;
    }
  }
}

/// One column of a family is no reading of its own.
void drop_parts(Readings& readings) {
  const Readings all_readings = readings;
  std::erase_if(readings, [&](const Reading& part) {
    return part.shape == Shape::lists &&
           std::any_of(all_readings.begin(), all_readings.end(), [&](const Reading& whole) {
             return whole.shape != Shape::lists && whole.used().size() > part.used().size() &&
                    whole.score >= part.score && without(part.columns, whole.used()).empty();
           });
  });
}

bool same(const Reading& a, const Reading& b) {
  const auto listed = [](const Reading& r) {
    return r.shape == Shape::lists || r.shape == Shape::choices;
  };
  return (a.shape == b.shape || (listed(a) && listed(b))) && a.columns == b.columns &&
         a.cost == b.cost && a.mark == b.mark;
}

}  // namespace

Readings rank_readings(const Survey& survey) {
  Readings readings;
  if (survey.candidates.size() == 1 && !survey.sheet.holds_costs) {
    readings = {reading_of_lone_column(survey, *survey.candidates[0])};
  } else {
    for (const auto propose : {propose_windows, propose_choices, propose_days, propose_rows,
                               propose_grids, propose_lists}) {
      propose(survey, readings);
    }
  }
  restrict_to_options(survey, readings);
  const auto sort = [&] {
    std::stable_sort(readings.begin(), readings.end(),
                     [](auto& a, auto& b) { return a.score > b.score; });
  };
  constexpr std::size_t kMostReadings = 100;  // what follows compares each with each
  sort();
  readings.resize(std::min(readings.size(), kMostReadings));
  settle_exclusions(survey, readings);
  drop_parts(readings);
  sort();
  Readings ranked;
  for (Reading& reading : readings) {
    const auto is_same = [&](const Reading& other) { return same(reading, other); };
    if (std::none_of(ranked.begin(), ranked.end(), is_same)) ranked.push_back(std::move(reading));
  }
  Reading& best = ranked[0];
  best.zero_forbids =
      best.is_grid() && survey.options.columns.empty() && any(survey.others, [](const Column& c) {
        return c.legend_of != nullptr &&
               std::any_of(c.items.begin(), c.items.end(), [](const std::string& item) {
                 return item.starts_with('0') && mentions(item, Topic::exclusion);
               });
      });
  return ranked;
}

}  // namespace alldiff::tables
