#pragma once

#include <functional>
#include <span>
#include <string>
#include <string_view>

#include "alldiff/assignment.hpp"

/// The pieces that sentences, pictures and messages are made of.
namespace alldiff::assignment {

/// Valid UTF-8 that cannot steer a terminal or break XML: control characters, direction overrides
/// and stray bytes are spelled out, as in `\x1b`.
[[nodiscard]] std::string printable(std::string_view text);

/// At most this many characters, of which the last is an ellipsis if any were cut.
[[nodiscard]] std::string shortened(std::string_view text, std::size_t characters);

/// "1 slot", "2 slots", "2 people".
[[nodiscard]] std::string counted(Wide count, std::string_view noun);

/// A reader takes in about this many items of a list in a sentence.
inline constexpr std::size_t kReadableItems = 12;

/// "a, b and c", or "a, b and 7 more".
[[nodiscard]] std::string listed(std::size_t count,
                                 const std::function<std::string(std::size_t)>& item,
                                 std::size_t most = kReadableItems, std::string_view link = "and");

/// Exact, with no trailing zeros.
[[nodiscard]] std::string cost_text(const Problem& problem, Value cost);

// These are printable.
[[nodiscard]] std::string person_text(const Problem& problem, std::size_t person);
[[nodiscard]] std::string people_text(const Problem& problem, std::span<const std::size_t> people,
                                      std::string_view link = "and");
[[nodiscard]] std::string slot_text(const Problem& problem, Value slot);
/// "3, 4 and 7 to 12".
[[nodiscard]] std::string slots_text(const Problem& problem, const Domain& slots,
                                     std::string_view link = "and");

}  // namespace alldiff::assignment
