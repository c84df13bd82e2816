#pragma once

#include <string>
#include <vector>

#include "alldiff/tables/inference/layout/survey.hpp"
#include "alldiff/tables/inference/question.hpp"

/// A table is read as a whole. Each shape proposes the readings that it can make of the columns,
/// with a score for what the headings say and one for what the cells say. The best is taken if it
/// leads clearly and shows no sign of nonsense, and otherwise the user is asked.
namespace alldiff::tables {

// What the headings say for a reading.
inline constexpr int kSilent = 0;
inline constexpr int kMayBeSlots = 1;  ///< Any words above a grid.
inline constexpr int kOfASlot = 3;     ///< "Project"
inline constexpr int kOfOptions = 4;   ///< "Days", or a family such as "Project 1", "Project 2"
inline constexpr int kAreSlots = 5;    ///< "Mon", "Tue", or the rows of a form's grid
inline constexpr int kStated = 6;      ///< "Earliest" and "Latest"; "Choice 1" and "Choice 2"

// What the cells say for it.
inline constexpr int kStrained = 0;
inline constexpr int kPossible = 2;  ///< One slot to a cell, as any detail of a person might look.
inline constexpr int kLikely = 3;    ///< Numbers, when no goal asks for costs.
inline constexpr int kTelling = 5;   ///< Lists, ticks, or labels from one pool in several columns.

/// What a reading loses for a column that seems to be about something else.
inline constexpr int kAsidePenalty = 3;
/// More columns than this, each a reading of its own, are a grid or a family.
inline constexpr std::size_t kMostLoneColumns = 40;

/// A reading wins if it leads by this much.
inline constexpr int kClearLead = 2;

struct Reading {
  [[nodiscard]] bool is_grid() const { return shape == Shape::marks || shape == Shape::costs; }
  /// The same, but over other columns.
  [[nodiscard]] Reading over(Columns others) const;
  /// All that it reads, but for the names.
  [[nodiscard]] Columns used() const;

  Shape shape = Shape::lists;
  /// With the slots. For windows the earliest and the latest; for choices the best first.
  Columns columns;
  int score = 0;
  std::string why = {};

  // Only for `Shape::rows`.
  const Column* cost = nullptr;
  const Column* capacity = nullptr;
  const Column* mark = nullptr;

  /// Whether `columns` say what people cannot take.
  bool exclusions = false;
  /// Exclusions beside wishes.
  Columns exceptions = {};
  /// The export's own legend says that a rating of 0 rules a slot out.
  bool zero_forbids = false;
};

using Readings = std::vector<Reading>;

// Each adds the readings of some shapes.
void propose_windows(const Survey& survey, Readings& readings);
void propose_choices(const Survey& survey, Readings& readings);
void propose_lists(const Survey& survey, Readings& readings);
void propose_days(const Survey& survey, Readings& readings);
void propose_rows(const Survey& survey, Readings& readings);
void propose_grids(const Survey& survey, Readings& readings);

/// The score of a column as the one that lists the options.
[[nodiscard]] int score_as_list(const Column& column);
/// "First choice", "Rank 2", or just "Third".
[[nodiscard]] bool is_headed_choice(const Column& column);
/// Whether every row of the sample has the numbers from 1 on, each once.
[[nodiscard]] bool holds_rankings(const Survey& survey, const Columns& columns);

/// All that the options leave open, best first. Never empty.
[[nodiscard]] Readings rank_readings(const Survey& survey);

/// What the headings and titles of a reading say about the sense of its columns.
[[nodiscard]] Polarity polarity_of(const Survey& survey, const Reading& reading);

/// Offers these readings, each in both senses where its polarity is in doubt.
[[nodiscard]] Question question_among(const Survey& survey, Cell cell, std::string cause,
                                      const Readings& readings);

/// Throws a `Question` if the best has a close rival, or shows a sign of nonsense.
void check_winner(const Survey& survey, const Readings& ranked);

// The parts of `check_winner` that are about grids.
void check_orientation(const Survey& survey, const Readings& ranked);
void check_grid(const Survey& survey, const Reading& best);

/// "column B" or "columns B to F".
[[nodiscard]] std::string column_text(const Survey& survey, const Columns& columns);
/// Such as "lists of options in B".
[[nodiscard]] std::string described(const Sheet& sheet, Shape shape, bool exclusions,
                                    const std::vector<std::uint32_t>& columns);
/// "B", "B and D" or "B to F".
[[nodiscard]] std::string described(const Sheet& sheet, const std::vector<std::uint32_t>& columns);
[[nodiscard]] std::vector<std::uint32_t> indices_of(const Columns& columns);

}  // namespace alldiff::tables
