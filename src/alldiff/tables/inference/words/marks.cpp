#include "alldiff/tables/inference/words/marks.hpp"

#include <algorithm>
#include <set>

#include "alldiff/tables/formats/cell_format.hpp"
#include "alldiff/tables/formats/text.hpp"
#include "alldiff/tables/inference/words/heading.hpp"

namespace alldiff::tables {
namespace {

// Phrases are folded, and separated by '|'.
constexpr std::string_view kPreferredWords = "preferred|prefer|ideal|bevorzugt|préféré|preferido";
constexpr std::string_view kYesWords =
    "x|×|y|yes|ok|okay|true|1|1.0|+|*|•|●|○|◯|〇|✓|✔|☑|☒|✅|√|available|free|can|possible|accept|"
    "checked|ja|oui|si|sí|sì|sim|wahr|vrai|verdadero|disponible|verfügbar|beschikbaar";
constexpr std::string_view kIfNeedBeWords =
    "(ok)|(yes)|(x)|(✓)|△|if need be|ifneedbe|if-need-be|if needed|if necessary|under reserve|"
    "yes, if need be|not preferred|available but not preferred|(ja)|wenn nötig|falls nötig|"
    "wenn notwendig|falls notwendig|notfalls|(oui)|si nécessaire|si besoin|si es necesario|"
    "si hace falta|indien nodig|se necessario|se necessário";
constexpr std::string_view kNoWords =
    "n|no|false|0|0.0|✗|✘|❌|☐|busy|conflict|cannot|can't|impossible|not "
    "interested|deny|unchecked|unknown|nein|"
    "nee|"
    "non|não|falsch|faux|falso|unbekannt|inconnu|inf|infinity|∞";
constexpr std::string_view kEverySlotWords =
    "any|all|anytime|any time|any day|all day|all days|every day|all of the above|all of them|"
    "either|both|egal|alle|tous|todos|cualquiera";
constexpr std::string_view kNoSlotWords =
    "-|--|none|n/a|never|unavailable|not available|none of these|none of the above|none of them|"
    "neither|keine|keiner|nicht verfügbar|aucun|aucune|indisponible|ninguno|ninguna|no disponible|"
    "geen|nessuno|nenhum|n.a|not applicable|keine angabe";
constexpr std::string_view kMaybeWords =
    "maybe|perhaps|?|tentative|tbd|tbc|unsure|not sure|vielleicht|peut-être|quizás|misschien";
constexpr std::string_view kIndifferentWords =
    "no preference|no preferences|no pref|no choice|don't mind|i don't mind|don't care|whatever|"
    "no opinion|not bothered|not fussed|indifferent|nothing|nil|null|na|other|surprise me|open to "
    "anything|"
    "flexible|nichts|ist mir egal|beliebig|rien|indifférent|nada|indiferente|indifferente|maakt "
    "niet uit|"
    "anything|doesn't matter|undecided|keine präferenz|kein wunsch|peu importe|pas de préférence|"
    "sans préférence|sin preferencia|me da igual|geen voorkeur|nessuna preferenza|sem preferência";

template <class Test>
bool any_phrase(std::string_view phrases, Test test) {
  while (!phrases.empty()) {
    if (test(take_until(phrases, "|"))) return true;
  }
  return false;
}

bool is_among(std::string_view phrases, std::string_view key) {
  return any_phrase(phrases, [&](std::string_view phrase) { return phrase == key; });
}

/// The rest of the text, if it starts with one of the phrases as whole words.
std::optional<std::string_view> after_phrase(std::string_view phrases, std::string_view text) {
  std::string_view rest;
  const auto starts = [&](std::string_view phrase) {
    if (text.size() <= phrase.size() || lower(text[0]) != phrase[0]) return false;
    rest = text.substr(phrase.size());
    return (rest[0] == ' ' || rest[0] == ':') && folded(text.substr(0, phrase.size())) == phrase;
  };
  return any_phrase(phrases, starts) ? std::optional(trimmed(rest.substr(1))) : std::nullopt;
}

/// The first three bytes, in small letters.
std::uint32_t opening_of(std::string_view word) {
  std::uint32_t opening = 0;
  for (const char c : word.substr(0, 3))
    opening = opening << 8 | static_cast<unsigned char>(lower(c));
  return opening;
}

std::set<std::uint32_t> openings_of(std::initializer_list<std::string_view> lists) {
  std::set<std::uint32_t> openings;
  for (std::string_view phrases : lists) {
    while (!phrases.empty()) openings.insert(opening_of(take_until(phrases, "|")));
  }
  return openings;
}

void add_marks(std::map<std::string, Mark, std::less<>>& marks, std::string_view list, Mark mark) {
  while (!list.empty()) marks.emplace(take_until(list, "|"), mark);
}

Mark look_up(const std::map<std::string, Mark, std::less<>>& marks, std::string_view cell) {
  if (cell.empty()) return Mark::no;
  const auto found = marks.find(identity_of(cell));
  return found == marks.end() ? Mark::other : found->second;
}

}  // namespace

Marks::Marks(const ReadOptions& options) {
  for (auto* marks : {&grid_, &list_}) {
    for (const std::string& word : options.yes) marks->emplace(identity_of(word), Mark::yes);
    for (const std::string& word : options.no) marks->emplace(identity_of(word), Mark::no);
    add_marks(*marks, kNoSlotWords, Mark::no);
  }
  for (const std::string& word : options.if_need_be) grid_[identity_of(word)] = Mark::if_need_be;
  add_marks(grid_, kPreferredWords, Mark::preferred);
  add_marks(grid_, kYesWords, Mark::yes);
  add_marks(grid_, kIfNeedBeWords, Mark::if_need_be);
  add_marks(grid_, kNoWords, Mark::no);
  add_marks(grid_, kMaybeWords, Mark::maybe);
  add_marks(list_, kEverySlotWords, Mark::yes);
  for (const std::string_view words : {kMaybeWords, kIfNeedBeWords, kIndifferentWords}) {
    add_marks(list_, words, Mark::maybe);
  }
  for (const std::string& word : options.ranks) {
    ranks_.emplace(identity_of(word), ranks_.size() + 1);
    grid_.erase(identity_of(word));
  }
}

Mark Marks::in_grid(std::string_view cell) const { return look_up(grid_, cell); }
Mark Marks::in_list(std::string_view cell) const { return look_up(list_, cell); }

std::optional<int> Marks::rank_of(std::string_view cell) const {
  if (const auto own = ranks_.find(identity_of(cell)); own != ranks_.end()) return own->second;
  constexpr std::size_t kLongestRank = 40;
  if (cell.size() > kLongestRank) return std::nullopt;
  std::optional<int> rank;
  bool worded = false;
  for (const std::string& word : heading_words(cell)) {
    const Sense sense = sense_of(word);
    const std::optional<int> number = sense.ordinal ? sense.ordinal : stored_number<int>(word);
    const bool ranks = sense.has(Topic::choice) || sense.has(Topic::rank) ||
                       sense.has(Topic::grade) || word == "option" || word.starts_with("prefer");
    const bool harmless = sense.has(Topic::filler) || sense.has(Topic::ability);
    if ((number && rank) || !(number || ranks || harmless)) return std::nullopt;
    if (number) rank = number;
    // "7a" is a class.
    worded |= ranks || (sense.ordinal && (!is_digit(word[0]) || word.size() > 2));
  }
  if (worded && !rank && is_among("top choice|top preference|top pick", identity_of(cell)))
    return 1;
  return worded ? rank : std::nullopt;
}

std::optional<Exception> exception_in(std::string_view cell) {
  constexpr std::string_view kAll =
      "any day|any time|any slot|every day|all days|anytime|anything|everything|any|all|alles|alle|"
      "immer|tous|tout|todos|cualquiera|tutti";
  constexpr std::string_view kExcept =
      "except for|except on|except|but not|but|apart from|other than|ausser|außer|sauf|excepto|"
      "menos|salvo|behalve|tranne|exceto";
  constexpr std::string_view kNot = "not on|not|never on|never|nicht am|nicht|pas le|pas|niet";
  // Every item of a table comes this way, and its first letters settle nearly all.
  static const auto openings = openings_of({kAll, kExcept, kNot});
  if (!openings.contains(opening_of(cell))) return std::nullopt;
  const std::optional<std::string_view> after_all = after_phrase(kAll, cell);
  if (const auto slots = after_phrase(kExcept, after_all.value_or(cell))) {
    return Exception{*slots, after_all.has_value()};
  }
  const auto slots = after_phrase(kNot, cell);
  return slots ? std::optional(Exception{*slots, false}) : std::nullopt;
}

bool is_remark(std::string_view item) {
  constexpr std::string_view kOpenings =
      "i can't|i cannot|i don't|i do not|i have no|i am not|i'm not|can't|cannot|none of|not "
      "available|"
      "no preference|no second|no third|no other|no more|any of|ich kann|je ne|no puedo";
  // "No thanks" goes on in small letters, and the title "No Exit" does not.
  const std::optional<std::string_view> rest = after_phrase(
      "no|not|any|anything|either|whichever|whatever|nothing|i|kein|keine|pas de|aucun|aucune|geen",
      item);
  if (rest && rest->size() > 1 && 'a' <= rest->front() && rest->front() <= 'z') return true;
  // What a menu shows until something is chosen.
  if (item.size() > 2 &&
      (!is_letter(item.front()) || item.ends_with("...") || item.ends_with("…"))) {
    const std::vector<std::string_view> words = words_of(item);
    if (!words.empty() && is_among("none|blank|empty|select|choose|please|bitte", folded(words[0])))
      return true;
  }
  return after_phrase(kOpenings, item).has_value() ||
         (item.find(' ') != std::string_view::npos && mentions(item, Topic::exclusion) &&
          is_calendar(item));
}

bool is_error_value(std::string_view cell) {
  return cell.starts_with('#') &&
         is_among(
             "#REF!|#N/A|#VALUE!|#DIV/0!|#NAME?|#NUM!|#NULL!|#SPILL!|#CALC!|#ERROR!|#NV|"
             "#BEZUG!|#WERT!|#VALEUR!|#¡REF!|#¡VALOR!|#N/D|#N/B",
             cell);
}

RowRole role_of_row_named(std::string_view name) {
  constexpr std::size_t kLongest = 16;
  if (name.ends_with(':')) name.remove_suffix(1);
  if (name.size() > kLongest) return RowRole::person;
  static const std::map<std::string_view, RowRole> roles = [] {
    std::map<std::string_view, RowRole> all;
    const auto add = [&](std::string_view names, RowRole role) {
      while (!names.empty()) all.emplace(take_until(names, "|"), role);
    };
    add("total|totals|grand total|sum|count|average|summe|gesamt|anzahl|somme|nombre|suma|recuento|"
        "totaal|aantal|totale",
        RowRole::total);
    add("capacity|seats|places|maximum|max size|kapazität|plätze|capacité|capacidad|capaciteit",
        RowRole::capacity);
    add("minimum|min size|minimum size|mínimo", RowRole::rule);
    return all;
  }();
  const auto found = roles.find(identity_of(name));
  return found == roles.end() ? RowRole::person : found->second;
}

}  // namespace alldiff::tables
