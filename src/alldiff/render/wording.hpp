#pragma once

#include <functional>
#include <span>
#include <string>
#include <string_view>

#include "alldiff/assignment.hpp"
#include "alldiff/assignment/text.hpp"

/// The pieces that sentences, pictures and messages are made of.
namespace alldiff::assignment {

/// A reader takes in about this many items of a list in a sentence.
inline constexpr std::size_t kReadableItems = 12;

/// "a, b and c", or "a, b and 7 more".
[[nodiscard]] std::string listed(std::size_t count,
                                 const std::function<std::string(std::size_t)>& item,
                                 std::size_t most = kReadableItems, std::string_view link = "and");

/// Exact, with no trailing zeros.
[[nodiscard]] std::string cost_text(const Problem& problem, Value cost);

// These are printable.
[[nodiscard]] std::string people_text(const Problem& problem, std::span<const std::size_t> people,
                                      std::string_view link = "and");
[[nodiscard]] std::string slot_text(const Problem& problem, Value slot);
/// "3, 4 and 7 to 12".
[[nodiscard]] std::string slots_text(const Problem& problem, const Domain& slots,
                                     std::string_view link = "and");

}  // namespace alldiff::assignment
