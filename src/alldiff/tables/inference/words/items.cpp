#include "alldiff/tables/inference/words/items.hpp"

#include <algorithm>

#include "alldiff/tables/formats/moment.hpp"
#include "alldiff/tables/formats/number.hpp"
#include "alldiff/tables/formats/text.hpp"
#include "alldiff/tables/inference/words/lexicon.hpp"

namespace alldiff::tables {
namespace {

/// Two long dates with times and a word between them.
constexpr std::size_t kLongestRange = 130;

ItemKind kind_of_one(std::string_view text) {
  if (parse_integer(text)) return ItemKind::integer;
  if (const std::optional<Moment> moment = parse_moment(text)) {
    if (!moment->has_date) return ItemKind::time;
    return moment->has_time ? ItemKind::date_and_time : ItemKind::date;
  }
  if (weekday_named(text)) return ItemKind::weekday;
  return month_named(text) ? ItemKind::month : ItemKind::label;
}

std::string_view without_brackets(std::string_view cell) {
  for (const std::string_view pair : {"{}", "[]", "()"}) {
    if (cell.starts_with(pair[0]) && cell.find(pair[1]) == cell.size() - 1) {
      return trimmed(cell.substr(1, cell.size() - 2));
    }
  }
  return cell;
}

/// Appends the words of the piece if all of them are typed, and says whether they were.
bool append_typed_words(std::string_view piece, std::vector<std::string_view>& items) {
  const std::size_t before = items.size();
  for (std::size_t at = 0; at < piece.size();) {
    std::size_t end = std::min(piece.find_first_of(" ,\t", at), piece.size());
    const std::size_t no_break = piece.substr(at, end - at).find("\u00a0");
    if (no_break != std::string_view::npos) end = at + no_break;
    const std::string_view word = piece.substr(at, end - at);
    at = end + (no_break == std::string_view::npos ? 1 : 2);
    if (word.empty() || word == "and" || word == "or" || word == "&") continue;
    // "Mon 9:00" is one slot, not two.
    const ItemKind kind = classify(word).kind;
    if (kind == ItemKind::label || (items.size() > before && kind != classify(items.back()).kind)) {
      items.resize(before);
      return false;
    }
    items.push_back(word);
  }
  return items.size() > before;
}

/// The commas in "March 2, 2026", "Monday, 2 March" and "Mon, March 2, 9:00-10:00" separate
/// nothing.
bool continues_a_date(std::string_view before, std::string_view piece) {
  const bool short_number = piece.size() <= 3 && is_digit(piece.back());
  if (piece.size() < 3 || short_number) return false;
  if (std::none_of(piece.begin(), piece.end(), is_digit)) {
    // "Saturday, morning"
    return weekday_named(before) && !weekday_named(piece) &&
           sense_of(identity_of(piece)).has(Topic::calendar);
  }
  if (parse_moment({before.begin(), piece.end()})) return true;
  const std::string_view day = before.substr(0, before.find(','));
  const bool weekday = day.size() > 1 && std::none_of(day.begin(), day.end(), is_digit) &&
                       sense_of(identity_of(day)).has(Topic::weekday);
  if (!weekday && !is_digit(piece[0])) return false;
  const ItemKind kind = classify(piece).kind;
  if (weekday && day == before) {
    const std::string first_word = folded(piece.substr(0, piece.find_first_of(" .")));
    const Sense sense = sense_of(first_word);
    return kind != ItemKind::integer && (is_digit(piece[0]) || sense.has(Topic::calendar));
  }
  if (kind != ItemKind::time || before.find(':') != std::string_view::npos) return false;
  return weekday || classify(before).kind == ItemKind::date;
}

/// The first separator that no brackets enclose, as they do in "Setup (tables, chairs)".
std::size_t end_of_item(std::string_view cell, std::string_view separators) {
  std::size_t end = std::min(cell.find_first_of(separators), cell.size());
  for (std::size_t open = 0; open < end; ++open) {
    if (cell[open] != '(' && cell[open] != '[') continue;
    const std::size_t close = cell.find_first_of(cell[open] == '(' ? "()" : "[]", open + 1);
    if (close == std::string_view::npos || cell[close] == cell[open]) break;
    if (close > end) end = std::min(cell.find_first_of(separators, close), cell.size());
    open = close;
  }
  return end;
}

void append_piece(std::string_view piece, std::string_view separators,
                  std::vector<std::string_view>& items) {
  if (piece.empty()) return;
  if (!items.empty() && items.back().end()[0] == ',' && continues_a_date(items.back(), piece)) {
    items.back() = {items.back().begin(), piece.end()};
    return;
  }
  const bool one_word = piece.find_first_of(" ,\t\xA0") == std::string_view::npos;
  if (one_word || separators.empty() || is_typed(piece) || !append_typed_words(piece, items)) {
    items.push_back(piece);
  }
}

}  // namespace

Item classify(std::string_view text) {
  if (text.size() > kLongestRange) return {};
  std::string plain = is_ascii(text) ? std::string(text) : folded(text);
  if (const ItemKind kind = kind_of_one(plain); kind != ItemKind::label) {
    return {kind, std::move(plain), {}};
  }
  for (const std::string_view link : {"...", "..", " to ", "-"}) {
    for (std::size_t at = plain.find(link, 1); at != std::string::npos;
         at = plain.find(link, at + 1)) {
      const std::string_view first = trimmed(std::string_view(plain).substr(0, at));
      const std::string_view last = trimmed(std::string_view(plain).substr(at + link.size()));
      // "1 -3" is two numbers.
      if (link == "-" && plain[at - 1] == ' ' && plain[at + 1] != ' ') continue;
      const ItemKind kind = kind_of_one(first);
      if (kind != ItemKind::label && kind == kind_of_one(last)) {
        return {kind, std::string(first), std::string(last)};
      }
    }
  }
  return {};
}

bool is_typed(std::string_view text) { return classify(text).kind != ItemKind::label; }

std::vector<std::string_view> split_list(std::string_view cell, std::string_view separators) {
  std::vector<std::string_view> items;
  if (!separators.empty()) cell = without_brackets(cell);
  const auto ends_item = [&](std::size_t at) {
    return at == cell.size() || separators.find(cell[at]) != std::string_view::npos;
  };
  while (!(cell = trimmed(cell)).empty()) {
    std::size_t end = end_of_item(cell, separators);
    const bool opens_quote = !separators.empty() && (cell[0] == '"' || cell[0] == '\'');
    const std::size_t close = opens_quote ? cell.find(cell[0], 1) : std::string_view::npos;
    if (close != std::string_view::npos && (ends_item(close + 1) || cell[close + 1] == ' ')) {
      if (close > 1) items.push_back(cell.substr(1, close - 1));
      end = close + 1;
    } else {
      append_piece(trimmed(cell.substr(0, end)), separators, items);
    }
    cell.remove_prefix(std::min(end + 1, cell.size()));
  }
  return items;
}

}  // namespace alldiff::tables
