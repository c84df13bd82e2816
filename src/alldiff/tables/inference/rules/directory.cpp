#include "alldiff/tables/inference/rules/directory.hpp"

#include <algorithm>
#include <numeric>

#include "alldiff/tables/formats/text.hpp"
#include "alldiff/tables/inference/words/rule_words.hpp"

namespace alldiff::tables {
namespace {

std::size_t edit_distance(const std::string& a, const std::string& b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char c : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t at = 1; at <= b.size(); ++at) {
      const std::size_t replaced = diagonal + (c == b[at - 1] ? 0 : 1);
      diagonal = row[at];
      row[at] = std::min({replaced, row[at] + 1, row[at - 1] + 1});
    }
  }
  return row.back();
}

std::string suggestion(std::string_view written, const std::vector<std::string>& names) {
  constexpr std::size_t kLongest = 100;
  const std::string key = identity_of(written);
  std::size_t nearest = std::min<std::size_t>(key.size() / 2, 2) + 1;
  std::string advice;
  for (const std::string& name : names) {
    if (name.size() > kLongest || key.size() > kLongest) continue;
    if (const std::size_t distance = edit_distance(key, identity_of(name)); distance < nearest) {
      nearest = distance;
      advice = " (the nearest is " + in_quotes(name) + ')';
    }
  }
  return advice;
}

std::vector<std::string_view> pieces_of(std::string_view list) {
  return split_names(list, [](std::string_view) { return false; });
}

}  // namespace

bool says_nothing(std::string_view cell) {
  return is_one_of(identity_of(cell),
                   "- -- none no n/a nobody no-one keine niemand aucun ninguno") ||
         identity_of(cell) == "no one";
}

std::vector<std::string_view> split_names(std::string_view list,
                                          const std::function<bool(std::string_view)>& known) {
  std::vector<std::string_view> pieces;
  for (std::string_view rest = list; !rest.empty();) {
    const std::size_t sign = std::min(rest.find_first_of(",;|&+/\n"), rest.size());
    const std::size_t word = rest.substr(0, sign).find(" and ");
    const std::string_view piece = trimmed(rest.substr(0, std::min(sign, word)));
    if (!piece.empty()) pieces.push_back(piece);
    rest.remove_prefix(word < sign ? word + std::string_view(" and ").size()
                                   : std::min(sign + 1, rest.size()));
  }
  constexpr std::size_t kMostPieces = 4;
  std::vector<std::string_view> names;
  for (std::size_t first = 0, last = 0; first < pieces.size(); first = last + 1) {
    last = std::min(first + kMostPieces, pieces.size()) - 1;
    while (last > first && !known({pieces[first].begin(), pieces[last].end()})) --last;
    names.emplace_back(pieces[first].begin(), pieces[last].end());
  }
  return names;
}

NameColumn::NameColumn(const std::vector<std::string_view>& cells, bool of_people)
    : of_people_(of_people) {
  std::set<std::string> alone;
  for (const std::string_view cell : cells) {
    for (const std::string_view name : names_in(cell)) {
      if (pieces_of(name).size() == 1) alone.insert(identity_of(name));
    }
  }
  alone_ = std::move(alone);
  std::map<std::string, std::string_view> holders;
  for (const std::string_view cell : cells) {
    if (cell.find(';') != std::string_view::npos) continue;
    for (const std::string_view name : names_in(cell)) {
      for (const std::string_view piece : pieces_of(name)) {
        const std::string_view other = holders.emplace(identity_of(piece), name).first->second;
        if (doubt_ || key_of(other) == key_of(name)) continue;
        doubt_ =
            in_quotes(other) + " and " + in_quotes(name) +
            " are read as one name each; if they are lists, separate the names with semicolons";
      }
    }
  }
}

std::vector<std::string_view> NameColumn::names_in(std::string_view cell) const {
  const bool has_semicolons = cell.find(';') != std::string_view::npos;
  const auto is_one_entry = [&](std::string_view text) {
    return text.find_first_of(of_people_ ? ";|\n&+/" : ";|\n") == std::string_view::npos &&
           !(of_people_ && text.find(" and ") != std::string_view::npos);
  };
  const auto stands_alone = [&](std::string_view piece) {
    return alone_.contains(identity_of(piece));
  };
  const auto is_full = [](std::string_view piece) {
    return piece.find(' ') != std::string_view::npos;
  };
  std::vector<std::string_view> names;
  for (const std::string_view entry : split_names(cell, is_one_entry)) {
    const std::vector<std::string_view> pieces = pieces_of(entry);
    const bool is_list =
        std::any_of(pieces.begin(), pieces.end(), stands_alone) ||
        (of_people_ && (pieces.size() > 2 || std::all_of(pieces.begin(), pieces.end(), is_full)));
    if (is_list && !has_semicolons) {
      names.insert(names.end(), pieces.begin(), pieces.end());
    } else {
      names.push_back(entry);
    }
  }
  return names;
}

std::string NameColumn::key_of(std::string_view name) {
  const std::size_t comma = name.find(',');
  if (comma == std::string_view::npos) return identity_of(name);
  return identity_of(std::string(name.substr(comma + 1)) + ' ' +
                     std::string(name.substr(0, comma)));
}

std::optional<std::size_t> Directory::find_person(std::string_view name) {
  const std::vector<std::string>& names = roster_.problem.names;
  if (people_.empty()) {
    for (std::size_t person = 0; person < names.size(); ++person)
      people_.emplace(identity_of(names[person]), person);
    people_.insert(roster_.addresses.begin(), roster_.addresses.end());
  }
  const auto found = people_.find(identity_of(name));
  return found == people_.end() ? std::nullopt : std::optional(found->second);
}

std::size_t Directory::person(std::string_view name, const Statement& statement) {
  if (const std::optional<std::size_t> found = find_person(name)) return *found;
  const std::string start = identity_of(name) + ' ';
  const auto first = people_.lower_bound(start);
  const auto fits = [&](auto entry) {
    return entry != people_.end() && entry->first.starts_with(start);
  };
  if (!fits(first))
    statement.fail("nobody is called " + in_quotes(name) + suggestion(name, roster_.problem.names));
  if (fits(std::next(first))) statement.fail("several people are called " + in_quotes(name));
  return first->second;
}

std::vector<std::size_t> Directory::people(std::string_view list, const Statement& statement) {
  std::vector<std::size_t> found;
  const auto known = [&](std::string_view name) { return find_person(name).has_value(); };
  if (!known(list) && says_nothing(list)) return found;
  for (const std::string_view name : split_names(list, known))
    found.push_back(person(name, statement));
  return found;
}

std::vector<Value> Directory::slots(std::string_view name, const Statement& statement) const {
  std::vector<Value> found = roster_.slots_called(name);
  if (found.empty()) {
    statement.fail("there is no slot " + in_quotes(name) +
                   (roster_.slots->has_labels()
                        ? suggestion(name, roster_.slots->labels)
                        : ", as the slots are " + roster_.slots->description()));
  }
  return found;
}

std::vector<Value> Directory::slot_list(std::string_view list, const Statement& statement) const {
  const auto known = [&](std::string_view name) { return !roster_.slots_called(name).empty(); };
  if (known(list)) return slots(list, statement);
  std::vector<Value> found;
  if (says_nothing(list)) return found;
  for (const std::string_view name : split_names(list, known)) {
    const std::vector<Value> own = slots(name, statement);
    found.insert(found.end(), own.begin(), own.end());
  }
  return found;
}

}  // namespace alldiff::tables
