// The signs that a grid is turned round, has a column too many, or means its marks otherwise.

#include "alldiff/tables/formats/number.hpp"
#include "alldiff/tables/formats/text.hpp"
#include "alldiff/tables/inference/layout/reading.hpp"

namespace alldiff::tables {
namespace {

/// With no header, the numbers in front may be costs like the others.
void check_numbered_names(const Survey& survey, const Reading& best) {
  if (best.shape != Shape::costs || survey.region.header || survey.options.shape ||
      !survey.options.name_columns.empty() || !survey.names[0]->numeric()) {
    return;
  }
  throw Question(survey.sheet, survey.first_cell(*survey.names[0]),
                 "this could be a name or a cost",
                 {{{"--name-column", survey.reference(survey.names)}, "it is a name"},
                  {{"--name-column", "none"}, "it is a cost, and the rows are numbered"}});
}

Value largest_in(const Survey& survey, const Columns& columns, int sign) {
  Value largest = -kMaxValue;
  for (const Column* column : columns) {
    for (const std::uint32_t row : survey.sample) {
      const std::string_view cell = survey.sheet[{row, column->index}];
      std::optional<Decimal> number = parse_decimal(cell, '.');
      if (!number) number = parse_decimal(cell, ',');
      if (number)
        largest = std::max(largest, sign * std::max(number->rounded_to(0).digits, -kMaxValue));
    }
  }
  return largest;
}

/// "M1" and "M2", or "A" and "B".
bool of_one_series(const Heading& a, const Heading& b) {
  return (a.place && b.place && a.stem == b.stem) || (a.text.size() == 1 && b.text.size() == 1);
}

/// Whether a column at the edge of a grid differs from the core in what it holds.
bool stands_out(const Survey& survey, const Reading& best, const Columns& edge,
                const Columns& core) {
  constexpr std::size_t kFewestRows = 3;
  constexpr Value kTopRating = 10;
  const auto is_a_slot = [&](const Column& c) {
    return c.filled == 0 || c.heading.is_calendar || c.heading.names_a_slot ||
           any(core, [&](const Column& other) { return of_one_series(c.heading, other.heading); });
  };
  if (any(edge, is_a_slot)) return false;
  const auto ticks_of = [&](const Columns& columns) {
    Texts ticks = items_of(columns);
    std::erase_if(ticks,
                  [&](const std::string& item) { return !allows(survey.marks.in_grid(item)); });
    return ticks;
  };
  if (best.shape == Shape::marks) {
    const Texts usual = ticks_of(core);
    return usual.size() == 1 && all(edge, [&](const Column& c) {
             return !ticks_of({&c}).empty() && items_among(c, usual) == 0;
           });
  }
  if (survey.sample.size() < kFewestRows ||
      !any(core, [](const Column& c) { return c.numbers > 0; }))
    return false;
  if (holds_rankings(survey, core)) return !holds_rankings(survey, best.columns);
  if (all(core, [](const Column& c) { return c.amounts() == 0; }))
    return all(edge, [](const Column& c) { return c.amounts() > 0; });
  // A level of 1 or 2 beside costs of 20 and more would win every time.
  constexpr Value kTopLevel = 5;
  if (edge.size() == 1 && edge[0]->numbers == survey.sample.size() && edge[0]->repeats > 0 &&
      largest_in(survey, edge, 1) <= kTopLevel && -largest_in(survey, core, -1) > kTopRating) {
    return true;
  }
  return largest_in(survey, core, 1) <= kTopRating && all(edge, [&](const Column& c) {
           return c.numbers > 0 && -largest_in(survey, {&c}, -1) > kTopRating;
         });
}

/// A year among ranks, or "Driver" beside Mon and Tue.
void check_grid_edges(const Survey& survey, const Reading& best) {
  const Columns& columns = best.columns;
  if (!best.is_grid() || !survey.region.header || survey.sheet.holds_costs || columns.size() < 3 ||
      all(columns, [](const Column& c) { return !c.heading.item.empty(); })) {
    return;
  }
  const auto ask = [&](const Columns& core) {
    const Columns odd = without(columns, core);
    Readings readings{best.over(core), best};
    const bool bits = all(core, [](const Column& c) { return c.amounts() + c.ranks == 0; });
    if (bits && !survey.options.shape) readings[0].shape = Shape::marks;
    throw question_among(survey, survey.heading_cell(*odd[0]),
                         column_text(survey, odd) + " may not be among the slots", readings);
  };
  const Columns dated = those(columns, [](const Column& c) {
    return c.heading.is_calendar || c.heading.names_a_slot || c.filled == 0;
  });
  if (those(dated, [](const Column& c) { return c.heading.is_calendar; }).size() > 1 &&
      dated.size() < columns.size() && 2 * dated.size() >= columns.size())
    ask(dated);
  const Columns nouns = those(columns, [](const Column& c) { return !c.heading.is_statement; });
  if (nouns.size() > 1 && nouns.size() < columns.size()) ask(nouns);
  constexpr std::ptrdiff_t kWidestEdge = 2;
  for (std::ptrdiff_t width = 1; width <= 2 * kWidestEdge; ++width) {
    for (std::ptrdiff_t left = 0; left <= width && width + 2 <= std::ssize(columns); ++left) {
      const Columns core(columns.begin() + left, columns.end() - (width - left));
      if (stands_out(survey, best, without(columns, core), core)) ask(core);
    }
  }
  // A form in another language has other questions, and nothing tells them from slots.
  const bool ranked = best.shape == Shape::costs && holds_rankings(survey, columns);
  if (survey.is_foreign() && survey.is_form() && dated.size() < columns.size() && !ranked) {
    throw question_among(survey, survey.heading_cell(*columns[0]),
                         "the headings are not understood, so some may not be slots",
                         {best, best.over({columns.begin() + 1, columns.end()}),
                          best.over({columns.begin(), columns.end() - 1})});
  }
}

/// Marks that may mean the opposite of what they usually do.
void check_marks(const Survey& survey, const Reading& best) {
  if (best.shape != Shape::marks) return;
  const Texts words = items_of(best.columns);
  const bool has_gaps =
      any(best.columns, [&](const Column& c) { return c.filled < survey.sample.size(); });
  const bool only_refusals = std::all_of(words.begin(), words.end(), [&](const std::string& word) {
    return survey.marks.in_grid(word) == Mark::no;
  });
  const Cell cell =
      survey.first_cell(*preferably(best.columns, [](const Column& c) { return c.filled > 0; })[0]);
  if (has_gaps && only_refusals && !words.empty() && !survey.options.exclusions) {
    Answer blanks{{"--exclusions"}, "an empty cell is a yes"};
    for (const std::string& word : words)
      blanks.options.insert(blanks.options.end(), {"--yes", word});
    throw Question(survey.sheet, cell, "the grid says only no",
                   {blanks, {{"--wishes"}, "an empty cell is a no too"}});
  }
  // Beside a tick or a ring, with no cell left empty, a cross is a no.
  const bool has_tick = std::any_of(words.begin(), words.end(), [&](const std::string& word) {
    return !is_ascii(word) && words_of(word).empty() && word != "×" &&
           allows(survey.marks.in_grid(word));
  });
  for (const char* cross : {"x", "×"}) {
    const auto is_cross = [&](const std::string& word) { return identity_of(word) == cross; };
    if (!has_tick || has_gaps || !words.contains(cross) ||
        survey.marks.in_grid(cross) == Mark::no ||
        std::any_of(survey.options.yes.begin(), survey.options.yes.end(), is_cross)) {
      continue;
    }
    throw Question(survey.sheet, cell, "beside ticks, a cross may be a no",
                   {{{"--no", cross}, "it is a no"}, {{"--yes", cross}, "it is a tick too"}});
  }
}

/// A legend in unknown words may say that 0 rules a slot out.
void check_legends(const Survey& survey, const Reading& best) {
  const bool has_zeros = any(best.columns, [](const Column& c) { return c.items.contains("0"); });
  if (best.shape != Shape::costs || best.zero_forbids || !has_zeros || !survey.options.no.empty() ||
      !any(survey.others, [](const Column& c) { return c.legend_of != nullptr; })) {
    return;
  }
  throw Question(survey.sheet, survey.first_cell(*best.columns[0]),
                 "a rating of 0 may rule a slot out",
                 {{{"--no", "0"}, "it does"},
                  {{"--columns", survey.reference(best.columns)}, "it is only the lowest rating"}});
}

}  // namespace

/// When2meet has the times down the side and the people across the top.
void check_orientation(const Survey& survey, const Readings& ranked) {
  const ReadOptions& options = survey.options;
  if (options.transpose || !options.name_columns.empty() || !survey.region.header) return;
  const auto holds_times = [&](const Column& c) {
    std::uint32_t times = 0;
    for (const std::uint32_t row : survey.sample) {
      const std::string_view cell = survey.sheet[{row, c.index}];
      // April, May and June are also people.
      times += is_calendar(cell) &&
               (!mentions(cell, Topic::calendar) || mentions(cell, Topic::weekday) ||
                std::any_of(cell.begin(), cell.end(), is_digit));
    }
    return 4 * times > 3 * c.filled && c.several <= c.filled - c.texts && c.stamps == 0;
  };
  const auto grid = std::find_if(ranked.begin(), ranked.end(),
                                 [](auto& r) { return r.is_grid() && r.columns.size() > 1; });
  if (grid == ranked.end() ||
      any(survey.names, [](const Column& c) { return c.is(Topic::name); }) ||
      any(grid->columns, [](const Column& c) {
        return c.heading.is_calendar && !mentions(c.heading.text, Topic::calendar);
      })) {
    return;
  }
  const Columns front = those(survey.others, [&](const Column& c) {
    return c.index < grid->columns[0]->index && !c.aside;
  });
  if (!any(survey.names, holds_times) && !(survey.names_repeat() && any(front, holds_times)))
    return;
  Columns side = survey.names;
  side.insert(side.end(), front.begin(), front.end());
  std::sort(side.begin(), side.end());
  throw Question(survey.sheet, survey.first_cell(*side[0]),
                 "the rows look like slots, and the columns like people",
                 {{{"--transpose"}, "each column is a person, who gets one row"},
                  {{"--name-column", survey.reference(side)}, "each row gets one column"}});
}

void check_grid(const Survey& survey, const Reading& best) {
  check_numbered_names(survey, best);
  if (survey.options.columns.empty()) {
    check_grid_edges(survey, best);
    check_legends(survey, best);
  }
  check_marks(survey, best);
}

}  // namespace alldiff::tables
