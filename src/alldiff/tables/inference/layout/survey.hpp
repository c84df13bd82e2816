#pragma once

#include <algorithm>
#include <vector>

#include "alldiff/tables/inference/layout/profile.hpp"
#include "alldiff/tables/inference/layout/region.hpp"
#include "alldiff/tables/inference/words/heading.hpp"

namespace alldiff::tables {

/// Why a column seems to say nothing about slots.
struct Aside {
  ColumnRole role;
  std::string why;
  /// Otherwise it is still read if the table offers nothing better.
  bool firm = false;
};

struct Column : ColumnProfile {
  [[nodiscard]] bool is(Topic topic) const { return heading.topic == topic; }

  std::uint32_t index = 0;
  Heading heading = {};
  std::optional<Aside> aside = {};
  /// The column whose numbers this one spells out, as "Clay - Text" does for "Clay".
  const Column* legend_of = nullptr;
  /// As `--rule` says.
  std::optional<RuleKind> stated_rule = {};
};

using Columns = std::vector<const Column*>;

template <class Test>
[[nodiscard]] Columns those(const Columns& columns, Test test) {
  Columns found;
  std::copy_if(columns.begin(), columns.end(), std::back_inserter(found),
               [&](const Column* column) { return test(*column); });
  return found;
}

template <class Test>
[[nodiscard]] bool any(const Columns& columns, Test test) {
  return std::any_of(columns.begin(), columns.end(), [&](const Column* c) { return test(*c); });
}

template <class Test>
[[nodiscard]] bool all(const Columns& columns, Test test) {
  return std::all_of(columns.begin(), columns.end(), [&](const Column* c) { return test(*c); });
}

/// Those that pass the test, or all if none does.
template <class Test>
[[nodiscard]] Columns preferably(const Columns& columns, Test test) {
  const Columns found = those(columns, test);
  return found.empty() ? columns : found;
}

/// Labels, days, times or lists of them, and no marks or numbers.
[[nodiscard]] inline bool holds_words(const Column& c) {
  return c.mostly(c.filled - c.marks - c.numbers);
}

[[nodiscard]] Columns with_topic(const Columns& columns, Topic topic);
[[nodiscard]] Columns without(const Columns& columns, const Columns& unwanted);
[[nodiscard]] Texts items_of(const Columns& columns);
/// Those that have an item in common with another of them.
[[nodiscard]] Columns sharing_a_pool(const Columns& columns);
/// In the order of their places, if all have one.
[[nodiscard]] Columns by_place(Columns columns);
/// How many of the column's items are among these.
[[nodiscard]] std::size_t items_among(const Column& column, const Texts& items);

/// The columns of a table, each judged alone: by its heading and its cells together.
class Survey {
 public:
  Survey(const Sheet& surveyed, const Region& found, const ReadOptions& given);
  Survey(const Survey&) = delete;
  Survey& operator=(const Survey&) = delete;

  [[nodiscard]] bool names_repeat() const { return names.size() == 1 && names[0]->repeats > 0; }
  [[nodiscard]] bool has_goal() const { return options.goal != assignment::Goal::any; }
  /// Whether a form made it: it has time stamps.
  [[nodiscard]] bool is_form() const;
  /// Whether the heading of the names is in no language of the lexicon.
  [[nodiscard]] bool is_foreign() const;

  /// The candidates that are not aside, or all if each is.
  [[nodiscard]] Columns open_columns() const {
    return preferably(candidates, [](const Column& c) { return !c.aside; });
  }

  /// How many of the column's items are the names, or the given names, of the table's people.
  [[nodiscard]] std::size_t people_in(const Column& column) const;

  [[nodiscard]] Cell first_cell(const Column& column) const;
  /// Or the first cell, if there is no header.
  [[nodiscard]] Cell heading_cell(const Column& column) const;
  /// As `--columns` takes them, such as "B,D:F".
  [[nodiscard]] std::string reference(const Columns& columns) const;

  const Sheet& sheet;
  const Region& region;
  const ReadOptions& options;
  const Marks marks;
  /// The rows that the profiles describe.
  std::vector<std::uint32_t> sample;

  Columns names;
  /// All others that have a heading or any content.
  Columns others;
  /// Those of `--columns`, or else the others that are not firmly aside. Empty only in a gift
  /// exchange.
  Columns candidates;
  /// Those of `--except-columns`.
  Columns exceptions;

 private:
  [[nodiscard]] Columns profile_columns();
  [[nodiscard]] Columns set_stated_rules();
  void judge_beside_names();
  void judge_pair_rows();
  [[nodiscard]] Columns named(const std::vector<std::string>& references, const char* option) const;

  std::vector<Column> all_;
  mutable std::optional<Texts> people_;  // once asked for
};

/// Sets `aside` and `legend_of`.
void set_aside(std::vector<Column>& columns);

/// One column, or those of given and family names.
[[nodiscard]] Columns choose_names(const Survey& survey, const Columns& columns);

}  // namespace alldiff::tables
