#include "alldiff/tables/inference/input.hpp"

#include <algorithm>
#include <set>

#include "alldiff/render/wording.hpp"
#include "alldiff/tables/formats/file.hpp"
#include "alldiff/tables/formats/number.hpp"
#include "alldiff/tables/formats/text.hpp"
#include "alldiff/tables/inference/words/heading.hpp"

namespace alldiff::tables {

Roster parse_table(std::string bytes, const std::string& source, const ReadOptions& options) {
  const Sheet sheet = parse_sheet(std::move(bytes), source, options);
  Account account;
  return read_roster(sheet, options, account);
}

void set_capacity(Roster& roster, const std::string& setting) {
  const std::size_t equals = setting.rfind('=');
  const Value capacity = parse_integer(trimmed(setting.substr(equals + 1))).value_or(-1);
  if (capacity < 0) {
    throw Error("--capacity: " + in_quotes(setting) +
                " is neither a number of people nor SLOT=NUMBER");
  }
  if (equals == std::string::npos) {
    roster.problem.capacity = capacity;
  } else if (const std::optional<Value> slot = roster.slots->find(setting.substr(0, equals))) {
    roster.problem.capacities[*slot] = capacity;
  } else {
    throw Error("--capacity: the table has no slot " + in_quotes(setting.substr(0, equals)));
  }
}

void read_capacities(Roster& roster, std::string bytes, const std::string& source) {
  const Sheet sheet = parse_sheet(std::move(bytes), source, {});
  if (sheet.rows() == 0) sheet.fail("the table is empty");
  if (!sheet.faults.empty()) {
    const Sheet::Fault& fault = sheet.faults[0];
    sheet.fail({sheet.row_from(fault.row), fault.column},
               "a formula has no result, or ended in an error");
  }
  std::uint32_t column = sheet.width(0) - 1;
  for (std::uint32_t index = 1; index < sheet.width(0); ++index) {
    if (Heading(sheet[{0, index}]).topic == Topic::capacity) column = index;
  }
  column = std::max(column, 1U);
  const bool headed = !parse_integer(sheet[{0, column}]) && !roster.slots->find(sheet[{0, 0}]);
  const std::size_t known_labels = roster.slots->labels.size();
  std::set<Value> seen;
  for (std::uint32_t row = headed ? 1 : 0; row < sheet.rows(); ++row) {
    const Value capacity = parse_integer(sheet[{row, column}]).value_or(-1);
    if (capacity < 0) sheet.fail({row, column}, "a capacity is a whole number, 0 or more");
    if (roster.slots->has_labels() && !sheet[{row, 0}].empty())
      roster.slots->add_label(sheet[{row, 0}]);
    const std::optional<Value> slot = roster.slots->find(sheet[{row, 0}]);
    if (!slot)
      sheet.fail({row, 0}, "the table's slots are " + roster.slots->description() +
                               ", and this is none of them");
    if (!seen.insert(*slot).second) sheet.fail({row, 0}, "an earlier row has the same slot");
    roster.problem.capacities[*slot] = capacity;
  }
  roster.reading += "; capacities for " + assignment::counted(seen.size(), "slot");
  if (const std::size_t added = roster.slots->labels.size() - known_labels; added > 0) {
    roster.reading += ", " + std::to_string(added) + " of them in nobody's options (such as " +
                      in_quotes(roster.slots->labels.back()) + ')';
  }
}

}  // namespace alldiff::tables
