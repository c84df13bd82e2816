#include "alldiff/assignment/text.hpp"

#include <algorithm>

namespace alldiff::assignment {
namespace {

bool continues_character(char byte) { return (byte & 0xC0) == 0x80; }

/// The first character of the text and its length in bytes, which is 0 if it is not UTF-8.
std::pair<char32_t, std::size_t> first_character(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text[0]);
  if (lead < 0x80) return {lead, 1};
  const std::size_t size = lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : 2;
  if (lead < 0xC2 || lead > 0xF4 || text.size() < size) return {lead, 0};
  char32_t c = lead & (0x7F >> size);
  for (std::size_t at = 1; at < size; ++at) {
    if (!continues_character(text[at])) return {lead, 0};
    c = c << 6 | (text[at] & 0x3F);
  }
  const char32_t least = size == 4 ? 0x10000 : size == 3 ? 0x800 : 0x80;
  const bool valid = least <= c && c <= 0x10FFFF && !(0xD800 <= c && c <= 0xDFFF);
  return valid ? std::pair{c, size} : std::pair<char32_t, std::size_t>{lead, 0};
}

bool steers_display(char32_t c) {
  return c < 0x20 || (0x7F <= c && c < 0xA0) || (0x2028 <= c && c <= 0x202E) ||
         (0x2066 <= c && c <= 0x2069) || c == 0xFFFE || c == 0xFFFF;
}

}  // namespace

std::string printable(std::string_view text) {
  if (std::all_of(text.begin(), text.end(), [](char c) { return ' ' <= c && c <= '~'; })) {
    return std::string(text);
  }
  std::string result;
  while (!text.empty()) {
    const auto [c, size] = first_character(text);
    if (size > 0 && !steers_display(c)) {
      result += text.substr(0, size);
    } else {
      result += c > 0xFF ? "\\u" : "\\x";
      for (int shift = c > 0xFF ? 12 : 4; shift >= 0; shift -= 4) {
        result += "0123456789abcdef"[c >> shift & 15];
      }
    }
    text.remove_prefix(std::max<std::size_t>(size, 1));
  }
  return result;
}

std::string shortened(std::string_view text, std::size_t characters) {
  std::size_t cut = 0;
  for (std::size_t at = 0, seen = 0; at < text.size(); ++at) {
    if (continues_character(text[at])) continue;
    if (++seen == characters) cut = at;
    if (seen > characters) return std::string(text.substr(0, cut)) + "…";
  }
  return std::string(text);
}

std::string digits_of(Wide number) {
  std::string digits;
  do {
    digits.insert(digits.begin(), static_cast<char>('0' + number % 10));
    number /= 10;
  } while (number > 0);
  return digits;
}

std::string counted(Wide count, std::string_view noun) {
  const std::string text = digits_of(count) + ' ';
  if (count == 1) return text + std::string(noun);
  if (noun == "person") return text + "people";
  return text + std::string(noun) + (noun.ends_with("sh") ? "es" : "s");
}

std::string person_text(const Problem& problem, std::size_t person) {
  if (problem.names.empty()) return "person " + std::to_string(person);
  return printable(problem.names.at(person));
}

}  // namespace alldiff::assignment
