#include "alldiff/tables/formats/code_page.hpp"

#include <uchardet.h>
#include <unicode/uchar.h>
#include <unicode/unistr.h>

#include <algorithm>
#include <array>
#include <memory>
#include <set>

#include "alldiff/tables/formats/text.hpp"

namespace alldiff::tables {
namespace {

constexpr const char* kWestern = "windows-1252";

/// The letters of a language beyond ASCII.
struct Alphabet {
  const char* page;
  std::u16string_view letters;
};

/// The first that fits is taken. Icelandic has the bytes of Turkish, which is far commoner.
constexpr std::array kAlphabets{
    Alphabet{kWestern, u"àâæçéèêëîïôœùûüÿ"},            // French
    Alphabet{kWestern, u"äöüßéå"},                      // German, Swedish, Finnish
    Alphabet{kWestern, u"áàéèíïóòúüñç"},                // Spanish, Catalan
    Alphabet{kWestern, u"áâãàçéêíóôõú"},                // Portuguese
    Alphabet{kWestern, u"àèéìòù"},                      // Italian
    Alphabet{kWestern, u"æøåéöä"},                      // Danish, Norwegian
    Alphabet{kWestern, u"äöõüšž"},                      // Estonian
    Alphabet{"windows-1254", u"çğıİöşüâîû"},            // Turkish
    Alphabet{kWestern, u"áðéíóúýþæöø"},                 // Icelandic, Faroese
    Alphabet{"windows-1250", u"áäčďéěíĺľňóôřŕšťúůýž"},  // Czech, Slovak
    Alphabet{"windows-1250", u"ąćęłńóśźż"},             // Polish
    Alphabet{"windows-1250", u"áéíóöőúüű"},             // Hungarian
    Alphabet{"windows-1250", u"čćđšž"},                 // Croatian, Slovene
    Alphabet{"windows-1250", u"ăâîşţ"},                 // Romanian
    Alphabet{"windows-1257", u"ąčęėįšųūž"},             // Lithuanian
    Alphabet{"windows-1257", u"āčēģīķļņšūž"},           // Latvian
};

/// Whether the accents are those of one language, but for a foreign name in twenty. A consonant
/// must touch a vowel: "Søren" and "Hélène" are not "Sřren" and "Hélčne".
bool is_written_in(const Alphabet& alphabet, std::string_view bytes) {
  const icu::UnicodeString text(bytes.data(), static_cast<int>(bytes.size()), alphabet.page);
  const auto among = [&](std::u16string_view letters, int at) {
    return letters.find(text[at]) != letters.npos ||
           letters.find(static_cast<char16_t>(u_tolower(text[at]))) != letters.npos;
  };
  constexpr std::u16string_view kConsonants = u"čćďđğģķļňńņřşţ";
  constexpr std::u16string_view kVowels = u"aeiouyáăâąāéěęėēíıİîīóöőúůüűūý";
  int letters = 0;
  int misfits = 0;
  for (int at = 0; at < text.length(); ++at) {
    const bool inside_word = u_isalpha(text[at - 1]) != 0 && u_isalpha(text[at + 1]) != 0;
    const bool may_be_letter =
        u_isalpha(text[at]) != 0 || (inside_word && !among(u"’–\u00a0´", at));
    if (text[at] < 0x80 || !may_be_letter) continue;
    ++letters;
    misfits += !among(alphabet.letters, at) ||
               (among(kConsonants, at) && !among(kVowels, at - 1) && !among(kVowels, at + 1));
  }
  return 20 * misfits <= letters;
}

/// A list of names from many lands fits no Western language, and may fit another by chance. It
/// takes a few letters that differ between the two pages to rule that out.
bool differs_from_western(const char* page, std::string_view bytes) {
  constexpr std::size_t kFewestLetters = 3;
  const icu::UnicodeString own(bytes.data(), static_cast<int>(bytes.size()), page);
  const icu::UnicodeString western(bytes.data(), static_cast<int>(bytes.size()), kWestern);
  std::set<char16_t> letters;
  for (int at = 0; at < own.length(); ++at) {
    if (own[at] != western[at]) letters.insert(own[at]);
  }
  // Of the Western languages only Icelandic has the bytes of the Turkish letters.
  return letters.size() >= (std::string_view(page) == "windows-1254" ? 1 : kFewestLetters);
}

/// Whether no symbol sits inside a word if the bytes are read as Western European text. Detectors
/// have too little to go on in a few names.
bool reads_as_western(std::string_view bytes) {
  constexpr std::string_view kLowLetters = "\x8A\x8C\x8E\x92\x96\x9A\x9C\x9E\xA0\xB4";
  for (std::size_t at = 1; at < bytes.size(); ++at) {
    const bool inside_word =
        at + 1 < bytes.size() && is_letter(bytes[at - 1]) && is_letter(bytes[at + 1]);
    if (!is_ascii(bytes[at]) && inside_word && static_cast<unsigned char>(bytes[at]) < 0xC0 &&
        kLowLetters.find(bytes[at]) == std::string_view::npos) {
      return false;
    }
  }
  return true;
}

/// Three accents in a row are another script, even if the detector does not know which.
bool has_foreign_word(std::string_view bytes) {
  const auto same = [](char a, char b) { return is_ascii(a) == is_ascii(b); };
  return std::search_n(bytes.begin(), bytes.end(), 3, '\xFF', same) != bytes.end();
}

std::string detected_page(std::string_view bytes) {
  const std::unique_ptr<uchardet, void (*)(uchardet_t)> detector(uchardet_new(), uchardet_delete);
  uchardet_handle_data(detector.get(), bytes.data(), bytes.size());
  uchardet_data_end(detector.get());
  std::string guess = folded(uchardet_get_charset(detector.get()));
  // Spreadsheets write the Windows page, of which a detector may name only a relative.
  constexpr std::array<std::array<std::string_view, 2>, 13> kWindowsPages{{
      {"iso-8859-1", "windows-1252"},
      {"iso-8859-15", "windows-1252"},
      {"iso-8859-2", "windows-1250"},
      {"iso-8859-7", "windows-1253"},
      {"iso-8859-9", "windows-1254"},
      {"iso-8859-8", "windows-1255"},
      {"iso-8859-4", "windows-1257"},
      {"iso-8859-13", "windows-1257"},
      {"iso-8859-6", "windows-1256"},
      {"iso-8859-11", "windows-874"},
      {"tis-620", "windows-874"},
      {"mac-cyrillic", "windows-1251"},
      {"uhc", "windows-949"},
  }};
  for (const auto& [relative, page] : kWindowsPages) {
    if (guess == relative) guess = page;
  }
  return guess;
}

}  // namespace

std::string guess_code_page(std::string_view bytes) {
  std::string detected = detected_page(bytes);
  const bool foreign = has_foreign_word(bytes);
  // The detector knows running text. On names in Latin letters the alphabets do better.
  for (const Alphabet& alphabet : kAlphabets) {
    const bool western = std::string_view(alphabet.page) == kWestern;
    const bool may_be = detected == alphabet.page ||
                        (western ? !foreign : differs_from_western(alphabet.page, bytes));
    if (may_be && is_written_in(alphabet, bytes)) return alphabet.page;
  }
  if (!foreign && reads_as_western(bytes)) return kWestern;
  if (foreign && detected == kWestern) return "";
  const bool in_common_use = detected.starts_with("windows-") || detected.starts_with("euc-") ||
                             detected == "shift_jis" || detected == "gb18030" || detected == "big5";
  return in_common_use ? detected : "";
}

}  // namespace alldiff::tables
