#pragma once

#include <string>
#include <string_view>
#include <vector>

/// All text here is valid UTF-8.
namespace alldiff::tables {

[[nodiscard]] constexpr bool is_digit(char c) { return '0' <= c && c <= '9'; }
[[nodiscard]] constexpr char lower(char c) { return 'A' <= c && c <= 'Z' ? c - 'A' + 'a' : c; }
[[nodiscard]] constexpr bool is_letter(char c) { return 'a' <= lower(c) && lower(c) <= 'z'; }
[[nodiscard]] constexpr bool is_ascii(char c) { return static_cast<unsigned char>(c) < 0x80; }
[[nodiscard]] bool is_ascii(std::string_view text);

/// Without the spaces, visible or not, at either end.
[[nodiscard]] std::string_view trimmed(std::string_view text);

/// Removes and returns the text before the first of the `ends`, or all of it. The end goes too.
std::string_view take_until(std::string_view& text, std::string_view ends);

/// As it will be shown: accents composed, and each stretch of white space one space.
[[nodiscard]] std::string tidied(std::string_view text);

/// The same for spellings that a person would call the same: letter case, width, spacing, and the
/// style of dashes and apostrophes are gone.
[[nodiscard]] std::string folded(std::string_view text);

/// Folded, and without a full stop at the end: equal for two mentions of one name or label.
[[nodiscard]] std::string identity_of(std::string_view text);

/// The runs of letters and digits.
[[nodiscard]] std::vector<std::string_view> words_of(std::string_view text);

/// Whether it starts with a small letter, in any alphabet that has capitals.
[[nodiscard]] bool starts_small(std::string_view text);

/// The columns that the text fills in a terminal.
[[nodiscard]] std::size_t terminal_width(std::string_view text);

/// For a message: in quotes, short, and harmless to a terminal.
[[nodiscard]] std::string in_quotes(std::string_view text);

}  // namespace alldiff::tables
