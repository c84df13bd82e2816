#include "alldiff/tables/inference/layout/survey.hpp"

#include <map>

#include "alldiff/tables/formats/text.hpp"
#include "alldiff/tables/inference/layout/reading.hpp"
#include "alldiff/tables/inference/words/rule_words.hpp"

namespace alldiff::tables {
namespace {

/// Whether rows that agree on the key agree on the column.
bool follows(const Survey& survey, const Column& column, const Column& key) {
  std::map<std::string_view, std::string_view> values;
  return std::all_of(survey.sample.begin(), survey.sample.end(), [&](std::uint32_t row) {
    const std::string_view value = survey.sheet[{row, column.index}];
    return values.emplace(survey.sheet[{row, key.index}], value).first->second == value;
  });
}

/// Beside talks, "Chair" says who has each, unless it is the chairs that are to be given out.
bool holds_speakers(const Survey& survey, const Column& column) {
  const auto may_hold_slots = [&](const Column& c) {
    return &c != &column && !c.aside && !(c.numeric() && (c.is(Topic::cost) || c.is(Topic::rank)));
  };
  return survey.names.size() == 1 && names_talks(survey.names[0]->heading) &&
         follows(survey, column, *survey.names[0]) && any(survey.others, may_hold_slots);
}

/// Whether the rows are rankings with the column, and have gaps without it.
bool completes_rankings(const Survey& survey, const Column& column) {
  if (column.numbers == 0 || column.numbers < column.filled) return false;
  Columns grid = those(survey.others, [](const Column& c) { return !c.aside && c.numeric(); });
  if (grid.size() < 2 || holds_rankings(survey, grid)) return false;
  grid.push_back(&column);
  return holds_rankings(survey, grid);
}

}  // namespace

Columns with_topic(const Columns& columns, Topic topic) {
  return those(columns, [&](const Column& column) { return column.is(topic); });
}

Columns without(const Columns& columns, const Columns& unwanted) {
  const std::set<const Column*> dropped(unwanted.begin(), unwanted.end());
  return those(columns, [&](const Column& column) { return !dropped.contains(&column); });
}

Texts items_of(const Columns& columns) {
  Texts items;
  for (const Column* column : columns) items.insert(column->items.begin(), column->items.end());
  return items;
}

std::size_t items_among(const Column& column, const Texts& items) {
  return std::count_if(column.items.begin(), column.items.end(),
                       [&](const std::string& item) { return items.contains(item); });
}

Columns sharing_a_pool(const Columns& columns) {
  std::map<std::string_view, int> holders;
  for (const Column* column : columns) {
    for (const std::string& item : column->items) ++holders[item];
  }
  return those(columns, [&](const Column& c) {
    return std::any_of(c.items.begin(), c.items.end(),
                       [&](auto& item) { return holders[item] > 1; });
  });
}

Columns by_place(Columns columns) {
  if (all(columns, [](const Column& c) { return c.heading.place.has_value(); })) {
    std::stable_sort(columns.begin(), columns.end(), [](const Column* a, const Column* b) {
      return a->heading.place < b->heading.place;
    });
  }
  return columns;
}

Survey::Survey(const Sheet& surveyed, const Region& found, const ReadOptions& given)
    : sheet(surveyed), region(found), options(given), marks(given) {
  const Columns used = profile_columns();
  candidates = named(options.columns, "--columns");
  exceptions = named(options.except_columns, "--except-columns");
  const Columns unruled = without(used, set_stated_rules());
  if (options.name_columns.empty()) {
    names = choose_names(*this, without(without(unruled, candidates), exceptions));
  } else if (options.name_columns != std::vector<std::string>{"none"}) {
    names = named(options.name_columns, "--name-column");
  }
  others = without(used, names);
  judge_beside_names();
  if (names_repeat() && !is_form()) judge_pair_rows();
  if (candidates.empty()) {
    candidates = those(without(others, exceptions),
                       [](const Column& c) { return !c.aside || !c.aside->firm; });
  }
  if (candidates.empty() && !options.rules.gift) {
    sheet.fail("found names but no column of slots (read as " + sheet.format +
               "); see --delimiter and --columns, or for a gift exchange --gift");
  }
}

Columns Survey::profile_columns() {
  std::vector<bool> filled(region.headings.size());
  for (std::uint32_t row = region.first_row; row < region.end_row; ++row) {
    if (sheet.width(row) > filled.size()) filled.resize(sheet.width(row));
    for (std::uint32_t index = 0; index < sheet.width(row); ++index) {
      if (!sheet[{row, index}].empty()) filled[index] = true;
    }
  }
  const Profile profile(sheet, region.first_row, region.end_row, marks);
  sample = profile.rows;
  all_.resize(filled.size());
  Columns used;
  for (std::uint32_t index = 0; index < all_.size(); ++index) {
    all_[index] = {profile[index], index, Heading(region.heading(index))};
    if (filled[index] || !region.heading(index).empty()) used.push_back(&all_[index]);
  }
  set_aside(all_);
  return used;
}

/// What a column's heading and cells leave open, and the names may settle.
void Survey::judge_beside_names() {
  const bool in_english = any(names, [](const Column& c) {
    const Texts borrowed{"name", "student", "person", "team", "id", "agent", "email", "mail"};
    const std::string word = folded(c.heading.text);
    return sense_of(word).languages == kEnglish && !borrowed.contains(word);
  });
  const std::size_t grid_columns =
      those(others, [](const Column& c) {
        return !c.aside && !c.heading.text.empty() && (c.numeric() || c.ticked());
      }).size();
  for (const Column* other : others) {
    Column& c = all_[other->index];
    const std::string word = folded(c.heading.text);
    // "Loom" is understood beside "Operator", and "Sal" above "Sal 1" and "Sal 2".
    const bool one_word = word.find(' ') == std::string::npos;
    if (c.heading.polarity == Polarity::unknown && one_word &&
        ((in_english && is_ascii(word)) || c.words.contains(word))) {
      c.heading.polarity = Polarity::plain;
    }
    if (word == "partner" && !options.pairs && !names_repeat() && c.several == 0 &&
        2 * people_in(c) > c.items.size()) {
      c.aside = {ColumnRole::rule, "it names people"};
    }
    const std::optional<RuleGuess> rule = person_rule_in(c.heading);
    // "Shifts" above numbers, beside a grid, is how many. Max may be a tutor.
    if (rule && rule->kind >= RuleKind::wanted && rule->kind <= RuleKind::at_most && !c.aside &&
        one_word && !is_one_of(word, "min max") && c.amounts() > 0 && c.numbers == c.filled &&
        grid_columns > 2) {
      c.aside = {ColumnRole::rule, "by its heading"};
    }
    // Beside a grid, "1-3" under "Shifts wanted" is no list of slots.
    if (rule && rule->sure && rule->kind >= RuleKind::wanted && rule->kind <= RuleKind::at_most &&
        c.aside && !c.aside->firm && c.several > 0 && grid_columns > 1) {
      c.aside->firm = true;
    }
    if (rule && c.aside && !c.aside->firm && c.aside->role == ColumnRole::rule &&
        completes_rankings(*this, c)) {
      c.aside.reset();
    }
    if (rule && rule->kind == RuleKind::speaker && !c.aside && holds_speakers(*this, c)) {
      c.aside = {ColumnRole::rule, "by its heading"};
    }
  }
}

/// Where each row may be one pair, "Duration" can be its cost, "Conflict" can rule it out, and an
/// address that changes under one name is its slot, as in reviewers' bids.
void Survey::judge_pair_rows() {
  const bool priced = any(others, [](const Column& c) {
    return c.numeric() && (c.is(Topic::cost) || c.is(Topic::rank) || c.is(Topic::choice));
  });
  const Columns addresses = those(others, [&](const Column& c) {
    return priced && c.mostly(c.addresses) && c.repeats > 0 && !follows(*this, c, *names[0]);
  });
  for (const Column* other : others) {
    Column& c = all_[other->index];
    if (c.stated_rule) continue;
    const std::optional<RuleGuess> rule = person_rule_in(c.heading);
    if (rule && rule->kind == RuleKind::duration && has_goal() && !priced) c.aside.reset();
    if (c.heading.polarity == Polarity::negated && c.heading.item.empty() && c.ticked() && priced)
      c.aside = {ColumnRole::exclusions, "it rules the pair out", true};
    if (addresses.size() != 1 || c.numeric() || c.ticked()) continue;
    if (&c == addresses[0]) {
      c.aside.reset();
    } else if (follows(*this, c, *addresses[0]) || follows(*this, c, *names[0])) {
      c.aside = {ColumnRole::detail, "it goes with the name or the address", true};
    }
  }
}

Columns Survey::set_stated_rules() {
  Columns stated;
  for (const auto& [kind, reference] : options.rules.columns) {
    for (const Column* column : named({reference}, "--rule")) {
      all_[column->index].stated_rule = kind;
      all_[column->index].aside = {ColumnRole::rule, "as the options say", true};
      stated.push_back(column);
    }
  }
  return stated;
}

std::size_t Survey::people_in(const Column& column) const {
  constexpr std::uint32_t kMostPeople = 20'000;  // more are too many to have rules of their own
  if (!people_) {
    people_.emplace();
    const std::uint32_t end = std::min(region.end_row, region.first_row + kMostPeople);
    for (std::uint32_t row = region.first_row; row < end; ++row) {
      std::string name;
      for (const Column* own : names) (name += ' ') += sheet[{row, own->index}];
      const std::string key = identity_of(name);
      people_->insert({key, key.substr(0, key.find(' '))});
    }
  }
  return items_among(column, *people_);
}

Columns Survey::named(const std::vector<std::string>& references, const char* option) const {
  const auto headed = [&](const std::string& key) {
    return std::find_if(all_.begin(), all_.end(), [&](const Column& c) {
      return folded(c.heading.text) == key || (!key.empty() && folded(c.heading.item) == key);
    });
  };
  const auto lettered = [&](std::string_view key) {
    return std::find_if(all_.begin(), all_.end(), [&](const Column& c) {
      return folded(column_letters(c.index)) == key || std::to_string(c.index + 1) == key;
    });
  };
  Columns found;
  for (const std::string& reference : references) {
    const std::string key = folded(reference);
    auto first = headed(key);
    auto last = first;
    if (first == all_.end()) {
      first = lettered(key.substr(0, key.find(':')));
      last = lettered(key.substr(key.find(':') + 1));
    }
    if (last == all_.end() || first > last) {
      sheet.fail(option + (": there is no column " + in_quotes(reference)) + "; the last is " +
                 sheet.column_name(all_.size() - 1));
    }
    for (auto column = first; column <= last; ++column) {
      const bool holds_nothing = column->filled == 0 && column->heading.text.empty();
      if (first == last || !holds_nothing) found.push_back(&*column);
    }
  }
  return found;
}

std::string Survey::reference(const Columns& columns) const {
  Texts headings;
  for (const Column& column : all_)
    headings.insert({folded(column.heading.text), folded(column.heading.item)});
  std::string text;
  for (std::size_t first = 0, last = 0; first < columns.size(); first = ++last) {
    while (last + 1 < columns.size() && columns[last + 1]->index == columns[last]->index + 1)
      ++last;
    const std::string start = sheet.column_name(columns[first]->index);
    (text += text.empty() ? "" : ",") += start;
    // A range is never taken for a heading, as "B" would be.
    if (last > first || headings.contains(folded(start))) {
      text += ':' + sheet.column_name(columns[last]->index);
    }
  }
  return text;
}

bool Survey::is_form() const {
  return any(others, [](const Column& c) {
    return c.aside && c.aside->role == ColumnRole::bookkeeping &&
           (c.stamps + c.slots > 0 || c.is(Topic::bookkeeping));
  });
}

bool Survey::is_foreign() const {
  // No list has every English trade, but most end alike.
  const auto is_a_trade = [](std::string_view word) {
    return is_ascii(word) &&
           (word.ends_with("er") || word.ends_with("or") || word.ends_with("ist") ||
            word.ends_with("ian") || word.ends_with("ee"));
  };
  return any(names, [&](const Column& c) {
    return c.heading.polarity == Polarity::unknown && !is_a_trade(c.heading.text);
  });
}

Cell Survey::first_cell(const Column& column) const {
  Cell cell{region.first_row, column.index};
  while (cell.row + 1 < region.end_row && sheet[cell].empty()) ++cell.row;
  return cell;
}

Cell Survey::heading_cell(const Column& column) const {
  return region.header ? Cell{*region.header, column.index} : first_cell(column);
}

}  // namespace alldiff::tables
