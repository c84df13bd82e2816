// An earlier answer, for `--previous`.

#include <nlohmann/json.hpp>

#include "alldiff/tables/formats/text.hpp"
#include "alldiff/tables/inference/input.hpp"
#include "alldiff/tables/inference/rules/directory.hpp"
#include "alldiff/tables/inference/words/heading.hpp"

namespace alldiff::tables {
namespace {

Sheet sheet_of(const std::string& source,
               const std::vector<std::pair<std::string, std::string>>& rows) {
  Sheet sheet(source);
  for (std::uint32_t row = 0; row < rows.size(); ++row) {
    sheet.add(0, rows[row].first);
    sheet.add(1, rows[row].second);
    sheet.end_row(row + 1, row + 1);
  }
  return sheet;
}

Sheet from_json(const std::string& bytes, const std::string& source) {
  std::vector<std::pair<std::string, std::string>> rows{{"name", "value"}};
  try {
    const nlohmann::json answer = nlohmann::json::parse(bytes);
    for (const nlohmann::json& row : answer.at("assignment")) {
      const nlohmann::json& slot = row.at("value");
      rows.emplace_back(row.at("name").get<std::string>(), slot.is_string()
                                                               ? slot.get<std::string>()
                                                           : slot.is_number() ? slot.dump()
                                                                              : "");
    }
  } catch (const nlohmann::json::exception&) {
    throw Error(source + ": this JSON has no assignment as solve writes it");
  }
  return sheet_of(source, rows);
}

/// Columns that two or more spaces separate, down to the first empty line.
Sheet from_text(std::string_view text, const std::string& source) {
  std::vector<std::pair<std::string, std::string>> rows;
  for (std::string_view line; !(line = trimmed(take_until(text, "\n"))).empty();) {
    const std::size_t gap = std::min(line.find("  "), line.size());
    const std::string_view rest = trimmed(line.substr(gap));
    rows.emplace_back(line.substr(0, gap), rest.substr(0, rest.find("  ")));
  }
  return sheet_of(source, rows);
}

Sheet parse_answer(std::string&& bytes, const std::string& source) {
  if (bytes.starts_with('{')) return from_json(bytes, source);
  if (bytes.starts_with("name  ")) return from_text(bytes, source);
  const FormatOptions guessed;
  return parse_sheet(std::move(bytes), source, guessed);
}

}  // namespace

void read_previous(Roster& roster, std::string bytes, const std::string& source) {
  const Sheet sheet = parse_answer(std::move(bytes), source);
  if (sheet.rows() == 0) sheet.fail("the table is empty");
  Directory directory(roster);
  const bool by_slot =
      Heading(sheet[{0, 1}]).topic == Topic::name && !directory.find_person(sheet[{0, 0}]);
  const std::uint32_t names = by_slot ? 1 : 0;
  const std::uint32_t slots = by_slot ? 0 : 1;
  const bool headed =
      !directory.find_person(sheet[{0, names}]) && Heading(sheet[{0, names}]).is_typical;

  std::vector<std::vector<Value>> had(roster.problem.names.size());
  std::vector<Cell> gone_people;
  std::vector<Cell> gone_slots;
  for (std::uint32_t row = headed ? 1 : 0; row < sheet.rows(); ++row) {
    const std::optional<std::size_t> person = directory.find_person(sheet[{row, names}]);
    const std::string_view text = sheet[{row, slots}];
    if (!person) gone_people.push_back({row, names});
    if (!person || text.empty() || text == "-") continue;
    std::optional<Value> slot = roster.slots->find(text);
    if (!slot) gone_slots.push_back({row, slots});
    if (!slot && roster.slots->has_labels()) slot = roster.slots->add_label(text);
    if (slot) had[*person].push_back(*slot);
  }
  if (gone_people.size() == sheet.rows() - (headed ? 1 : 0))
    sheet.fail("it names nobody of the table; it should have a name and a slot in each row");
  const auto note = [&](const std::vector<Cell>& cells, std::string_view what) {
    if (cells.empty()) return;
    roster.notes.push_back(
        sheet.place(cells[0]) + ": the table does not have this " + std::string(what) +
        (cells.size() > 1 ? ", nor " + std::to_string(cells.size() - 1) + " more" : ""));
  };
  note(gone_people, "person");
  note(gone_slots, "slot");
  roster.rules.previous.clear();
  for (const std::vector<Value>& own : had) roster.rules.previous.push_back(Domain::of_values(own));
}

}  // namespace alldiff::tables
