#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "alldiff/tables/inference/words/lexicon.hpp"

namespace alldiff::tables {

/// Whether a column says what people can take or what they cannot.
enum class Polarity : std::uint8_t {
  plain,
  negated,   ///< "Unavailable", "Which days can you NOT attend?"
  doubtful,  ///< It has a negation that may or may not turn it round.
  unknown,   ///< It is in no language of the lexicon.
};

/// What the words of a heading say.
struct Heading {
  Heading() = default;
  explicit Heading(std::string_view written);

  [[nodiscard]] bool has(Topic wanted) const { return sense.has(wanted); }
  /// The name of the slot, if the column is one.
  [[nodiscard]] const std::string& label() const { return item.empty() ? text : item; }

  std::string text;
  /// The two parts of "Order the clubs [Clay]" or "Which suit you? - Mon". Else both are empty.
  std::string question;
  std::string item;

  /// Of the main clause. A word such as "clubs" or "suit" counts as `options`, and "club" as
  /// `slot`.
  Topic topic = Topic::unknown;
  Sense sense;
  Polarity polarity = Polarity::plain;
  /// Whether it has a word that is seldom anything but a heading.
  bool is_typical = false;
  bool is_question = false;
  /// Whether it is a sentence that does not say that it asks for wishes: no list has
  /// every way to ask "When are you tied up?".
  bool is_noncommittal = false;
  /// "Has a car", "Needs parking".
  bool is_statement = false;
  /// "Cleanup", "Art".
  bool names_a_slot = false;
  /// Whether the label has a day, a date, a time or a part of the day in it, or is a number.
  bool is_calendar = false;

  /// The 2 in "Choice 2", "2nd choice" or "Zweitwunsch".
  std::optional<int> place;
  /// The folded words without the place: the same throughout a family of columns.
  std::string stem;
  /// The same for a heading in unknown words, whose place cannot be told: a few bytes at each end.
  std::string unknown_start;
  std::string unknown_end;
};

/// Folded, with "earliestStart", "rank1" and "can't" as two words each.
[[nodiscard]] std::vector<std::string> heading_words(std::string_view text);

/// Whether any word of the text has the topic.
[[nodiscard]] bool mentions(std::string_view text, Topic topic);

/// Whether it has a day, a date, a time or a part of the day in it.
[[nodiscard]] bool is_calendar(std::string_view text);

}  // namespace alldiff::tables
