#include "alldiff/tables/inference/content/statements.hpp"

#include "alldiff/tables/formats/text.hpp"
#include "alldiff/tables/inference/words/rule_words.hpp"

namespace alldiff::tables {

void Statement::fail(const std::string& cause) const {
  std::string message = place + ": " + cause;
  if (guessed_column.empty()) throw Error(message);
  message += "; correct it, or if the column is no rule, pass --rule none=" + guessed_column;
  if (kind == RuleKind::apart || kind == RuleKind::together) {
    message += "; if its entries are groups, --rule " +
               name_of(kind == RuleKind::apart ? RuleKind::household : RuleKind::team) + '=' +
               guessed_column;
  }
  throw Error(message);
}

Statement statement_at(const Sheet& sheet, Cell cell, RuleKind kind, std::string_view heading) {
  return {kind,
          0,
          {},
          std::string(sheet[cell]),
          std::string(heading),
          sheet.place(cell),
          "cell " + sheet.address(cell),
          {}};
}

std::string unapplied_note(const std::string& column, std::string_view heading,
                           const std::vector<RuleKind>& kinds) {
  std::string note = "column " + column + " (" + in_quotes(heading) +
                     ") looks like a rule, and is not applied; to apply it, pass ";
  for (std::size_t at = 0; at < kinds.size(); ++at)
    note += (at > 0 ? " or --rule " : "--rule ") + name_of(kinds[at]) + '=' + column;
  return kinds.empty() ? note + "--rule with its kind (see --help)" : note;
}

Statements column_statements(const Sheet& sheet, const Layout& layout, const People& people) {
  Statements statements;
  for (const RuleColumn& rule : layout.rule_columns) {
    if (!rule.applied) continue;
    const RuleKind kind = rule.kinds[0];
    if (is_of_a_slot(kind) && layout.shape != Shape::rows) {
      sheet.fail("--rule: " + name_of(kind) +
                 " is about slots, so it needs --capacities or one allowed pair to a row");
    }
    for (Cell cell{layout.first_row, rule.column}; cell.row < layout.end_row; ++cell.row) {
      const std::uint32_t person = people.of_row[cell.row - layout.first_row];
      if (person == People::kNobody || sheet[cell].empty()) continue;
      Statement& statement =
          statements.emplace_back(statement_at(sheet, cell, kind, layout.heading(rule.column)));
      statement.person = person;
      if (is_of_a_slot(kind)) statement.slot = sheet[{cell.row, layout.slot_columns[0]}];
      if (!rule.stated) statement.guessed_column = sheet.column_name(rule.column);
    }
  }
  return statements;
}

void add_row_statements(const Sheet& sheet, std::uint32_t row, const Layout& layout,
                        Statements& statements) {
  const std::string_view heading =
      sheet[{row, layout.name_columns.empty() ? 0 : layout.name_columns[0]}];
  const std::optional<RuleGuess> guess = slot_rule_in(heading.empty() ? sheet[{row, 0}] : heading);
  if (!guess || !layout.is_grid() || !layout.header) {
    sheet.fail({row, 0}, "a row of rules needs a column for each slot; move it to --capacities");
  }
  for (std::size_t place = 0; place < layout.slot_columns.size(); ++place) {
    const Cell cell{row, layout.slot_columns[place]};
    if (sheet[cell].empty()) continue;
    statements.emplace_back(statement_at(sheet, cell, guess->kind, heading)).slot =
        layout.slot_headings[place];
  }
}

}  // namespace alldiff::tables
