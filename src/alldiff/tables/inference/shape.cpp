#include "alldiff/tables/inference/shape.hpp"

#include "alldiff/tables/formats/number.hpp"
#include "alldiff/tables/formats/text.hpp"

namespace alldiff::tables {
namespace {

/// Whether the first holds slots that mostly come no later than those of the second.
bool ascend(const Survey& survey, const Column& first, const Column& second) {
  if (first.mostly(first.slots) && second.mostly(second.slots)) return true;
  std::uint32_t in_order = 0;
  for (std::uint32_t row = survey.region.first_row; row < survey.sample_end; ++row) {
    const std::optional<Value> lo = parse_integer(survey.sheet[{row, first.index}]);
    const std::optional<Value> hi = parse_integer(survey.sheet[{row, second.index}]);
    in_order += lo && hi && *lo <= *hi;
  }
  return 2 * in_order > survey.sample_end - survey.region.first_row;
}

/// The cells that say yes in words: among costs, words only ever say no.
std::uint32_t ticks_in(const Survey& survey, const Columns& columns) {
  const Marks marks(survey.options);
  std::uint32_t ticks = 0;
  for (std::uint32_t row = survey.region.first_row; row < survey.sample_end; ++row) {
    for (const Column* column : columns) {
      const std::string_view cell = survey.sheet[{row, column->index}];
      ticks += marks.in_grid(cell) == Mark::yes && !is_number(cell);
    }
  }
  return ticks;
}

Shape shape_of_lone_column(const Survey& survey, const Column& column) {
  const std::string heading = folded(column.heading);
  if (heading == "value") return Shape::rows;  // as `solve` writes it
  if (heading == "earliest" || heading == "latest") {
    survey.sheet.fail({*survey.region.header, column.index},
                      "a window needs both an earliest and a latest column; if this one lists the "
                      "options, pass --shape lists");
  }
  if (column.role != Role::unknown || heading.empty()) return Shape::lists;
  if (column.mostly(column.marks)) return Shape::marks;
  return survey.has_goal() && column.numeric() ? Shape::costs : Shape::lists;
}

Shape shape_of_numbers(const Survey& survey, const Columns& columns) {
  const Column& first = *columns[0];
  if (survey.region.header) {
    const bool list_spills_over = columns[1]->heading.empty();
    return list_spills_over ? Shape::lists : Shape::costs;
  }
  if (!survey.has_goal()) {
    survey.ask(first,
               "these numbers could be costs or slots; pass --shape costs or --shape choices");
  }
  if (survey.options.name_columns.empty() && survey.names[0]->numeric()) {
    survey.ask(*survey.names[0], "this could be a name or a cost; pass --name-column " +
                                     column_letters(survey.names[0]->index) +
                                     " or --name-column none");
  }
  return Shape::costs;
}

Shape shape_of_content(const Survey& survey, const Columns& columns) {
  const Column& first = *columns[0];
  if (columns.size() == 1) return shape_of_lone_column(survey, first);
  ColumnProfile sum;
  for (const Column* column : columns) {
    sum.filled += column->filled;
    sum.marks += column->marks;
    sum.bits += column->bits;
    sum.numbers += column->numbers;
    sum.several += column->several;
  }
  const std::uint32_t ticks = ticks_in(survey, columns);
  const std::uint32_t amounts = sum.numbers - sum.bits;
  if (sum.filled == 0 || (sum.mostly(sum.marks + sum.bits) && (amounts == 0 || ticks > amounts))) {
    if (ticks == 0 && sum.bits > 0 && survey.has_goal()) {
      survey.ask(first, "0 and 1 could be marks or costs; pass --shape marks or --shape costs");
    }
    if (columns.size() == 2 && !survey.region.header && sum.bits == sum.filled &&
        ascend(survey, first, *columns[1])) {
      survey.ask(first, "0 and 1 could be marks or slots; pass --shape marks or --shape windows");
    }
    return Shape::marks;
  }
  if (columns.size() == 2 && !first.headed_by_slot()) {
    if (survey.has_goal() && survey.names_repeat() && !survey.region.header) return Shape::rows;
    if (!survey.has_goal() && ascend(survey, first, *columns[1])) return Shape::windows;
  }
  if (sum.mostly(sum.numbers + sum.marks)) return shape_of_numbers(survey, columns);
  if (first.headed_by_slot()) return Shape::marks;
  return sum.several > 0 || survey.region.header ? Shape::lists : Shape::choices;
}

std::optional<Shape> shape_of_headings(const Survey& survey) {
  // Above ticks, "First shift" and "Choice 1" are slots.
  const Columns columns =
      those(survey.candidates, [](const Column& c) { return !c.mostly(c.marks); });
  const auto count = [&](Role role) { return with_role(columns, role).size(); };
  if (count(Role::earliest) > 0 && count(Role::latest) > 0) return Shape::windows;
  if (count(Role::choice) > 1) return Shape::choices;

  // Likewise "Room 1" and "Room 2" head a grid, unless slots stand below them.
  const Columns listing = those(survey.candidates, [](const Column& c) {
    return c.role == Role::options || c.role == Role::slot;
  });
  const Columns worded =
      those(listing, [](const Column& c) { return c.filled > 0 && !c.ticked() && !c.numeric(); });
  const bool one_to_a_cell = those(worded, [](const Column& c) { return c.several > 0; }).empty();
  const bool priced = (count(Role::slot) == 1 && one_to_a_cell) ||
                      (survey.has_goal() && listing.size() == 1 && listing[0]->texts == 0);
  if (count(Role::cost) == 1 && columns.size() > 1 && (survey.names_repeat() || priced)) {
    return Shape::rows;
  }
  if (worded.size() > 1 && one_to_a_cell && place_in_heading(worded[0]->heading) > 0)
    return Shape::choices;
  if (listing.size() == 1 && (listing[0]->role == Role::options || !worded.empty()) &&
      !listing[0]->mostly(listing[0]->marks) && !survey.names_repeat()) {
    return Shape::lists;
  }
  return std::nullopt;
}

}  // namespace

Shape guess_shape(const Survey& survey) {
  const Columns& columns = survey.candidates;
  if (columns.size() == 1) return shape_of_lone_column(survey, *columns[0]);
  if (const std::optional<Shape> shape = shape_of_headings(survey)) return *shape;

  // A column of slots and then one of numbers or ticks.
  const Columns grid = grid_part(columns);
  const Column& first = *columns[0];
  const bool holds_slots =
      first.mostly(first.texts + first.slots) ||
      (first.role == Role::slot && columns[1]->role != Role::slot && !first.ticked());
  const bool then_amounts =
      (columns[1]->numeric() || columns[1]->ticked()) && grid.size() <= (first.numeric() ? 2 : 1);
  if (holds_slots && then_amounts) {
    return first.several == 0 && (survey.names_repeat() || survey.has_goal()) ? Shape::rows
                                                                              : Shape::lists;
  }
  if (!those(columns, [](const Column& c) {
         return c.mostly(c.several) && !c.mostly(c.texts);
       }).empty())
    return Shape::lists;
  return shape_of_content(survey, grid.empty() ? columns : grid);
}

}  // namespace alldiff::tables
