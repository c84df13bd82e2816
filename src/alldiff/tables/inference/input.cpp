#include "alldiff/tables/inference/input.hpp"

#include "alldiff/tables/formats/file.hpp"
#include "alldiff/tables/formats/number.hpp"
#include "alldiff/tables/formats/text.hpp"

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
  roster.has_capacities = true;
  if (equals == std::string::npos) {
    roster.problem.capacity = capacity;
    return;
  }
  const std::vector<Value> slots = roster.slots_called(setting.substr(0, equals));
  if (slots.empty())
    throw Error("--capacity: the table has no slot " + in_quotes(setting.substr(0, equals)));
  for (const Value slot : slots) roster.problem.capacities[slot] = capacity;
}

}  // namespace alldiff::tables
