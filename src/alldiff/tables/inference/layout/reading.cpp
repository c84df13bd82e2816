#include "alldiff/tables/inference/layout/reading.hpp"

#include <array>

#include "alldiff/render/wording.hpp"

namespace alldiff::tables {
namespace {

Answer answer_for(const Survey& survey, const Reading& reading, bool state_sense) {
  const ReadOptions& given = survey.options;
  Answer answer{
      {}, described(survey.sheet, reading.shape, reading.exclusions, indices_of(reading.columns))};
  const auto pass = [&](std::initializer_list<std::string> words) {
    answer.options.insert(answer.options.end(), words);
  };
  if (!given.shape)
    pass({"--shape", std::string(kShapeNames[static_cast<std::size_t>(reading.shape)])});
  if (given.columns.empty())
    pass({"--columns", survey.reference(without(reading.used(), reading.exceptions))});
  if (!reading.exceptions.empty() && given.except_columns.empty()) {
    pass({"--except-columns", survey.reference(reading.exceptions)});
  }
  if (state_sense) pass({reading.exclusions ? "--exclusions" : "--wishes"});
  if (reading.mark != nullptr && reading.mark->ticks == 0) pass({"--yes", "1"});
  const auto mention = [&](const char* what, const Columns& columns) {
    if (!columns.empty() && columns[0] != nullptr)
      answer.meaning += what + described(survey.sheet, indices_of(columns));
  };
  mention(", costs in ", {reading.cost});
  mention(", marks in ", {reading.mark});
  mention(", exclusions in ", reading.exceptions);
  return answer;
}

Polarity polarity_of_headings(const Reading& reading) {
  const Columns& columns = reading.columns;
  const auto count = [&](Polarity polarity) {
    return those(columns, [&](const Column& c) { return c.heading.polarity == polarity; }).size();
  };
  const std::size_t negated = count(Polarity::negated);
  const std::size_t headed =
      those(columns, [](const Column& c) { return !c.heading.text.empty(); }).size();
  if (reading.shape == Shape::costs || reading.cost != nullptr) return Polarity::plain;
  // "Not before" and "Not after" are the ends of a window like any other.
  if (reading.shape == Shape::windows) return negated > 0 ? Polarity::doubtful : Polarity::plain;
  if (negated > 0 && negated == headed) return Polarity::negated;
  // The headings of a plain grid are the names of slots, in whatever language.
  const bool names_of_slots =
      (reading.is_grid() || reading.shape == Shape::days) &&
      !all(columns, [](const Column& c) { return !c.heading.question.empty(); });
  if (names_of_slots)
    return negated + count(Polarity::doubtful) == headed && headed > 0 ? Polarity::doubtful
                                                                       : Polarity::plain;
  if (negated + count(Polarity::doubtful) > 0) return Polarity::doubtful;
  const bool all_unknown = count(Polarity::unknown) > 0 &&
                           (count(Polarity::unknown) == headed ||
                            all(columns, [](const Column& c) { return c.is(Topic::unknown); }));
  const bool noncommittal =
      reading.shape != Shape::choices && headed > 0 && all(columns, [](const Column& c) {
        return c.heading.is_noncommittal || c.heading.text.empty();
      });
  return all_unknown || noncommittal ? Polarity::unknown : Polarity::plain;
}

}  // namespace

Columns Reading::used() const {
  Columns read = columns;
  for (const Column* column : {capacity, cost, mark}) {
    if (column != nullptr) read.push_back(column);
  }
  read.insert(read.end(), exceptions.begin(), exceptions.end());
  return read;
}

Polarity polarity_of(const Survey& survey, const Reading& reading) {
  const Polarity polarity = polarity_of_headings(reading);
  if (polarity != Polarity::plain || reading.shape == Shape::costs) return polarity;
  // A title, or the corner of a grid, may turn the whole table round.
  const std::uint32_t end = survey.region.top;
  constexpr std::uint32_t kMostTitles = 20;
  for (Cell cell{end - std::min(end, kMostTitles), 0}; cell.row < end; ++cell.row) {
    for (cell.column = 0; cell.column < survey.sheet.width(cell.row); ++cell.column) {
      if (Heading(survey.sheet[cell]).polarity == Polarity::negated) return Polarity::doubtful;
    }
  }
  const bool in_corner =
      any(survey.names, [](const Column& c) { return c.heading.polarity == Polarity::negated; });
  return in_corner ? Polarity::doubtful : polarity;
}

Question question_among(const Survey& survey, Cell cell, std::string cause,
                        const Readings& readings) {
  std::vector<Answer> answers;
  for (Reading reading : readings) {
    const Polarity polarity =
        survey.options.exclusions ? Polarity::plain : polarity_of(survey, reading);
    if (polarity == Polarity::plain || polarity == Polarity::negated) {
      answers.push_back(answer_for(survey, reading, polarity == Polarity::negated));
      continue;
    }
    for (const bool exclusions : {false, true}) {
      reading.exclusions = exclusions;
      if (!exclusions || reading.exceptions.empty())
        answers.push_back(answer_for(survey, reading, true));
    }
  }
  return {survey.sheet, cell, std::move(cause), std::move(answers)};
}

std::vector<std::uint32_t> indices_of(const Columns& columns) {
  std::vector<std::uint32_t> indices;
  indices.reserve(columns.size());
  for (const Column* column : columns) indices.push_back(column->index);
  return indices;
}

std::string described(const Sheet& sheet, const std::vector<std::uint32_t>& columns) {
  constexpr std::size_t kMostListed = 5;  // the line stays a line
  if (columns.size() > 2 && std::is_sorted(columns.begin(), columns.end()) &&
      columns.back() - columns.front() + 1 == columns.size()) {
    return sheet.column_name(columns.front()) + " to " + sheet.column_name(columns.back());
  }
  return assignment::listed(
      columns.size(), [&](std::size_t at) { return sheet.column_name(columns[at]); }, kMostListed);
}

std::string described(const Sheet& sheet, Shape shape, bool exclusions,
                      const std::vector<std::uint32_t>& columns) {
  constexpr std::array<std::string_view, kShapeNames.size()> kShapes{
      "earliest and latest", "lists of options", "choices",
      "a grid of marks",     "a grid of costs",  "one allowed pair a row",
      "a list for each day"};
  const std::string what(exclusions ? "what each cannot take"
                                    : kShapes[static_cast<std::size_t>(shape)]);
  return what + " in " + described(sheet, columns);
}

std::string column_text(const Survey& survey, const Columns& columns) {
  return (columns.size() == 1 ? "column " : "columns ") +
         described(survey.sheet, indices_of(columns));
}

Reading Reading::over(Columns others) const {
  Reading other = *this;
  other.columns = std::move(others);
  return other;
}

}  // namespace alldiff::tables
