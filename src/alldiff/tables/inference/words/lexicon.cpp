#include "alldiff/tables/inference/words/lexicon.hpp"

#include <charconv>
#include <map>
#include <string>

#include "alldiff/tables/formats/text.hpp"
#include "alldiff/tables/inference/words/word_lists.hpp"

namespace alldiff::tables {
namespace {

using Lexicon = std::map<std::string, Sense, std::less<>>;

Lexicon make_lexicon() {
  Lexicon lexicon;
  unsigned bit = kEnglish;
  for (Language language : word_lists()) {
    const auto entry = [&](std::string_view word) -> Sense& {
      Sense& sense = lexicon[folded(word)];
      sense.languages |= bit < 1U << kLanguages ? bit : 0;
      return sense;
    };
    for (auto [topic, words] : language.words) {
      while (!words.empty()) entry(take_until(words, " ")).add(topic);
    }
    for (int place = 1; !language.ordinals.empty(); ++place) {
      const std::string stem(take_until(language.ordinals, " "));
      entry(stem).ordinal = place;
      if (bit == kEnglish) continue;
      for (const char* ending : {"e", "er", "es", "a", "o"}) entry(stem + ending).ordinal = place;
    }
    bit <<= 1;
  }
  lexicon["première"] = lexicon["premier"];
  return lexicon;
}

Sense listed_sense(std::string_view word) {
  static const Lexicon lexicon = make_lexicon();
  const auto found = lexicon.find(word);
  return found == lexicon.end() ? Sense{} : found->second;
}

/// "4th", "1er", "2ème", "3a".
std::optional<int> numeral_ordinal(std::string_view word) {
  int place = 0;
  const char* end = std::from_chars(word.begin(), word.end(), place).ptr;
  if (end == word.begin()) return std::nullopt;
  for (const std::string_view ending : {"st", "nd", "rd", "th", "er", "re", "ère", "e", "ème",
                                        "eme", "ste", "de", "a", "o", "ra"}) {
    if (std::string_view(end, word.end()) == ending) return place;
  }
  return std::nullopt;
}

/// German and Dutch join words, as in "Zweitwunsch". Both parts must be known, and the last
/// decides, unless the first rules something out.
Sense compound_sense(std::string_view word) {
  constexpr std::size_t kShortestPart = 4;
  for (std::size_t cut = kShortestPart; cut + kShortestPart <= word.size(); ++cut) {
    Sense head = listed_sense(word.substr(0, cut));
    if (head.languages == 0 && word[cut - 1] == 's')  // as in "Arbeitstage"
      head = listed_sense(word.substr(0, cut - 1));
    Sense tail = listed_sense(word.substr(cut));
    if ((head.languages & tail.languages) == 0) continue;
    tail.ordinal = head.ordinal;
    for (const Topic topic : {Topic::exclusion, Topic::negation, Topic::denial}) {
      if (head.has(topic)) tail.add(topic);
    }
    return tail;
  }
  return {};
}

/// "Avoided" and "absente" rule out as their stems do, and "undesired" may.
Sense inflected_sense(std::string_view word) {
  constexpr std::size_t kShortestWord = 6;
  if (word.size() < kShortestWord) return {};
  for (const std::string_view ending : {"s", "d", "e", "ed", "es", "en", "ing"}) {
    if (!word.ends_with(ending)) continue;
    const std::string stem(word.substr(0, word.size() - ending.size()));
    for (const Sense sense : {listed_sense(stem), listed_sense(stem + 'e')}) {
      if (sense.has(Topic::exclusion)) return sense;
    }
  }
  Sense sense;
  if (word.starts_with("un") && !word.starts_with("uni") &&
      (word.ends_with("ed") || word.ends_with("ble"))) {
    sense.add(Topic::denial);
  }
  return sense;
}

}  // namespace

Sense sense_of(std::string_view word) {
  constexpr std::size_t kLongestWord = 40;
  if (word.size() > kLongestWord) return {};
  Sense sense = listed_sense(word);
  if (const std::optional<int> place = numeral_ordinal(word)) {
    return {sense.topics, (1 << kLanguages) - 1, place};
  }
  if (sense.topics != 0 || sense.ordinal) return sense;
  sense = compound_sense(word);
  return sense.topics != 0 ? sense : inflected_sense(word);
}

}  // namespace alldiff::tables
