#include "alldiff/tables/inference/vocabulary.hpp"

#include <algorithm>
#include <array>
#include <charconv>

#include "alldiff/tables/formats/text.hpp"

namespace alldiff::tables {
namespace {

/// Word lists are separated, opened and closed by '|'.
bool in_word_list(std::string_view list, std::string_view word) {
  return word.find('|') == std::string_view::npos &&
         list.find('|' + std::string(word) + '|') != std::string_view::npos;
}

struct RoleWords {
  Role role;
  std::string_view words;
};

/// The first role that a word of the heading has is the heading's: "Latest start" is `latest`.
constexpr std::array kRoleWords{
    RoleWords{Role::note,
              "|note|notes|comment|comments|remark|remarks|email|mail|phone|timestamp|total|sum|"
              "details|description|address|bemerkung|kommentar|remarque|opmerking|"},
    RoleWords{Role::given_name, "|firstname|forename|vorname|prénom|voornaam|"},
    RoleWords{Role::family_name, "|lastname|surname|nachname|achternaam|"},
    RoleWords{Role::choice,
              "|choice|preference|pref|wish|1st|2nd|3rd|wahl|wunsch|choix|keuze|opción|"},
    RoleWords{Role::capacity, "|capacity|capacities|seats|kapazität|capacité|capaciteit|"},
    RoleWords{Role::cost,
              "|cost|costs|price|rank|ranking|score|weight|profit|priority|rating|distance|utility|"
              "points|penalty|benefit|kosten|preis|rang|coût|prix|costo|coste|"},
    RoleWords{Role::latest,
              "|latest|last|until|till|to|end|max|maximum|hi|high|ub|upper|deadline|due|bis|ende|"
              "spätestens|fin|tot|hasta|"},
    RoleWords{Role::earliest,
              "|earliest|first|from|start|begin|min|minimum|lo|low|lb|lower|release|von|beginn|"
              "frühestens|début|vanaf|desde|"},
    RoleWords{Role::options,
              "|options|option|values|domain|available|availability|allowed|possible|choices|"
              "preferences|wishes|slots|days|times|dates|rooms|shifts|projects|tasks|partners|"
              "verfügbar|disponible|disponibilités|beschikbaar|"},
    RoleWords{Role::slot,
              "|slot|value|day|time|date|room|shift|project|task|job|topic|course|seat|site|"
              "machine|partner|termin|raum|projekt|thema|"},
    RoleWords{Role::name,
              "|name|names|who|person|people|speaker|student|pupil|participant|employee|worker|"
              "staff|crew|team|member|teacher|candidate|applicant|volunteer|player|agent|variable|"
              "var|nom|naam|nombre|nome|sprecher|teilnehmer|referent|имя|姓名|名前|"},
    RoleWords{Role::id, "|id|nr|number|index|"},
};

constexpr std::string_view kYesWords =
    "|x|×|y|yes|ok|okay|true|1|1.0|+|*|•|●|✓|✔|☑|☒|✅|√|available|free|ja|oui|si|sí|sim|wahr|vrai|";
constexpr std::string_view kNoWords =
    "|n|no|false|0|0.0|✗|✘|❌|☐|busy|nein|nee|non|não|falsch|faux|inf|infinity|∞|";
constexpr std::string_view kEverySlotWords = "|any|all|anytime|any time|";
constexpr std::string_view kNoSlotWords = "|-|--|none|n/a|never|unavailable|not available|";
constexpr std::string_view kMaybeWords =
    "|maybe|perhaps|?|(ok)|(yes)|(x)|(✓)|if need be|ifneedbe|if needed|tentative|tbd|tbc|unsure|"
    "not sure|vielleicht|peut-être|";

void add_marks(std::map<std::string, Mark, std::less<>>& marks, std::string_view list, Mark mark) {
  for (std::size_t at = 1; at < list.size();) {
    const std::size_t end = list.find('|', at);
    marks.emplace(list.substr(at, end - at), mark);
    at = end + 1;
  }
}

Mark look_up(const std::map<std::string, Mark, std::less<>>& marks, std::string_view cell) {
  if (cell.empty()) return Mark::no;
  const auto found = marks.find(identity_of(cell));
  return found == marks.end() ? Mark::other : found->second;
}

}  // namespace

Role role_of_word(std::string_view word) {
  while (!word.empty() && is_digit(word.back())) word.remove_suffix(1);
  for (const RoleWords& entry : kRoleWords) {
    if (in_word_list(entry.words, word)) return entry.role;
  }
  return Role::unknown;
}

Role role_of(std::string_view heading) {
  constexpr std::size_t kLongestHeading = 500;  // a question on a form, and no time lost on essays
  if (heading.size() > kLongestHeading) return Role::unknown;
  std::string spaced;  // "earliestStart" has two words
  for (const char c : heading) {
    if (c != lower(c) && !spaced.empty() && 'a' <= spaced.back() && spaced.back() <= 'z')
      spaced += ' ';
    spaced += c;
  }
  const std::string key = folded(spaced);
  if (key == "#" || key == "no.") return Role::id;
  if (key == "first name" || key == "given name") return Role::given_name;
  if (key == "last name" || key == "family name") return Role::family_name;

  constexpr std::size_t kLongestLabel = 3;  // in a longer phrase, "to" and "from" are mere words
  const std::vector<std::string_view> words = words_of(key);
  for (const RoleWords& entry : kRoleWords) {
    const bool is_end = entry.role == Role::earliest || entry.role == Role::latest;
    for (const std::string_view word : words) {
      if (is_end && words.size() > kLongestLabel && !word.ends_with("est")) continue;
      if (role_of_word(word) == entry.role) return entry.role;
    }
  }
  return Role::unknown;
}

int place_in_heading(std::string_view heading) {
  constexpr std::array<std::string_view, 10> kPlaces{"first", "second", "third",   "fourth",
                                                     "fifth", "sixth",  "seventh", "eighth",
                                                     "ninth", "tenth"};
  const std::string key = folded(heading);
  for (const std::string_view word : words_of(key)) {
    const auto* found = std::find(kPlaces.begin(), kPlaces.end(), word);
    if (found != kPlaces.end()) return static_cast<int>(found - kPlaces.begin()) + 1;
  }
  int place = 0;
  std::from_chars(std::find_if(key.data(), key.data() + key.size(), is_digit),
                  key.data() + key.size(), place);
  return place;
}

bool names_a_total(std::string_view name) {
  if (name.ends_with(':')) name.remove_suffix(1);
  return in_word_list("|total|totals|grand total|sum|count|average|summe|gesamt|", folded(name));
}

Marks::Marks(const ReadOptions& options) {
  for (auto* marks : {&grid_, &list_}) {
    for (const std::string& word : options.yes) marks->emplace(identity_of(word), Mark::yes);
    for (const std::string& word : options.no) marks->emplace(identity_of(word), Mark::no);
    add_marks(*marks, kNoSlotWords, Mark::no);
    add_marks(*marks, kMaybeWords, Mark::maybe);
  }
  add_marks(grid_, kYesWords, Mark::yes);
  add_marks(grid_, kNoWords, Mark::no);
  add_marks(list_, kEverySlotWords, Mark::yes);
}

Mark Marks::in_grid(std::string_view cell) const { return look_up(grid_, cell); }
Mark Marks::in_list(std::string_view cell) const { return look_up(list_, cell); }

}  // namespace alldiff::tables
