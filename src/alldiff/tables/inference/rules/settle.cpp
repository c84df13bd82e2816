#include "alldiff/tables/inference/rules/settle.hpp"

#include <algorithm>

#include "alldiff/tables/formats/number.hpp"
#include "alldiff/tables/formats/text.hpp"

namespace alldiff::tables {

Statement option_statement(const std::string& option, const std::string& setting) {
  const std::size_t equals = setting.rfind('=');
  Statement statement;
  statement.slot =
      equals == std::string::npos ? "" : trimmed(std::string_view(setting).substr(0, equals));
  statement.text = trimmed(std::string_view(setting).substr(equals + 1));
  statement.place = option + ' ' + in_quotes(setting);
  statement.origin = option;
  return statement;
}

Statement pin_statement(const Roster& roster, Directory& directory, const std::string& setting) {
  Statement statement = option_statement("--pin", setting);
  // A slot may have an equals sign of its own.
  for (std::size_t at = setting.find('='); at < setting.rfind('=');
       at = setting.find('=', at + 1)) {
    if (!directory.find_person(setting.substr(0, at)) ||
        roster.slots_called(setting.substr(at + 1)).empty())
      continue;
    statement.slot = setting.substr(0, at);
    statement.text = setting.substr(at + 1);
  }
  if (statement.slot.empty()) statement.fail("write it as NAME=SLOT");
  statement.person = directory.person(statement.slot, statement);
  return statement;
}

void waive_rules(Roster& roster, const std::vector<std::string>& cells) {
  for (const std::string& cell : cells) {
    const auto is_there = [origin = folded("cell " + cell)](const Statement& statement) {
      return folded(statement.origin) == origin;
    };
    if (std::erase_if(roster.statements, is_there) == 0)
      throw Error("--waive: cell " + in_quotes(cell) + " of the table states no rule");
  }
  roster.whereabouts.statements = roster.statements.size();
}

std::vector<std::string_view> cells_of(const Roster& roster, RuleKind kind) {
  std::vector<std::string_view> cells;
  for (const Statement& statement : roster.statements) {
    if (statement.kind == kind) cells.emplace_back(statement.text);
  }
  return cells;
}

Value count_in(const Statement& statement) {
  constexpr Value kMost = 1'000'000'000;
  const Value count = parse_integer(statement.text).value_or(-1);
  if (count < 0 || count > kMost)
    statement.fail("this must be a whole number, from 0 to a billion");
  return count;
}

void settle_rules(Roster& roster, const ReadOptions& options, bool dated) {
  const RuleOptions& given = options.rules;
  rules::Rules& rules = roster.rules;
  rules.allow_closing = given.allow_closing;
  rules.balance = given.balance;
  rules.anywhere = given.anywhere;
  rules.gift = given.gift;
  rules.one_loop = given.one_loop;
  rules.fair = given.fair;
  if (given.fair && roster.problem.costs.empty())
    throw Error("--fair: the table has no ranks or costs");

  Directory directory(roster);
  settle_people(roster, directory, given);
  settle_slots(roster, directory, given);
  settle_times(roster, directory, options, dated);
  if (options.pairs && !rules.empty()) refuse_rules_for_pairs();
}

void refuse_rules_for_pairs() {
  throw Error(
      "--pairs does not go with rules, which are about slots; to keep two people apart or "
      "together, "
      "change whom they list in the table");
}

}  // namespace alldiff::tables
