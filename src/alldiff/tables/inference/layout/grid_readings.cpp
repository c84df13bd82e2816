// The readings in which the headings name the slots: grids of marks and of costs.

#include <map>

#include "alldiff/tables/formats/number.hpp"
#include "alldiff/tables/inference/layout/reading.hpp"

namespace alldiff::tables {
namespace {

/// Yes, no and a few grades between them.
constexpr std::size_t kMostGrades = 6;

bool holds_grid_cells(const Column& c) { return 3 * (c.marks + c.numbers + c.ranks) >= c.filled; }

/// Columns of words that the reader does not know. They are grades, and not choices, if they are
/// few and people use them more than once.
bool holds_unknown_grades(const Survey& survey, const Columns& columns) {
  if (columns.size() < 2 || items_of(columns).size() > std::max(kMostGrades, columns.size()))
    return false;
  return std::any_of(survey.sample.begin(), survey.sample.end(), [&](std::uint32_t row) {
    std::set<std::string_view> seen;
    return any(columns, [&](const Column& c) {
      return !survey.sheet[{row, c.index}].empty() &&
             !seen.insert(survey.sheet[{row, c.index}]).second;
    });
  });
}

/// Without the columns that are of another kind than most: a count among ticks, a "yes" among
/// numbers, or a question among slots.
Columns of_one_kind(const Columns& columns) {
  const auto is_count = [](const Column& c) { return c.amounts() > 0 && c.ticks + c.ranks == 0; };
  const auto is_ticked = [](const Column& c) {
    return (c.ticks > 0 || c.mostly(c.texts)) && c.amounts() + c.ranks == 0;
  };
  const auto is_question = [](const Column& c) { return c.heading.is_question; };
  const std::size_t ticked = those(columns, is_ticked).size();
  const std::size_t graded =
      those(columns, [](const Column& c) { return c.amounts() + c.ranks > 0; }).size();
  const bool worded_ranks =
      any(columns, [](const Column& c) { return c.ranks > 0 && c.numbers == 0; });
  const bool few_questions = those(columns, is_question).size() + 2 <= columns.size();
  return those(columns, [&](const Column& c) {
    if (c.heading.is_calendar && !(few_questions && is_question(c))) return true;
    return !(is_count(c) &&
             ((ticked > 1 && ticked >= graded) || (worded_ranks && c.marks == 0 && graded > 2))) &&
           !(is_ticked(c) && graded > 1 && graded >= ticked) && !(is_question(c) && few_questions);
  });
}

/// A grid reaches from its first to its last column of marks or numbers. Within it, a heading such
/// as "Phone" or "Description" is a slot like any other.
Columns plain_grid(const Survey& survey) {
  const Columns plain =
      those(survey.candidates, [](const Column& c) { return c.heading.item.empty() && !c.aside; });
  const Columns unknown = those(plain, [](const Column& c) {
    return !holds_grid_cells(c) && c.several == 0 && c.mostly(c.texts) &&
           c.items.size() <= kMostGrades;
  });
  const Columns pooled = sharing_a_pool(unknown);
  const Columns dated = those(unknown, [](const Column& c) { return c.heading.is_calendar; });
  Columns ends = those(plain, holds_grid_cells);
  if (with_topic(ends, Topic::options).size() == 1 &&
      !any(ends, [](const Column& c) { return c.is(Topic::options) && c.ticks > 0; })) {
    // "Work" is a slot if it stands among numbers like its own, or if the ranks need it.
    const Column* own = with_topic(ends, Topic::options)[0];
    const Columns rest = without(ends, {own});
    const bool amid_numbers = own != ends.front() && own != ends.back() &&
                              all(ends, [](const Column& c) { return c.numeric(); });
    const bool ranked =
        rest.size() > 1 && holds_rankings(survey, ends) && !holds_rankings(survey, rest);
    if (!amid_numbers && !ranked) ends = rest;
  }
  const Texts known = items_of(those(ends, [](const Column& c) { return c.texts > 0; }));
  const Columns graded =
      holds_unknown_grades(survey, pooled)
          ? pooled
          : those(unknown, [&](const Column& c) { return items_among(c, known) > 0; });
  const std::set<const Column*> members = [&] {
    std::set<const Column*> found(ends.begin(), ends.end());
    found.insert(dated.begin(), dated.end());
    found.insert(graded.begin(), graded.end());
    return found;
  }();
  if (members.empty()) return {};
  return of_one_kind(those(without(survey.others, survey.exceptions), [&](const Column& c) {
    const bool within = *members.begin() < &c && &c < *members.rbegin();
    const bool may_be_a_slot = c.aside && c.aside->firm && c.aside->role != ColumnRole::rule &&
                               !c.legend_of && !c.is(Topic::total) && c.filled > 0;
    return members.contains(&c) ||
           (within && may_be_a_slot && holds_grid_cells(c) && c.heading.item.empty());
  }));
}

void propose_grid(const Survey& survey, const Columns& columns, Readings& readings) {
  if (columns.empty()) return;
  ColumnProfile sum;
  for (const Column* column : columns) {
    sum.filled += column->filled;
    sum.marks += column->marks;
    sum.ticks += column->ticks;
    sum.bits += column->bits;
    sum.numbers += column->numbers;
    sum.ranks += column->ranks;
    sum.several += column->several;
  }
  const bool spills =
      columns.size() > 1 && survey.region.header && columns[1]->heading.text.empty();
  if (sum.several > 0 && sum.marks + sum.numbers == 0) return;
  if (spills && sum.amounts() > 0) return;
  const std::size_t slots =
      those(columns, [](const Column& c) {
        return !c.heading.item.empty() || (c.heading.is_calendar && !is_number(c.heading.text));
      }).size();
  const bool headed_by_slots = columns.size() > 1 && 2 * slots > columns.size();
  const int heading = headed_by_slots ? kAreSlots : kMayBeSlots;
  const auto add = [&](Shape shape, int cells, const char* why) {
    // A lone column, or a few questions, may be about anything.
    const bool loose =
        columns.size() == 1 || sum.filled == 0 ||
        (!headed_by_slots && all(columns, [](const Column& c) { return c.heading.is_question; }));
    readings.push_back({shape, columns, loose ? kSilent : heading + cells, why});
  };
  const bool priced = sum.amounts() + sum.ranks > sum.ticks || survey.sheet.holds_costs;
  if (sum.ranks > 0 && priced) return add(Shape::costs, kTelling, "ranks in words");
  // Numbers that run through "Work" outweigh a heading that could be that of a list.
  const bool spans_a_list = columns.size() > 2 && with_topic(columns, Topic::options).size() == 1 &&
                            all(columns, [](const Column& c) { return c.numeric(); });
  if (priced)
    return add(Shape::costs,
               survey.has_goal() || survey.sheet.holds_costs || spans_a_list ? kTelling : kLikely,
               "numbers");
  if (sum.filled > 0 && !sum.mostly(sum.marks + sum.bits)) {
    const bool grades = holds_unknown_grades(survey, columns);
    return add(Shape::marks, grades ? kTelling : kPossible, "a few words, again and again");
  }
  add(Shape::marks, kTelling, "ticks");
  if (sum.ticks == 0 && sum.bits > 0 && survey.has_goal()) add(Shape::costs, kTelling, "numbers");
}

}  // namespace

bool holds_rankings(const Survey& survey, const Columns& columns) {
  return std::all_of(survey.sample.begin(), survey.sample.end(), [&](std::uint32_t row) {
    std::vector<Value> ranks;
    for (const Column* column : columns) {
      const std::string_view cell = survey.sheet[{row, column->index}];
      if (is_number(cell)) ranks.push_back(parse_integer(cell).value_or(0));
    }
    std::sort(ranks.begin(), ranks.end());
    Value next = 1;
    return std::all_of(ranks.begin(), ranks.end(), [&](Value rank) { return rank == next++; });
  });
}

void propose_grids(const Survey& survey, Readings& readings) {
  if (!survey.options.columns.empty()) return propose_grid(survey, survey.candidates, readings);
  if (survey.sheet.holds_costs) {
    if (!survey.candidates.back()->heading.is_typical)
      propose_grid(survey, survey.candidates, readings);
    return;
  }
  const Columns rows =
      those(survey.candidates, [](const Column& c) { return !c.heading.item.empty(); });
  // "Mon [am]", "Mon [pm]" and "Tue [am]" are one grid.
  std::map<std::string, Columns> questions;
  for (const Column* column : rows) {
    const std::string& question = column->heading.question;
    const bool of_a_day = is_calendar(question) && column->heading.polarity != Polarity::negated;
    questions[of_a_day ? "" : question].push_back(column);
  }
  const Columns plain = plain_grid(survey);
  // "Room [east]" among "Hall" and "Lab" is no question of a form.
  const bool stray =
      !rows.empty() && questions.size() == rows.size() && all(rows, holds_grid_cells);
  if (stray) {
    Columns joined = plain;
    joined.insert(joined.end(), rows.begin(), rows.end());
    std::sort(joined.begin(), joined.end());
    return propose_grid(survey, joined, readings);
  }
  for (const auto& [question, columns] : questions) propose_grid(survey, columns, readings);
  propose_grid(survey, plain, readings);
}

}  // namespace alldiff::tables
