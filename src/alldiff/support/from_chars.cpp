#include "alldiff/support/from_chars.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstdlib>
#include <limits>
#include <string>
#include <string_view>

namespace alldiff {
namespace {

/// Removes the digits at the start of `text`, and returns them.
std::string_view take_digits(std::string_view& text) {
  const std::string_view digits = text.substr(0, text.find_first_not_of("0123456789"));
  text.remove_prefix(digits.size());
  return digits;
}

/// Removes `word`, which is in lower case, from the start of `text` if it stands there in any case.
bool take_word(std::string_view& text, std::string_view word) {
  const auto same = [](char lower, char c) {
    return lower == ('A' <= c && c <= 'Z' ? c - 'A' + 'a' : c);
  };
  if (text.size() < word.size() || !std::equal(word.begin(), word.end(), text.begin(), same))
    return false;
  text.remove_prefix(word.size());
  return true;
}

/// Removes an exponent such as "e-12" and returns it, or 0 if there is none.
std::int64_t take_exponent(std::string_view& text) {
  constexpr std::int64_t kBeyondAnyText = std::int64_t{1} << 56;
  std::string_view rest = text;
  if (!take_word(rest, "e")) return 0;
  const bool negative = !take_word(rest, "+") && take_word(rest, "-");
  std::int64_t size = 0;
  for (char digit : take_digits(rest)) {
    size = std::min(10 * size + (digit - '0'), kBeyondAnyText);
    text = rest;
  }
  return negative ? -size : size;
}

}  // namespace

std::from_chars_result double_from_chars(const char* first, const char* last, double& number) {
  std::string_view rest(first, last);
  const double sign = take_word(rest, "-") ? -1 : 1;
  double size = 0;
  if (take_word(rest, "infinity") || take_word(rest, "inf")) {
    size = HUGE_VAL;
  } else if (take_word(rest, "nan")) {
    size = std::numeric_limits<double>::quiet_NaN();
  } else {
    std::string digits(take_digits(rest));
    const std::string_view fraction = take_word(rest, ".") ? take_digits(rest) : "";
    if (digits.append(fraction).empty()) return {first, std::errc::invalid_argument};
    // Spelt with no decimal point, which is all that a locale changes.
    const std::int64_t exponent = take_exponent(rest) - std::ssize(fraction);
    size = std::strtod((digits + 'e' + std::to_string(exponent)).c_str(), nullptr);
    if (std::isinf(size) || (size == 0 && digits.find_first_not_of('0') != std::string::npos))
      return {rest.data(), std::errc::result_out_of_range};
  }
  number = std::copysign(size, sign);
  return {rest.data(), std::errc{}};
}

}  // namespace alldiff
