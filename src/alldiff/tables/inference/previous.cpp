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

/// Takes a column of text, which two or more spaces end.
std::string_view take_column(std::string_view& line) {
  const std::string_view column = line.substr(0, line.find("  "));
  line = trimmed(line.substr(column.size()));
  return column;
}

/// A name may have commas of its own.
template <class Known>
std::vector<std::string_view> names_in_line(std::string_view line, Known known) {
  constexpr int kMostCommas = 4;
  std::vector<std::string_view> names;
  while (!line.empty()) {
    std::size_t end = line.find(", ");
    std::size_t further = end;
    for (int commas = 0; commas < kMostCommas && further != std::string_view::npos; ++commas) {
      further = line.find(", ", further + 1);
      if (known(line.substr(0, further))) end = further;
    }
    names.push_back(line.substr(0, end));
    line.remove_prefix(std::min(names.back().size() + 2, line.size()));
  }
  return names;
}

/// Down to the first empty line. By slot, a line has the slot, its size and its people.
Sheet from_text(std::string_view text, const std::string& source, bool by_slot,
                Directory& directory) {
  const auto known = [&](std::string_view name) { return directory.find_person(name).has_value(); };
  Sheet sheet(source);
  std::uint32_t number = 0;
  for (std::string_view line; !(line = trimmed(take_until(text, "\n"))).empty();) {
    ++number;
    const std::string_view first = take_column(line);
    const std::string_view second = take_column(line);
    for (const std::string_view name : by_slot ? names_in_line(line, known) : std::vector{first}) {
      sheet.add(0, name);
      sheet.add(1, by_slot ? first : second);
      sheet.end_row(sheet.rows() + 1, number);
    }
  }
  return sheet;
}

Sheet parse_answer(std::string&& bytes, const std::string& source, Directory& directory) {
  if (bytes.starts_with('{')) return from_json(bytes, source);
  const bool by_slot = bytes.starts_with("value  ");
  if (by_slot || bytes.starts_with("name  ")) return from_text(bytes, source, by_slot, directory);
  const FormatOptions guessed;
  return parse_sheet(std::move(bytes), source, guessed);
}

}  // namespace

void read_previous(Roster& roster, std::string bytes, const std::string& source) {
  Directory directory(roster);
  const Sheet sheet = parse_answer(std::move(bytes), source, directory);
  if (sheet.rows() == 0) sheet.fail("the table is empty");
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
