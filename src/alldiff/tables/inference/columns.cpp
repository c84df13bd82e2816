#include "alldiff/tables/inference/columns.hpp"

#include "alldiff/tables/formats/text.hpp"
#include "alldiff/tables/inference/items.hpp"

namespace alldiff::tables {

bool Column::aside() const {
  const bool by_heading = role == Role::note || role == Role::id || role == Role::given_name ||
                          role == Role::family_name;
  // "Phone desk" above ticks is a slot.
  return (by_heading && !(mostly(marks) && heading.find(' ') != std::string_view::npos)) ||
         mostly(addresses);
}

bool Column::headed_by_slot() const { return is_typed(heading); }

Columns with_role(const Columns& columns, Role role) {
  return those(columns, [&](const Column& column) { return column.role == role; });
}

Columns grid_part(Columns columns) {
  const auto is_text = [](const Column* c) {
    return c->mostly(c->texts + c->slots) && c->marks + c->numbers == 0 && !c->headed_by_slot();
  };
  while (!columns.empty() && is_text(columns.back())) columns.pop_back();
  columns.erase(columns.begin(), std::find_if_not(columns.begin(), columns.end(), is_text));
  return columns;
}

Survey::Survey(const Sheet& surveyed, const ReadOptions& given)
    : sheet(surveyed), options(given), region(find_region(surveyed, given)) {
  const Columns used = profile_columns();
  const auto without = [](const Columns& columns, const Columns& unwanted) {
    return those(columns, [&](const Column& c) {
      return std::find(unwanted.begin(), unwanted.end(), &c) == unwanted.end();
    });
  };
  candidates = named(options.columns, "--columns");
  names = choose_names(without(used, candidates));
  others = without(used, names);
  if (candidates.empty()) candidates = those(others, [](const Column& c) { return !c.aside(); });
  if (candidates.empty()) {
    sheet.fail("found names but no column of slots (read as " + sheet.format +
               "); see --delimiter and --columns");
  }
}

Columns Survey::profile_columns() {
  std::vector<bool> filled;
  for (std::uint32_t row = region.header.value_or(region.first_row); row < region.end_row; ++row) {
    if (sheet.width(row) > filled.size()) filled.resize(sheet.width(row));
    for (std::uint32_t index = 0; index < sheet.width(row); ++index) {
      if (!sheet[{row, index}].empty()) filled[index] = true;
    }
  }
  const Profile profile(sheet, region.first_row, region.end_row, Marks(options));
  sample_end = region.first_row + profile.rows;
  all_.resize(filled.size());
  Columns used;
  for (std::uint32_t index = 0; index < all_.size(); ++index) {
    const std::string_view heading = region.header ? sheet[{*region.header, index}] : "";
    all_[index] = {profile[index], index, heading, role_of(heading)};
    if (filled[index]) used.push_back(&all_[index]);
  }
  return used;
}

Columns Survey::named(const std::vector<std::string>& references, const char* option) const {
  Columns found;
  for (const std::string& reference : references) {
    const std::string key = folded(reference);
    auto column = std::find_if(all_.begin(), all_.end(),
                               [&](const Column& c) { return folded(c.heading) == key; });
    if (column == all_.end()) {
      column = std::find_if(all_.begin(), all_.end(), [&](const Column& c) {
        return folded(column_letters(c.index)) == key || std::to_string(c.index + 1) == key;
      });
    }
    if (column == all_.end()) sheet.fail(option + (": there is no column " + in_quotes(reference)));
    found.push_back(&*column);
  }
  return found;
}

Columns Survey::choose_names(const Columns& columns) const {
  if (options.name_columns == std::vector<std::string>{"none"}) return {};
  if (!options.name_columns.empty()) return named(options.name_columns, "--name-column");
  const Columns given_names = with_role(columns, Role::given_name);
  const Columns family_names = with_role(columns, Role::family_name);
  if (!given_names.empty() && !family_names.empty()) return {given_names[0], family_names[0]};

  // A grid may be headed "Team A", "Team B", so a heading counts only above text or in front.
  const Columns headed = those(columns, [&](const Column& c) {
    const bool says_name =
        c.role == Role::name || c.role == Role::given_name || c.role == Role::family_name;
    const bool lists_people = c.several > 0 && c.recurring > c.repeats && &c != columns[0];
    return says_name && (&c == columns[0] || c.mostly(c.texts)) && !lists_people;
  });
  if (!headed.empty()) return {headed[0]};

  const Columns eligible = those(columns, [&](const Column& c) {
    if (c.role == Role::note) return c.mostly(c.addresses);
    const bool may_name = c.role == Role::unknown || c.role == Role::id || c.role == Role::slot;
    // "Tasks" in front are the names.
    return may_name || (&c == columns[0] && c.mostly(c.texts) && c.several + c.repeats == 0);
  });
  if (eligible.empty()) {
    sheet.fail("found no column of names; name it with --name-column, or pass --name-column none");
  }
  const Column* first =
      preferably(eligible, [](const Column& c) { return !c.mostly(c.addresses); })[0];
  const Columns texts =
      those(eligible, [](const Column& c) { return c.mostly(c.texts) && !c.mostly(c.addresses); });
  if (texts.empty()) return {first};
  // Numbers in front are the names, and so are X and Y, unless real names follow them.
  const bool names_follow = texts[0]->repeats + texts[0]->several == 0 && columns.size() > 2;
  const bool labelled = first->numeric() || (first->marks > 0 && first->repeats == 0);
  return {labelled && !names_follow ? first : texts[0]};
}

void Survey::ask(const Column& column, const std::string& question) const {
  std::uint32_t row = region.first_row;
  while (row + 1 < region.end_row && sheet[{row, column.index}].empty()) ++row;
  sheet.fail({row, column.index}, question);
}

}  // namespace alldiff::tables
