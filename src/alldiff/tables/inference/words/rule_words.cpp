#include "alldiff/tables/inference/words/rule_words.hpp"

#include <algorithm>
#include <cmath>

#include "alldiff/tables/formats/moment.hpp"
#include "alldiff/tables/formats/number.hpp"
#include "alldiff/tables/formats/text.hpp"
#include "alldiff/tables/inference/words/items.hpp"

namespace alldiff::tables {
namespace {

constexpr std::string_view kApartWords =
    "apart separate separated separately split getrennt trennen séparer séparé separar separado "
    "gescheiden";
constexpr std::string_view kTogetherWords = "together zusammen ensemble juntos junto samen insieme";
constexpr std::string_view kCompanyWords =
    "with mit avec con met com same partner partners spouse friend friends buddy teammate "
    "teammates pair paired freund freundin ami amie amigo";
constexpr std::string_view kLinkWords =
    "keep kept must be put place placed in as group slot from of de von the to not never nicht "
    "pas no niet non do";
constexpr std::string_view kFixedWords =
    "fixed pinned pin locked lock decided preassigned preallocated forced override fest fix "
    "gesetzt festgelegt fixé imposé fijo fijado vast fisso fixo";
constexpr std::string_view kPreviousWords =
    "previous previously current currently before bisher vorher vorjahr précédent anterior vorige";
constexpr std::string_view kDurationWords = "duration dauer durée duración duur durata duração";
constexpr std::string_view kLengthWords = "length minutes mins minuten länge runtime";
constexpr std::string_view kSpeakerWords =
    "speaker speakers presenter presenters referent referenten sprecher orateur intervenant "
    "ponente "
    "spreker relatore palestrante";
constexpr std::string_view kLeaderWords =
    "author authors lecturer instructor teacher host leader facilitator trainer tutor chair dozent";
constexpr std::string_view kLeastWords =
    "min minimum minimal least fewest mindestens mindestanzahl mindestgrösse mínimo minimo";
constexpr std::string_view kMostWords =
    "max maximum maximal most limit cap quota höchstens maximale máximo massimo";
constexpr std::string_view kCountWords =
    "many wants wanted needed required desired requested number num no nr count anzahl viele "
    "gewünschte "
    "nombre combien número cuántos aantal hoeveel";
constexpr std::string_view kGroupWords =
    "group supervisor advisor adviser teacher tutor lecturer mentor professor staff owner host "
    "department lab company category gruppe betreuer encadrant groupe grupo begeleider";
constexpr std::string_view kRoundWords = "round runde ronde tour ronda";
constexpr std::string_view kPeriodWords = "session block period term semester week day rotation";

class Phrase {
 public:
  explicit Phrase(std::string_view text) : words_(heading_words(text)) {}

  [[nodiscard]] bool has(std::string_view list) const {
    return std::any_of(words_.begin(), words_.end(),
                       [&](auto& word) { return is_one_of(word, list); });
  }
  template <class Test>
  [[nodiscard]] bool all(Test test) const {
    return std::all_of(words_.begin(), words_.end(), test);
  }
  [[nodiscard]] std::size_t size() const { return words_.size(); }

