#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "alldiff/support/value.hpp"
#include "alldiff/tables/inference/rule_options.hpp"
#include "alldiff/tables/inference/words/heading.hpp"

/// The words in which people state rules.
namespace alldiff::tables {

struct RuleGuess {
  RuleKind kind;
  /// Otherwise the heading may mean something else, or a wish that need not be met.
  bool sure;
};

/// For a column about people.
[[nodiscard]] std::optional<RuleGuess> person_rule_in(const Heading& heading);
/// For a column or row about slots.
[[nodiscard]] std::optional<RuleGuess> slot_rule_in(std::string_view heading);

/// Whether a heading of groups, such as "Supervisor", says that they are people.
[[nodiscard]] bool names_staff(std::string_view heading);

/// The two ends of a size such as "2-3", the smaller first.
[[nodiscard]] std::optional<Interval> parse_sizes(std::string_view text);

/// "Talk", "Title", "Workshop".
[[nodiscard]] bool names_talks(const Heading& heading);

/// The two parts of "Morning first choice" or "Round 2, choice 1".
struct RoundHeading {
  std::string round;
  std::optional<int> place;
  /// Whether the round is a part of the day, a day, or is called one. "Session 2" may be a rank.
  bool plainly_a_round;
};
[[nodiscard]] std::optional<RoundHeading> round_in(std::string_view heading);

/// In seconds, from "90 min", "1:30", "1h30" or "1.5 hours". A bare number counts in `unit`.
[[nodiscard]] std::optional<Value> parse_length(std::string_view text, Value unit);
/// The unit that a heading such as "Length (hours)" states.
[[nodiscard]] std::optional<Value> unit_in(std::string_view heading);

/// Whether the word is one of those in the list, which spaces separate.
[[nodiscard]] bool is_one_of(std::string_view word, std::string_view list);

/// In a gift exchange: "Wish list", "Hobbies". What two people share there does not part them.
[[nodiscard]] bool is_about_presents(const Heading& heading);

/// "Speaker", "Teacher".
[[nodiscard]] bool names_speakers(const Heading& heading);

}  // namespace alldiff::tables
