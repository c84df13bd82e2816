// The signs that the best reading of a table is nonsense, or not the only one. Each throws a
// question, unless an option has already answered it.

#include <map>

#include "alldiff/tables/formats/text.hpp"
#include "alldiff/tables/inference/layout/reading.hpp"

namespace alldiff::tables {
namespace {

/// More readings than this are no help to the one who must choose.
constexpr std::size_t kMostOffered = 5;

Readings close_to_the_best(const Readings& ranked) {
  Readings close;
  for (const Reading& reading : ranked) {
    if (reading.score + kClearLead > ranked[0].score && close.size() < kMostOffered)
      close.push_back(reading);
  }
  return close;
}

void check_rivals(const Survey& survey, const Readings& ranked) {
  const Readings close = close_to_the_best(ranked);
  if (close.size() < 2) return;
  const Columns apart = without(close[1].used(), close[0].used());
  throw question_among(survey, survey.first_cell(apart.empty() ? *close[0].columns[0] : *apart[0]),
                       "this table can be read in more than one way", close);
}

/// Slots that are time stamps, sentences or details, or that only one person ever names.
void check_slots(const Survey& survey, const Readings& ranked) {
  const Reading& best = ranked[0];
  const Column& column = *best.columns[0];
  const std::string heading = folded(column.heading.text);
  if (best.shape == Shape::lists && (heading == "earliest" || heading == "latest")) {
    throw question_among(survey, survey.heading_cell(column),
                         "a window needs both an earliest and a latest column", {best});
  }
  if (best.is_grid() || best.shape == Shape::days ||
      (best.shape == Shape::windows && ranked.size() == 1))
    return;
  constexpr std::uint32_t kFewestStrangers = 4;  // fewer may differ by chance
  const bool unshared = survey.region.header && best.columns.size() == 1 &&
                        !column.is(Topic::options) && !column.is(Topic::slot) &&
                        !column.is(Topic::choice) && !best.exclusions &&
                        column.texts >= kFewestStrangers && column.recurring == 0;
  // Classes and groups are what people are put in, as well as what they are in already.
  const bool plausible =
      column.heading.has(Topic::detail) && (column.several > 0 || survey.candidates.size() == 1);
  if (column.aside && column.aside->role == ColumnRole::rule && heading == "partner") {
    throw Question(survey.sheet, survey.first_cell(column), "this column names people",
                   {{{"--pairs"}, "they are to be paired"},
                    {{"--shape", "lists"}, "they are slots like any others"}});
  }
  std::string cause;
  if (column.aside && !plausible && (best.shape == Shape::lists || best.shape == Shape::rows)) {
    cause = "this column seems to hold no slots (" + std::string(name_of(column.aside->role)) +
            ": " + column.aside->why + ')';
  } else if (unshared) {
    cause = "no two people name the same slot, so this column may hold something else";
  } else {
    return;
  }
  throw question_among(survey, survey.first_cell(column), cause,
                       {ranked.begin(), ranked.begin() + std::min<std::ptrdiff_t>(
                                                             std::ssize(ranked), kMostOffered)});
}

bool has_negation(const Column& c) {
  return c.heading.polarity == Polarity::negated || c.heading.polarity == Polarity::doubtful;
}

Texts slots_named_by(const Survey& survey, const Reading& reading) {
  Texts slots = reading.is_grid() ? Texts{} : items_of(reading.columns);
  std::erase_if(slots,
                [&](const std::string& item) { return survey.marks.in_list(item) != Mark::other; });
  for (const Column* column : reading.columns) {
    if (reading.is_grid() || reading.shape == Shape::days)
      slots.insert(identity_of(column->heading.label()));
  }
  return slots;
}

/// The ways to read a column of slots together with others of the same values.
Readings readings_with(const Survey& survey, const Reading& best, const Columns& kin) {
  Columns all_of_them = best.columns;
  all_of_them.insert(all_of_them.end(), kin.begin(), kin.end());
  std::sort(all_of_them.begin(), all_of_them.end());
  const bool singles = all(all_of_them, [](const Column& c) { return c.several == 0; });
  Readings readings;
  if (best.shape == Shape::lists || best.shape == Shape::choices) {
    // "Morning 1", "Morning 2", "Evening 1" and "Evening 2" are two sets of choices.
    const Heading& first = best.columns[0]->heading;
    const Columns family = those(all_of_them, [&](const Column& c) {
      return c.heading.place && c.heading.stem == first.stem;
    });
    const bool several_sets = family.size() > 1 && all_of_them.size() >= 2 * family.size();
    if (several_sets && singles) readings.push_back({Shape::choices, by_place(family)});
    readings.push_back({singles ? Shape::choices : Shape::lists,
                        several_sets ? all_of_them : by_place(all_of_them)});
  }
  if (best.shape == Shape::lists || best.shape == Shape::days)
    readings.push_back({Shape::days, all_of_them});
  if (best.shape == Shape::lists && singles &&
      all(kin, [](const Column& c) { return c.numbers + c.slots == 0; })) {
    readings.push_back({Shape::marks, preferably(all_of_them, [](const Column& c) {
                          return !c.heading.is_question;
                        })});
    // The last ranks may be in one column only.
    const Columns grid = those(survey.open_columns(), [&](const Column& c) {
      return c.index >= all_of_them[0]->index && c.several == 0 && c.texts == c.filled &&
             !c.heading.is_question;
    });
    if (grid.size() > all_of_them.size()) readings.push_back({Shape::marks, grid});
  }
  if (!best.exclusions && best.shape != Shape::days && kin.size() == 1) {
    readings.emplace_back(best).exceptions.push_back(kin[0]);
    if (best.shape == Shape::lists && kin[0]->index < best.columns[0]->index) {
      readings.emplace_back(best.over(kin)).exceptions = best.columns;
    }
  }
  if (survey.options.shape)
    std::erase_if(readings, [&](auto& reading) { return reading.shape != survey.options.shape; });
  return readings;
}

/// "T1" and "T7" are of one pattern, and so are "1st" and "21st".
Texts patterns_of(const Texts& items) {
  Texts patterns;
  for (std::string item : items) {
    if (std::erase_if(item, is_digit) > 0 && !words_of(item).empty())
      patterns.insert(std::move(item));
  }
  return patterns;
}

/// The columns that a reading leaves out, though they hold its values. Where its heading says
/// nothing, a like heading or like values are enough.
Columns kin_of(const Survey& survey, const Reading& reading) {
  const Columns unused = those(without(survey.candidates, reading.used()), [&](const Column& c) {
    const bool any_number =
        c.numeric() && !has_negation(c) &&
        !(reading.shape == Shape::choices && c.heading.polarity == Polarity::unknown);
    return c.ticks == 0 && !any_number &&
           (!c.aside || (has_negation(c) && c.aside->role != ColumnRole::rule));
  });
  const Column& first = *reading.columns[0];
  const bool silent = reading.shape == Shape::lists && !first.is(Topic::options);
  const Texts patterns = silent ? patterns_of(first.items) : Texts{};
  Texts slots = slots_named_by(survey, reading);
  const auto is_kin = [&](const Column& c) {
    const bool same_stem =
        c.heading.place && first.heading.place && c.heading.stem == first.heading.stem;
    const bool same_end = !c.heading.unknown_end.empty() &&
                          c.heading.unknown_end == first.heading.unknown_end &&
                          c.slots + c.recurring > 0;
    const bool same_family = reading.shape == Shape::lists && (same_stem || same_end);
    return same_family || (patterns.size() == 1 && patterns_of(c.items) == patterns) ||
           (items_among(c, slots) > 0 && 4 * items_among(c, slots) >= c.items.size());
  };
  // One column of a pool may be nearly empty, so the pool grows with each that joins.
  for (;;) {
    Columns kin = those(unused, is_kin);
    const std::size_t before = slots.size();
    if (!reading.is_grid()) slots.merge(items_of(kin));
    if (slots.size() == before) return kin;
  }
}

/// Several columns of the same values are more than a detail. If the headings say little for the
/// best reading, that goes for any such columns.
void check_unused(const Survey& survey, const Readings& ranked) {
  const Reading& best = ranked[0];
  const bool unheaded = all(best.columns, [](const Column& c) {
    return c.is(Topic::unknown) && !c.heading.is_calendar && c.heading.item.empty();
  });
  Readings readings;
  Columns pooled;
  std::optional<std::pair<Columns, Columns>> first;  // a reading's columns, and their kin
  for (const Reading& reading : ranked) {
    const bool suspect = unheaded && survey.region.header && reading.shape == Shape::lists &&
                         !reading.columns[0]->aside && holds_words(*reading.columns[0]) &&
                         (!best.is_grid() || !without(reading.columns, best.columns).empty());
    if ((&reading != &best && !suspect) || without(reading.columns, pooled).empty()) continue;
    const Columns kin = kin_of(survey, reading);
    if (kin.empty() || readings.size() > kMostOffered) continue;
    if (!first) first = {reading.columns, kin};
    for (const Columns* columns : {&reading.columns, &kin})
      pooled.insert(pooled.end(), columns->begin(), columns->end());
    for (Reading& joint : readings_with(survey, reading, kin)) readings.push_back(std::move(joint));
  }
  if (!first) return;
  for (const Reading& rival : close_to_the_best(ranked)) {
    const bool one_of_many =
        rival.shape == Shape::lists && pooled.size() > 2 && without(rival.columns, pooled).empty();
    if (!one_of_many || rival.columns == best.columns) readings.push_back(rival);
  }
  const Columns& kin = first->second;
  Question question =
      question_among(survey, survey.heading_cell(*kin[0]),
                     column_text(survey, kin) + " and " + column_text(survey, first->first) +
                         " hold the same values",
                     readings);
  if (kin.size() == 1 && kin[0]->several == 0 && first->first == best.columns && !unheaded) {
    question.answers.push_back(
        {{"--rule", "fixed=" + survey.reference(kin)}, "it is already decided"});
    question.answers.push_back(
        {{"--rule", "previous=" + survey.reference(kin)}, "it is last time's slot"});
  }
  throw Question(survey.sheet, survey.heading_cell(*kin[0]), question.cause, question.answers);
}

/// "Not Monday mornings" under "When can you not come?" cannot be read, and must not be dropped.
void check_exclusions_in_prose(const Survey& survey, const Reading& best) {
  const Texts slots = slots_named_by(survey, best);
  const auto names_a_slot = [&](const std::string& word) {
    const auto next = slots.lower_bound(word.substr(0, 3));
    return slots.contains(word) ||
           (is_calendar(word) && next != slots.end() && next->starts_with(word.substr(0, 3)));
  };
  for (const Column* column : without(survey.candidates, best.used())) {
    if (has_negation(*column) &&
        std::any_of(column->words.begin(), column->words.end(), names_a_slot)) {
      throw question_among(survey, survey.first_cell(*column),
                           "this may rule slots out, but is no list of them; write it as one, or "
                           "leave the column unread",
                           {best});
    }
  }
}

/// A "choice" that several people make twice, and nobody first, is "no preference" in unknown
/// words.
void check_fillers(const Survey& survey, const Reading& best) {
  if (best.shape != Shape::choices || survey.options.slot_kind) return;
  std::map<std::string_view, std::uint32_t> repeated;  // in which row
  for (const std::uint32_t row : survey.sample) {
    std::set<std::string_view> seen;
    for (const Column* column : best.columns) {
      const Cell cell{row, column->index};
      const std::string_view text = survey.sheet[cell];
      if (survey.marks.in_list(text) != Mark::other || seen.insert(text).second ||
          text.find_first_of(",0123456789") != std::string_view::npos ||
          best.columns[0]->items.contains(identity_of(text)) ||
          repeated.emplace(text, row).first->second == row) {
        continue;
      }
      throw Question(survey.sheet, cell,
                     "this is chosen twice and never first, so it may not be a slot",
                     {{{"--no", std::string(text)}, "it stands for no slot"},
                      {{"--yes", std::string(text)}, "it stands for any slot"},
                      {{"--slots", "label"}, "it is a slot"}});
    }
  }
}

/// Whoever sends a form again may sign it otherwise: "Ann Lee", then "Annie Lee". Brothers and
/// sisters share an address too, but not the start of their names.
void check_senders(const Survey& survey) {
  const ReadOptions& options = survey.options;
  if (!survey.is_form() || survey.names.empty() || survey.names_repeat() || options.duplicates ||
      !options.name_columns.empty()) {
    return;
  }
  const auto name_in = [&](std::uint32_t row) {
    std::string name;
    for (const Column* column : survey.names) (name += ' ') += survey.sheet[{row, column->index}];
    return heading_words(name);
  };
  const auto alike = [](const std::vector<std::string>& a, const std::vector<std::string>& b) {
    return a != b && std::equal(a.begin(), a.begin() + std::min(std::ssize(a), std::ssize(b)),
                                b.begin(), [](const std::string& x, const std::string& y) {
                                  return x.starts_with(y) || y.starts_with(x);
                                });
  };
  constexpr std::uint32_t kMostSenders = 10'000;  // more rows come from a program
  const std::uint32_t first = survey.region.first_row;
  const std::uint32_t end = std::min(survey.region.end_row, first + kMostSenders);
  for (const Column* column : survey.others) {
    if (!column->mostly(column->addresses)) continue;
    std::map<std::string, std::uint32_t> rows;
    for (std::uint32_t row = first; row < end; ++row) {
      const Cell cell{row, column->index};
      const auto [earlier, is_new] = rows.emplace(folded(survey.sheet[cell]), row);
      if (is_new || earlier->first.empty() || !alike(name_in(earlier->second), name_in(row)))
        continue;
      throw Question(survey.sheet, cell,
                     "this address is also on row " +
                         std::to_string(survey.sheet.number(earlier->second)) +
                         ", with a like name",
                     {{{"--name-column", survey.reference({column}), "--duplicates", "last"},
                       "one person to an address; the later row replaces the earlier"},
                      {{"--duplicates", "separate"}, "two people"}});
    }
  }
}

void check_polarity(const Survey& survey, const Reading& best) {
  const ReadOptions& options = survey.options;
  const Polarity polarity = polarity_of(survey, best);
  // Whoever names the shape or the columns has read the heading.
  const bool vouched = polarity == Polarity::unknown && (options.shape || !options.columns.empty());
  if (options.exclusions || vouched || polarity == Polarity::plain || polarity == Polarity::negated)
    return;
  const std::string where = column_text(survey, best.columns);
  throw Question(survey.sheet, survey.heading_cell(*best.columns[0]),
                 polarity == Polarity::unknown
                     ? "this heading is not understood"
                     : "a heading or title has a negation, which may turn the table round",
                 {{{"--wishes"}, "what each can take is in " + where},
                  {{"--exclusions"}, "what each cannot take is in " + where}});
}

}  // namespace

void check_winner(const Survey& survey, const Readings& ranked) {
  const Reading& best = ranked[0];
  check_orientation(survey, ranked);
  if (survey.options.columns.empty()) check_unused(survey, ranked);
  check_rivals(survey, ranked);
  if (survey.options.columns.empty()) {
    if (!survey.options.shape) check_slots(survey, ranked);
    check_exclusions_in_prose(survey, best);
  }
  check_grid(survey, best);
  check_polarity(survey, best);
  check_fillers(survey, best);
  check_senders(survey);
}

}  // namespace alldiff::tables
