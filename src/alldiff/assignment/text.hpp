#pragma once

#include <string>
#include <string_view>

#include "alldiff/assignment.hpp"

namespace alldiff::assignment {

// Names and numbers as text that is safe to show, which even an error message needs.

/// Valid UTF-8 that cannot steer a terminal or break XML: control characters, direction overrides
/// and stray bytes are spelled out, as in `\x1b`.
[[nodiscard]] std::string printable(std::string_view text);

/// At most this many characters, of which the last is an ellipsis if any were cut.
[[nodiscard]] std::string shortened(std::string_view text, std::size_t characters);

/// In decimal. The number must not be negative.
[[nodiscard]] std::string digits_of(Wide number);

/// "1 slot", "2 slots", "2 people".
[[nodiscard]] std::string counted(Wide count, std::string_view noun);

/// The name, printable, or "person 3" if there are no names.
[[nodiscard]] std::string person_text(const Problem& problem, std::size_t person);

}  // namespace alldiff::assignment
