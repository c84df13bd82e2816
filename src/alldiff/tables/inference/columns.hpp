#pragma once

#include <algorithm>
#include <vector>

#include "alldiff/tables/inference/header.hpp"
#include "alldiff/tables/inference/profile.hpp"

namespace alldiff::tables {

struct Column : ColumnProfile {
  [[nodiscard]] bool ticked() const { return mostly(marks + bits); }
  [[nodiscard]] bool numeric() const { return numbers > 0 && mostly(numbers + marks); }
  /// Whether it tells about the person and not about slots.
  [[nodiscard]] bool aside() const;
  /// Whether the heading is a number, time, date or weekday.
  [[nodiscard]] bool headed_by_slot() const;

  std::uint32_t index = 0;
  std::string_view heading;
  Role role = Role::unknown;
};

using Columns = std::vector<const Column*>;

template <class Test>
[[nodiscard]] Columns those(const Columns& columns, Test test) {
  Columns found;
  std::copy_if(columns.begin(), columns.end(), std::back_inserter(found),
               [&](const Column* column) { return test(*column); });
  return found;
}

/// Those that pass the test, or all if none does.
template <class Test>
[[nodiscard]] Columns preferably(const Columns& columns, Test test) {
  const Columns found = those(columns, test);
  return found.empty() ? columns : found;
}

[[nodiscard]] Columns with_role(const Columns& columns, Role role);

/// A grid reaches from its first to its last column of marks or numbers. Text beside it is aside.
[[nodiscard]] Columns grid_part(Columns columns);

/// The columns of a table, and which of them hold the names.
class Survey {
 public:
  Survey(const Sheet& surveyed, const ReadOptions& given);
  Survey(const Survey&) = delete;
  Survey& operator=(const Survey&) = delete;

  [[nodiscard]] bool names_repeat() const { return names.size() == 1 && names[0]->repeats > 0; }
  [[nodiscard]] bool has_goal() const { return options.goal != assignment::Goal::any; }

  /// Throws, naming the first filled cell of the column.
  [[noreturn]] void ask(const Column& column, const std::string& question) const;

  const Sheet& sheet;
  const ReadOptions& options;
  const Region region;
  /// One past the rows that the profiles describe.
  std::uint32_t sample_end = 0;

  Columns names;
  /// All others that have a heading or any content.
  Columns others;
  /// Those of `--columns`, or else the others that are not aside. Never empty.
  Columns candidates;

 private:
  [[nodiscard]] Columns profile_columns();
  [[nodiscard]] Columns named(const std::vector<std::string>& references, const char* option) const;
  [[nodiscard]] Columns choose_names(const Columns& columns) const;

  std::vector<Column> all_;
};

}  // namespace alldiff::tables
