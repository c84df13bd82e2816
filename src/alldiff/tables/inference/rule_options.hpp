#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace alldiff::tables {

/// What a column of rules says.
enum class RuleKind : std::uint8_t {
  // Of a person.
  apart,
  together,
  never_draws,
  household,  ///< Those with the same entry are apart.
  team,       ///< Those with the same entry are together.
  fixed,
  previous,
  wanted,
  at_least,
  at_most,
  speaker,
  duration,
  none,
  // Of a slot.
  capacity,
  minimum,
  group,
  limit,
  round,
  day,
  start,
  end,
  room,
};

/// As `--rule` has them.
inline constexpr std::array<std::string_view, 22> kRuleNames{
    "apart",    "together", "never-draws", "household", "team", "fixed",    "previous", "wanted",
    "at-least", "at-most",  "speaker",     "duration",  "none", "capacity", "minimum",  "group",
    "limit",    "round",    "day",         "start",     "end",  "room"};

[[nodiscard]] constexpr bool is_of_a_slot(RuleKind kind) { return kind >= RuleKind::capacity; }
[[nodiscard]] inline std::string name_of(RuleKind kind) {
  return std::string(kRuleNames[static_cast<std::size_t>(kind)]);
}

/// The rules that options state, as they were typed. Those of the table's columns add to them.
struct RuleOptions {
  struct Column {
    RuleKind kind;
    std::string reference;
  };

  /// What columns say, whatever their headings.
  std::vector<Column> columns;

  std::vector<std::string> minimums;   ///< "4" or "Clay=4".
  std::vector<std::string> limits;     ///< "Clay,Drums=5", "GROUP=5", or "5" for each group.
  std::vector<std::string> wanted;     ///< "2", "1-3" or "Ann=2".
  std::vector<std::string> durations;  ///< "45" or "Tides=1h".
  std::vector<std::string> pins;       ///< "Ann=Clay".
  // Each is names, separated by commas.
  std::vector<std::string> apart;
  std::vector<std::string> together;
  std::vector<std::string> speakers;

  bool allow_closing = false;
  bool balance = false;
  bool rounds = false;  ///< Each column of days or choices, or question of a grid, is a round.
  bool no_overlap = false;
  bool fair = false;
  bool anywhere = false;
  bool gift = false;
  bool one_loop = false;
};

}  // namespace alldiff::tables
