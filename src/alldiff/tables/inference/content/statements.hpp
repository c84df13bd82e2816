#pragma once

#include "alldiff/tables/inference/content/people.hpp"

namespace alldiff::tables {

/// One cell of a rule, still as text: it may name a slot that only a later file brings in.
struct Statement {
  /// Throws an `Error` that names the cell.
  [[noreturn]] void fail(const std::string& cause) const;

  RuleKind kind = RuleKind::none;
  std::size_t person = 0;  ///< For a rule of a person.
  std::string slot;        ///< For a rule of a slot.
  std::string text;
  std::string heading;
  std::string place;   ///< As a message starts.
  std::string origin;  ///< "cell D2"
  /// As `--rule` takes it, if its heading alone made the column a rule.
  std::string guessed_column;
};

using Statements = std::vector<Statement>;

[[nodiscard]] Statement statement_at(const Sheet& sheet, Cell cell, RuleKind kind,
                                     std::string_view heading);

/// Says that a column is not applied, and which options would apply it as one of those kinds.
[[nodiscard]] std::string unapplied_note(const std::string& column, std::string_view heading,
                                         const std::vector<RuleKind>& kinds);

/// Those of the columns that are applied.
[[nodiscard]] Statements column_statements(const Sheet& sheet, const Layout& layout,
                                           const People& people);

/// Those of a row of a grid, such as "Minimum".
void add_row_statements(const Sheet& sheet, std::uint32_t row, const Layout& layout,
                        Statements& statements);

}  // namespace alldiff::tables
