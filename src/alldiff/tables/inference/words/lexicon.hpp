#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

/// The words of headings, in English, German, French, Spanish, Dutch, Italian and Portuguese.
namespace alldiff::tables {

/// What a word says about its column. Of a heading's words, the earliest here decides: "Latest
/// start" is `latest`, and "Why this choice?" is `free_text`.
enum class Topic : std::uint8_t {
  free_text,
  bookkeeping,
  contact,
  total,
  given_name,
  family_name,
  choice,
  capacity,
  rank,
  cost,
  latest,
  earliest,
  options,
  slot,
  name,
  id,
  // The rest are also found in cells, so they alone do not make a row a header.
  outcome,    ///< assigned, previous
  rule,       ///< fixed, duration
  ability,    ///< suit, attend
  things,     ///< clubs, tutors
  thing,      ///< club, tutor
  label,      ///< The name of one slot: cleanup, kitchen, art.
  noun,       ///< Known, and so no negation: aircraft, pilot.
  measure,    ///< year, age
  detail,     ///< class, gender
  trait,      ///< vegetarian, consent
  exclusion,  ///< unavailable, avoid
  negation,   ///< not, nicht
  denial,     ///< A negation only in some uses, or in some languages: no, off.
  condition,  ///< if, unless
  amount,     ///< many, wanted
  company,    ///< with, apart
  grade,      ///< best, least
  approval,   ///< available, good: it says that a question asks for wishes.
  weekday,
  calendar,  ///< Months, and parts of the day.
  filler,    ///< which, you, the
  unknown,
};

/// All that is known of a word.
struct Sense {
  [[nodiscard]] bool has(Topic topic) const { return (topics >> static_cast<int>(topic) & 1) != 0; }
  void add(Topic topic) { topics |= std::uint64_t{1} << static_cast<int>(topic); }

  std::uint64_t topics = 0;
  /// A bit for each language that has the word; none for the few words of other languages.
  std::uint8_t languages = 0;
  /// 2 for "second", "2nd" and "Zweitwunsch".
  std::optional<int> ordinal;
};

inline constexpr int kLanguages = 7;
inline constexpr std::uint8_t kEnglish = 1;

/// The word is folded.
[[nodiscard]] Sense sense_of(std::string_view word);

}  // namespace alldiff::tables
