#include "alldiff/tables/inference/words/heading.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "alldiff/tables/formats/cell_format.hpp"
#include "alldiff/tables/formats/text.hpp"
#include "alldiff/tables/inference/words/items.hpp"

namespace alldiff::tables {
namespace {

using Words = std::vector<std::string>;

constexpr std::size_t kLongestHeading = 500;  // a question on a form, and no time lost on essays
constexpr std::size_t kLongestLabel = 3;      // in a longer phrase, "to" and "from" are mere words

bool is_whole_number(std::string_view word) { return stored_number<int>(word).has_value(); }

/// Up to the first bracket or the end of the first sentence. Instructions come after it.
std::string_view main_clause(std::string_view text) {
  std::size_t end = std::min(text.find_first_of("(?\n", 1), text.size());
  for (std::size_t stop = text.find(". "); stop < end; stop = text.find(". ", stop + 1)) {
    if (words_of(text.substr(0, stop)).size() > kLongestLabel) end = stop;
  }
  return text.substr(0, end);
}

Sense sense_of_all(const Words& words) {
  Sense all;
  for (const std::string& word : words) {
    Sense sense = sense_of(word);
    const bool is_end = sense.has(Topic::earliest) || sense.has(Topic::latest);
    if (is_end && words.size() > kLongestLabel && !word.ends_with("est")) continue;
    all.topics |= sense.topics;
  }
  return all;
}

Topic topic_of(const Words& words, Sense sense) {
  const auto has = [&](std::string_view word) {
    return std::find(words.begin(), words.end(), word) != words.end();
  };
  const bool given = has("first") || has("given");
  const bool family = has("last") || has("family");
  const auto topic = static_cast<Topic>(std::countr_zero(sense.topics));
  if (has("name") && topic >= Topic::latest && (given || family)) {
    return given == family ? Topic::name : given ? Topic::given_name : Topic::family_name;
  }
  if (topic <= Topic::options) return topic;
  // "Which clubs suit your team?" is not about a name, and "Club name" is about a club.
  const bool asks = sense.has(Topic::ability) && !has("name");
  if (asks || sense.has(Topic::things)) return Topic::options;
  if (topic == Topic::slot || (topic > Topic::id && sense.has(Topic::thing))) return Topic::slot;
  return topic <= Topic::id ? topic : Topic::unknown;
}

/// English makes most plurals with a consonant and an s, which other languages seldom end in.
bool is_english_plural(std::string_view word) {
  return word.size() > 3 && is_ascii(word) && word.ends_with('s') && !word.ends_with("iones") &&
         !word.ends_with("dades") &&
         std::string_view("aiosu").find(word[word.size() - 2]) == std::string_view::npos;
}

/// Whether enough of it is in one known language that a negation would have been recognised.
bool is_understood(Words words) {
  std::erase_if(words,
                [](const std::string& word) { return word.size() < 2 || is_digit(word[0]); });
  const auto known_in = [&](unsigned language, auto test) {
    return static_cast<std::size_t>(
        std::count_if(words.begin(), words.end(), [&](const std::string& word) {
          const Sense sense = sense_of(word);
          return (sense.languages & language) != 0 && test(sense);
        }));
  };
  const auto any = [](Sense) { return true; };
  for (unsigned language = 1; language < 1U << kLanguages; language <<= 1) {
    const std::size_t known = known_in(language, any);
    if (known == words.size() || (known >= 2 && 2 * known >= words.size())) return true;
  }
  if (!std::all_of(words.begin(), words.end(), [](auto& word) { return is_ascii(word); })) {
    return false;
  }
  const auto only_english = [](Sense sense) { return sense.languages == kEnglish; };
  const auto heads = [](Sense sense) {
    return sense.has(Topic::options) || sense.has(Topic::things) || sense.has(Topic::choice) ||
           sense.has(Topic::ability) || sense.has(Topic::approval);
  };
  return known_in(kEnglish, only_english) >= 2 || known_in(kEnglish, heads) > 0 ||
         (words.size() <= 2 && is_english_plural(words.back()));
}

/// A negation turns a heading round if it is alone, in the main clause, and bears on being able.
Polarity polarity_of(std::string_view text) {
  const Words all = heading_words(text);
  const std::size_t in_main_clause = heading_words(main_clause(text)).size();
  int firm = 0;
  int loose = 0;
  bool about_ability = false;
  if (folded(main_clause(text)).find("n/a") != std::string::npos) ++loose;
  for (std::size_t at = 0; at < all.size(); ++at) {
    const Sense sense = sense_of(all[at]);
    // "Leave blank if you cannot come" says nothing against the question before it.
    if (sense.has(Topic::condition) && at > 0) break;
    const Sense next = at + 1 < all.size() ? sense_of(all[at + 1]) : Sense{};
    const bool before_ability = next.has(Topic::ability) || next.has(Topic::options);
    const bool as_particle = (all[at] == "no" || all[at] == "non") && before_ability;
    const bool harmless = (at > 0 && all[at - 1] == "at") ||
                          (all[at] == "no" && at + 1 == all.size() && at > 0) ||
                          (all[at] == "ne" && std::count(all.begin(), all.end(), "pas") > 0) ||
                          (all[at] == "no" && at >= in_main_clause && about_ability &&
                           at + 2 < all.size() && sense_of(all[at + 2]).has(Topic::amount)) ||
                          (all[at] == "leave" && at >= in_main_clause) ||
                          (all[at] == "least" && std::count(all.begin(), all.end(), "most") > 0);
    about_ability |= sense.has(Topic::exclusion) || sense.has(Topic::ability) ||
                     sense.has(Topic::options) || sense.has(Topic::choice) ||
                     sense.has(Topic::weekday);
    if (sense.has(Topic::exclusion) || sense.has(Topic::negation) || as_particle) {
      ++(at < in_main_clause ? firm : loose);
    } else if (sense.has(Topic::denial) && !harmless) {
      ++loose;
    }
  }
  if (firm + loose == 0) return is_understood(all) ? Polarity::plain : Polarity::unknown;
  const bool hypothetical = sense_of(all[0]).has(Topic::condition);
  const bool clear = firm == 1 && loose == 0 && !hypothetical && (about_ability || all.size() == 1);
  return clear ? Polarity::negated : Polarity::doubtful;
}

/// "Do you have a car", with no question mark.
bool opens_a_question(const Words& words) {
  return words.size() > 2 &&
         (words[1] == "you" || (words[0] == "i" && sense_of(words[1]).languages != 0));
}

bool is_among(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::find(words.begin(), words.end(), word) != words.end();
}

/// The words of a main clause. "Which days?" can only ask for wishes.
bool leaves_its_sense_open(const Words& words, bool is_question) {
  const auto says = [&](std::string_view word) {
    return std::count(words.begin(), words.end(), word) > 0;
  };
  if (says("rate") || (says("have") && words.back() == "time")) return false;
  // "Which weekend shifts?" has no verb.
  constexpr std::size_t kLongestWithoutVerb = 3;
  if (words.size() <= kLongestWithoutVerb && says("which") && words.back().ends_with('s') &&
      sense_of(words.back()).topics != 0)
    return false;
  // "Days with exams" are days of some kind, and the heading does not say that it is a good one.
  bool is_sentence = is_question || (words.size() > 2 && sense_of(words[1]).has(Topic::company) &&
                                     is_among(words[0], {"days", "dates", "times", "weeks", "tage",
                                                         "jours", "días", "dagen", "giorni"}));
  bool says_more = false;
  for (const std::string& word : words) {
    const Sense sense = sense_of(word);
    if (sense.has(Topic::ability) || sense.has(Topic::approval) || sense.has(Topic::choice) ||
        sense.has(Topic::rank) || sense.ordinal) {
      return false;
    }
    is_sentence |= words.size() > 2 && is_among(word, {"you", "i", "when", "which", "du", "vous"});
    const bool says_nothing =
        sense.topics == 0 || sense.has(Topic::noun) || sense.has(Topic::label);
    says_more |= (says_nothing && word.size() > 1 && !is_digit(word[0])) ||
                 is_among(word, {"have", "hast", "haben"});
  }
  return is_sentence && says_more;
}

/// Google Forms writes "Question [Row]", and others "Question? - Row" or "Question?.Row".
std::pair<std::string_view, std::string_view> question_and_item(std::string_view text) {
  if (text.ends_with(']')) {
    int depth = 0;
    for (std::size_t at = text.size(); at-- > 0;) {
      depth += (text[at] == ']') - (text[at] == '[');
      if (depth == 0) return {text.substr(0, at), text.substr(at + 1, text.size() - at - 2)};
    }
  }
  for (const std::string_view link : {"? - ", ": - ", ". - ", "?.", "?: "}) {
    const std::size_t at = text.find(link);
    if (at != std::string_view::npos)
      return {text.substr(0, at + 1), text.substr(at + link.size())};
  }
  return {};
}

/// An ordinal word, or else the first number. Removes it from the words.
std::optional<int> take_place(Words& words) {
  for (std::string& word : words) {
    const Sense sense = sense_of(word);
    if (!sense.ordinal) continue;
    word = sense.has(Topic::choice) && !is_digit(word[0]) ? "choice" : "";
    return sense.ordinal;
  }
  const auto number = std::find_if(words.begin(), words.end(), is_whole_number);
  return number == words.end() ? std::nullopt : stored_number<int>(std::exchange(*number, ""));
}

}  // namespace

Heading::Heading(std::string_view written) : text(written) {
  if (written.size() > kLongestHeading) {
    polarity = Polarity::unknown;
    return;
  }
  if (const auto [before, inside] = question_and_item(written); !trimmed(inside).empty()) {
    question = trimmed(before);
    item = trimmed(inside);
  }
  const std::string_view said = item.empty() ? written : question;
  Words words = heading_words(main_clause(said));
  sense = sense_of_all(words);
  topic = topic_of(words, sense);
  if (topic == Topic::unknown) {
    const Words all = heading_words(said);
    topic = topic_of(all, sense_of_all(all));
  }
  if (const std::string key = folded(said); key == "#" || key == "no.") topic = Topic::id;
  is_typical = topic == Topic::id || std::countr_zero(sense.topics) <= static_cast<int>(Topic::id);
  is_question = written.find('?') != std::string_view::npos ||
                written.find("？") != std::string_view::npos ||
                (item.empty() && opens_a_question(words));
  is_calendar = tables::is_calendar(label()) || is_typed(label());
  polarity = polarity_of(said);
  is_noncommittal = polarity == Polarity::plain && leaves_its_sense_open(words, is_question);
  is_statement =
      words.size() > 1 && is_among(words[0], {"has", "have", "needs", "need", "own", "owns", "is",
                                              "wants", "brings", "hat", "braucht", "eigenes"});

  names_a_slot = !words.empty() && !is_question && !is_statement &&
                 std::all_of(words.begin(), words.end(), [](const std::string& word) {
                   return sense_of(word).has(Topic::label) || word == "up";
                 });

  constexpr std::size_t kEndBytes = 5;
  if (const std::string key = folded(text);
      polarity == Polarity::unknown && topic == Topic::unknown && key.size() > kEndBytes) {
    unknown_start = key.substr(0, kEndBytes);
    unknown_end = key.substr(key.size() - kEndBytes);
  }
  if (!item.empty()) {
    words = heading_words(item);
    if (mentions(item, Topic::choice)) topic = Topic::choice;
  }
  place = take_place(words);
  if (!place && topic == Topic::choice && words.size() == 2 && words[1].size() == 1) {
    place = std::exchange(words[1], "")[0] - 'a' + 1;  // "Choice B"
  }
  stem = folded(question);
  for (const std::string& word : words) {
    if (!word.empty()) (stem += stem.empty() ? "" : " ") += word;
  }
}

std::vector<std::string> heading_words(std::string_view text) {
  std::string spaced;
  for (const char c : text.substr(0, kLongestHeading)) {
    const char before = spaced.empty() ? ' ' : spaced.back();
    const bool after_small = 'a' <= before && before <= 'z';
    if ((c != lower(c) && after_small) || (is_digit(c) && is_letter(before))) spaced += ' ';
    spaced += c;
  }
  std::string key = folded(spaced);
  for (std::size_t at = 0; (at = key.find("n't", at)) != std::string::npos;) {
    key.replace(at, 3, key.substr(0, at).ends_with("ca") ? "n not" : " not");
  }
  const std::vector<std::string_view> words = words_of(key);
  return {words.begin(), words.end()};
}

bool mentions(std::string_view text, Topic topic) {
  const Words words = heading_words(text);
  return std::any_of(words.begin(), words.end(),
                     [&](const std::string& word) { return sense_of(word).has(topic); });
}

bool is_calendar(std::string_view text) {
  for (std::size_t at = 1; at + 1 < text.size(); ++at) {
    const bool links = text[at] == ':' || text[at] == '/' || text[at] == 'h';
    if (links && is_digit(text[at - 1]) && is_digit(text[at + 1])) return true;
  }
  const ItemKind kind = classify(text).kind;
  if (kind != ItemKind::label) return kind != ItemKind::integer;
  // "I am new" and "May we call you?" are sentences.
  const Words words = heading_words(text);
  const bool brief = words.size() <= 2 || std::any_of(text.begin(), text.end(), is_digit);
  return mentions(text, Topic::weekday) || (brief && mentions(text, Topic::calendar));
}

}  // namespace alldiff::tables