 private:
  std::vector<std::string> words_;
};

std::optional<RuleGuess> company_in(const Heading& heading, const Phrase& phrase) {
  const bool apart = phrase.has(kApartWords);
  const bool together = phrase.has(kTogetherWords);
  if (!apart && !together && !phrase.has(kCompanyWords)) return std::nullopt;
  const bool negated =
      heading.polarity == Polarity::negated || heading.polarity == Polarity::doubtful;
  const bool bare = phrase.all([](const std::string& word) {
    return is_one_of(word, kApartWords) || is_one_of(word, kTogetherWords) ||
           is_one_of(word, kLinkWords) || word == "same" || sense_of(word).has(Topic::company);
  });
  return RuleGuess{apart != negated ? RuleKind::apart : RuleKind::together, bare};
}

/// "Shifts wanted", "How many sessions can you do?", "Max shifts".
std::optional<RuleGuess> amount_in(const Heading& heading, const Phrase& phrase) {
  const bool least = phrase.has(kLeastWords);
  const bool most = phrase.has(kMostWords) || (phrase.has("up") && phrase.has("to"));
  const bool counts = least || most || phrase.has(kCountWords) || heading.text.starts_with('#');
  const bool of_slots = !phrase.all([](const std::string& word) {
    const Sense sense = sense_of(word);
    return !(sense.has(Topic::options) || sense.has(Topic::things) || word == "reviews") ||
           word == "hours";
  });
  if (!counts && !(of_slots && phrase.size() == 1) && !phrase.has("load workload"))
    return std::nullopt;
  const bool known = phrase.all([](const std::string& word) {
    const Sense sense = sense_of(word);
    return is_one_of(word, kLeastWords) || is_one_of(word, kMostWords) ||
           is_one_of(word, kCountWords) || is_one_of(word, "up to i per person reviews wie") ||
           sense.has(Topic::options) || sense.has(Topic::things) || sense.has(Topic::ability) ||
           sense.has(Topic::approval) || (sense.has(Topic::filler) && !is_one_of(word, "have has"));
  });
  const bool able = phrase.has("can could able willing kannst pouvez puedes");
  const bool plain = counts && (of_slots || phrase.all([](const std::string& word) {
                       return is_one_of(word, "how many wants wanted");
                     }));
  return RuleGuess{least          ? RuleKind::at_least
                   : most || able ? RuleKind::at_most
                                  : RuleKind::wanted,
                   known && plain};
}

std::optional<Value> seconds_in(std::string_view unit) {
  if (is_one_of(unit, "m min mins minute minutes minuten minutos minuti")) return 60;
  if (is_one_of(unit, "h hr hrs hour hours std stunde stunden heure heures hora horas uur"))
    return 3600;
  if (is_one_of(unit, "d day days tag tage jour jours día días")) return kSecondsPerDay;
  if (is_one_of(unit, "s sec secs second seconds")) return 1;
  return std::nullopt;
}

}  // namespace

bool is_one_of(std::string_view word, std::string_view list) {
  for (std::size_t at = 0; !word.empty() && (at = list.find(word, at)) != std::string_view::npos;
       ++at) {
    const std::size_t end = at + word.size();
    if ((at == 0 || list[at - 1] == ' ') && (end == list.size() || list[end] == ' ')) return true;
  }
  return false;
}

std::optional<RuleGuess> person_rule_in(const Heading& heading) {
  if (!heading.item.empty() || heading.is_calendar || heading.has(Topic::cost)) return std::nullopt;
  const Phrase phrase(heading.text);
  constexpr std::size_t kLongestRuleHeading = 3;
  const bool brief = phrase.size() <= kLongestRuleHeading;
  if (phrase.has(kFixedWords) ||
      (phrase.size() == 2 && phrase.has("must") && phrase.has("have get take")))
    return RuleGuess{RuleKind::fixed, brief};
  if (phrase.has(kPreviousWords) || (phrase.has("last") && phrase.has("week year time term month")))
    return RuleGuess{RuleKind::previous, false};
  if (heading.has(Topic::outcome))
    return RuleGuess{RuleKind::fixed, brief && phrase.has("pre already")};
  if (phrase.has(kDurationWords) || phrase.has(kLengthWords))
    return RuleGuess{RuleKind::duration, phrase.has(kDurationWords)};
  if (const std::optional<RuleGuess> company = company_in(heading, phrase)) return company;
  if (brief && !heading.has(Topic::contact) && !heading.has(Topic::free_text) &&
      !heading.has(Topic::detail) && !heading.has(Topic::things) &&
      (phrase.has(kSpeakerWords) || phrase.has(kLeaderWords))) {
    return RuleGuess{RuleKind::speaker, phrase.has(kSpeakerWords)};
  }
  if (phrase.size() == 1 && phrase.has("household family couple haushalt familie famille familia"))
    return RuleGuess{RuleKind::household, true};
  return heading.topic == Topic::choice || phrase.has("total") ? std::nullopt
                                                               : amount_in(heading, phrase);
}

std::optional<RuleGuess> slot_rule_in(std::string_view heading) {
  const Phrase phrase(heading);
  const bool most = phrase.has(kMostWords) || mentions(heading, Topic::capacity);
  const bool of_a_group = phrase.has(kGroupWords) && !phrase.has("size");
  if (phrase.has(kLeastWords))
    return RuleGuess{RuleKind::minimum, !phrase.has("age grade gpa year score level mark")};
  if (of_a_group && (most || phrase.has("load total"))) return RuleGuess{RuleKind::limit, true};
  if (phrase.has("shared") && most) return RuleGuess{RuleKind::limit, true};
  if (most || phrase.has("size places spaces spots"))
    return RuleGuess{RuleKind::capacity, mentions(heading, Topic::capacity)};
  if (phrase.has("needed required need benötigt")) return RuleGuess{RuleKind::minimum, false};
  if (of_a_group) return RuleGuess{RuleKind::group, true};
  if (phrase.size() > 2) return std::nullopt;
  if (phrase.has(kRoundWords)) return RuleGuess{RuleKind::round, true};
  if (phrase.has("end ends until to finish ende bis fin")) return RuleGuess{RuleKind::end, true};
  if (phrase.has("start starts from begin time when beginn von zeit début"))
    return RuleGuess{RuleKind::start, true};
  if (phrase.has("day date tag datum jour")) return RuleGuess{RuleKind::day, true};
  if (phrase.has("room location venue hall track raum salle sala"))
    return RuleGuess{RuleKind::room, true};
  return std::nullopt;
}

bool names_staff(std::string_view heading) {
  const Phrase phrase(heading);
  return phrase.has(kGroupWords) &&
         !phrase.has("group department lab company category gruppe groupe grupo");
}

std::optional<Interval> parse_sizes(std::string_view text) {
  const Item item = classify(folded(text));
  if (item.kind != ItemKind::integer || item.last.empty()) return std::nullopt;
  const Interval sizes{parse_integer(item.first).value_or(-1),
                       parse_integer(item.last).value_or(-1)};
  return sizes.lo < 0 || sizes.empty() ? std::nullopt : std::optional(sizes);
}

bool is_about_presents(const Heading& heading) {
  return heading.has(Topic::options) || heading.has(Topic::choice) ||
         heading.has(Topic::free_text) ||
         Phrase(heading.text)
             .has(
                 "wish wishes wishlist gift gifts present presents idea ideas likes dislikes hobby "
                 "hobbies "
                 "interests favourite favorite allergies size budget wunschliste wunschzettel "
                 "geschenk "
                 "geschenkidee cadeau cadeaux idées regalo regalos deseos verlanglijst");
}

bool names_speakers(const Heading& heading) {
  const std::optional<RuleGuess> rule = person_rule_in(heading);
  return rule && rule->kind == RuleKind::speaker;
}

bool names_talks(const Heading& heading) {
  const Phrase phrase(heading.text);
  return phrase.size() <= 2 && !phrase.has(kDurationWords) && !phrase.has(kLengthWords) &&
         phrase.has(
             "talk title presentation session workshop lecture course lesson paper submission "
             "proposal vortrag titel exposé titre charla título lezing");
}

std::optional<RoundHeading> round_in(std::string_view heading) {
  const std::vector<std::string_view> words = words_of(heading);
  RoundHeading parts{{}, {}, false};
  std::vector<bool> of_round(words.size());
  for (std::size_t at = 0; at < words.size(); ++at) {
    const std::string word = folded(words[at]);
    const Sense sense = sense_of(word);
    if (sense.has(Topic::weekday) || sense.has(Topic::calendar)) {
      of_round[at] = parts.plainly_a_round = true;
      continue;
    }
    if (!is_one_of(word, kRoundWords) && !is_one_of(word, kPeriodWords)) continue;
    const bool numbered =
        at + 1 < words.size() && (words[at + 1].size() == 1 || parse_integer(words[at + 1]));
    if (!numbered && (at == 0 || !sense_of(folded(words[at - 1])).ordinal)) continue;
    of_round[at] = of_round[numbered ? at + 1 : at - 1] = true;
    parts.plainly_a_round |= is_one_of(word, kRoundWords);
  }
  std::string rest;
  for (std::size_t at = 0; at < words.size(); ++at) {
    std::string& part = of_round[at] ? parts.round : rest;
    (part += part.empty() ? "" : " ") += words[at];
  }
  if (parts.round.empty()) return std::nullopt;
  parts.place = Heading(rest).place;
  return parts;
}

std::optional<Value> parse_length(std::string_view text, Value unit) {
  constexpr double kLongest = 1e15;
  const std::string key = folded(text);
  if (key.find(':') != std::string::npos) {
    const std::optional<Moment> clock = parse_moment(key);
    return clock && !clock->has_date ? std::optional(clock->seconds) : std::nullopt;
  }
  double seconds = 0;
  for (std::string_view rest = key; !rest.empty();) {
    const std::string_view digits = rest.substr(0, rest.find_first_not_of("0123456789.,"));
    rest.remove_prefix(digits.size());
    const std::string_view name = rest.substr(0, rest.find_first_of("0123456789"));
    rest.remove_prefix(name.size());
    const auto count =
        parse_decimal(digits, digits.find(',') == std::string_view::npos ? '.' : ',');
    const std::optional<Value> own = name.empty() ? unit : seconds_in(identity_of(name));
    if (!count || !own) return std::nullopt;
    seconds += static_cast<double>(count->digits) / std::pow(10, count->places) *
               static_cast<double>(*own);
    unit = 60;  // "1h30"
  }
  return key.empty() || seconds > kLongest ? std::nullopt
                                           : std::optional<Value>(std::llround(seconds));
}

std::optional<Value> unit_in(std::string_view heading) {
  for (const std::string& word : heading_words(heading)) {
    if (const std::optional<Value> unit = seconds_in(word); unit && word != "s") return unit;
  }
  return std::nullopt;
}

}  // namespace alldiff::tables
