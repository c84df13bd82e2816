#include "alldiff/tables/inference/layout.hpp"

#include "alldiff/tables/inference/shape.hpp"

namespace alldiff::tables {
namespace {

/// The one column that lists the options.
const Column& list_among(const Survey& survey, const Columns& columns) {
  Columns best =
      preferably(columns, [](const Column& c) { return c.filled > 0 && !c.mostly(c.marks); });
  for (const Role role : {Role::options, Role::slot, Role::choice}) {
    best = preferably(best, [&](const Column& c) { return c.role == role; });
  }
  best = preferably(best, [](const Column& c) { return !c.heading.empty(); });
  best = preferably(best, [](const Column& c) { return c.several > 0; });
  best = preferably(best, [](const Column& c) { return c.slots + c.recurring > 0; });
  if (best.size() > 1) {
    survey.ask(*best[1], "the options could be in column " + column_letters(best[0]->index) +
                             " or " + column_letters(best[1]->index) +
                             "; pass --columns with one of them, or --shape choices for all");
  }
  return *best[0];
}

/// A list that was not quoted spills into the unnamed columns beside it.
Columns list_columns(const Survey& survey) {
  Columns chosen{&list_among(survey, survey.candidates)};
  for (const Column* column : survey.candidates) {
    if (survey.region.header && column->heading.empty() &&
        column->index == chosen.back()->index + 1 &&
        (column->filled == 0 ||
         column->mostly(column->texts) == chosen[0]->mostly(chosen[0]->texts))) {
      chosen.push_back(column);
    }
  }
  return chosen;
}

Columns choice_columns(const Survey& survey) {
  const Columns headed = with_role(survey.candidates, Role::choice);
  Columns chosen = headed.size() > 1 ? headed : survey.candidates;
  if (const Columns numbered =
          those(chosen, [](const Column& c) { return place_in_heading(c.heading) > 0; });
      numbered.size() > 1 && (headed.size() <= 1 || numbered.size() == headed.size())) {
    chosen = numbered;
    std::stable_sort(chosen.begin(), chosen.end(), [](const Column* a, const Column* b) {
      return place_in_heading(a->heading) < place_in_heading(b->heading);
    });
  }
  return chosen;
}

Columns window_columns(const Survey& survey) {
  const Columns earliest = with_role(survey.candidates, Role::earliest);
  const Columns latest = with_role(survey.candidates, Role::latest);
  if (earliest.empty() || latest.empty()) {
    if (survey.candidates.size() == 2) return survey.candidates;
    return those(survey.candidates, [](const Column& c) { return c.mostly(c.numbers + c.slots); });
  }
  if (earliest.size() + latest.size() > 2) {
    survey.sheet.fail({*survey.region.header, (earliest.size() > 1 ? earliest : latest)[1]->index},
                      "several columns could be the ends of the window; name two with --columns");
  }
  return {earliest[0], latest[0]};
}

/// Within a grid every column is a slot, whatever its heading says.
Columns grid_columns(const Survey& survey) {
  const Columns ends = grid_part(survey.candidates);
  if (ends.empty()) return survey.candidates;
  return those(survey.others, [&](const Column& c) {
    return ends.front()->index <= c.index && c.index <= ends.back()->index;
  });
}

/// Notes the columns with costs, capacities and marks, and returns the one with the slots.
const Column& row_columns(const Survey& survey, Layout& layout) {
  Columns rest = survey.candidates;
  const auto take_last = [&](const Columns& columns) -> std::optional<std::uint32_t> {
    if (columns.empty() || rest.size() < 2) return std::nullopt;
    const Column* column = columns.back();
    std::erase(rest, column);
    return column->index;
  };
  const auto after_first = [&](auto test) {
    return those(rest,
                 [&](const Column& c) { return &c != rest[0] && c.role != Role::slot && test(c); });
  };
  layout.capacity_column = take_last(with_role(rest, Role::capacity));
  layout.cost_column =
      take_last(survey.options.columns.empty() ? with_role(rest, Role::cost) : rest);
  const Columns numeric = after_first([](const Column& c) { return c.numeric(); });
  if (!layout.cost_column && !numeric.empty()) {
    const bool bits = numeric[0]->bits == numeric[0]->filled && !survey.options.shape;
    if (survey.has_goal() && (bits || numeric.size() > 1)) {
      survey.ask(*numeric[0],
                 "it is not clear that this column has the costs; pass --shape rows, and --columns "
                 "with the column of slots and then that of costs");
    }
    if (!bits) layout.cost_column = take_last({numeric[0]});
  }
  if (survey.names_repeat() && !layout.cost_column) {
    layout.mark_column = take_last(after_first([](const Column& c) { return c.ticked(); }));
  }
  return list_among(survey, rest);
}

/// A tick that is merged over three days would count for the first alone.
void refuse_merged_slots(const Sheet& sheet, const Layout& layout) {
  const std::set<std::size_t> columns(layout.slot_columns.begin(), layout.slot_columns.end());
  for (const Sheet::Merge& merge : sheet.merges) {
    const std::uint32_t row = sheet.row_from(merge.row_number);
    if (row < layout.first_row || row >= layout.end_row || sheet.number(row) != merge.row_number ||
        !columns.contains(merge.first_column)) {
      continue;
    }
    const Cell cell{row, static_cast<std::uint32_t>(merge.first_column)};
    const bool only_widened = columns.size() == 1 && merge.last_column > merge.first_column;
    if (!sheet[cell].empty() && !only_widened) {
      sheet.fail(cell, "this cell is merged with others; unmerge them and fill in each");
    }
  }
}

Columns slot_columns(const Survey& survey, Layout& layout) {
  if (layout.shape == Shape::rows) return {&row_columns(survey, layout)};
  if (!survey.options.columns.empty()) return survey.candidates;
  if (layout.shape == Shape::lists) return list_columns(survey);
  if (layout.shape == Shape::choices) return choice_columns(survey);
  return layout.shape == Shape::windows ? window_columns(survey) : grid_columns(survey);
}

}  // namespace

Layout find_layout(const Sheet& sheet, const ReadOptions& options) {
  const Survey survey(sheet, options);
  Layout layout;
  static_cast<Region&>(layout) = survey.region;
  layout.shape = options.shape ? *options.shape : guess_shape(survey);
  for (const Column* column : survey.names) layout.name_columns.push_back(column->index);
  for (const Column* column : slot_columns(survey, layout))
    layout.slot_columns.push_back(column->index);
  if (layout.shape == Shape::windows && layout.slot_columns.size() != 2) {
    sheet.fail("windows need an earliest and a latest column; name them with --columns");
  }
  refuse_merged_slots(sheet, layout);
  std::set<std::optional<std::uint32_t>> read{layout.cost_column, layout.capacity_column,
                                              layout.mark_column};
  read.insert(layout.slot_columns.begin(), layout.slot_columns.end());
  for (const Column* column : survey.others) {
    if (!read.contains(column->index)) layout.unused_columns.push_back(column->index);
  }
  return layout;
}

}  // namespace alldiff::tables
