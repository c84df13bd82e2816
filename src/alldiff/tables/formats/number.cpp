#include "alldiff/tables/formats/number.hpp"

#include <algorithm>
#include <charconv>
#include <string>

#include "alldiff/tables/formats/text.hpp"

namespace alldiff::tables {
namespace {

/// A 64-bit integer has no more digits.
constexpr int kMostDigits = 19;
/// That of the smallest double, which a sum that should be 0 may leave.
constexpr int kLeastExponent = -324;

std::optional<Value> plain_integer(std::string_view text) {
  Value number = 0;
  const auto [end, fault] = std::from_chars(text.begin(), text.end(), number);
  return fault == std::errc{} && end == text.end() ? std::optional(number) : std::nullopt;
}

/// Strips the sign and the units around the digits, and says whether the number is negative.
bool strip_sign_and_units(std::string_view& text) {
  const auto strip_front = [&](std::string_view mark) {
    const bool found = text.starts_with(mark);
    if (found) text = trimmed(text.substr(mark.size()));
    return found;
  };
  const auto strip_back = [&](std::string_view mark) {
    const bool found = text.ends_with(mark);
    if (found) text = trimmed(text.substr(0, text.size() - mark.size()));
    return found;
  };
  const bool bracketed = text.ends_with(')') && strip_front("(") && strip_back(")");
  const bool minus_first = !bracketed && !strip_front("+") && strip_front("-");
  for (const std::string_view unit : {"$", "€", "£", "¥", "%"}) {
    if (strip_front(unit) || strip_back(unit)) break;
  }
  return bracketed || minus_first || strip_front("-") || strip_back("-");
}

/// Appends the digits before the decimal mark. Marks between them must set off thousands.
bool append_whole_part(std::string_view text, std::string& digits) {
  const std::size_t first = std::min(text.find_first_not_of("0123456789"), text.size());
  digits += text.substr(0, first);
  if (first == text.size()) return true;
  const char mark = text[first];
  if (first == 0 || first > 3 || text[0] == '0' || (text.size() - first) % 4 != 0 ||
      std::string_view(",. '").find(mark) == std::string_view::npos) {
    return false;
  }
  for (std::size_t at = first; at < text.size(); at += 4) {
    if (text[at] != mark) return false;
    digits += text.substr(at + 1, 3);
  }
  return true;
}

}  // namespace

std::optional<Value> Decimal::scaled_to(int finer) const {
  Value scaled = digits;
  for (int place = places; place < finer; ++place) {
    if (__builtin_mul_overflow(scaled, 10, &scaled)) return std::nullopt;
  }
  return scaled;
}

Decimal Decimal::rounded_to(int coarser) const {
  Decimal rounded = *this;
  for (; rounded.places > coarser; --rounded.places) {
    const bool last = rounded.places == coarser + 1;
    rounded.digits = rounded.digits / 10 + (last ? rounded.digits % 10 / 5 : 0);
  }
  for (; rounded.places > 0 && rounded.digits % 10 == 0; --rounded.places) rounded.digits /= 10;
  return rounded;
}

bool Decimal::looks_computed() const {
  constexpr Value kLeastComputed = 1'000'000'000'000;  // of 15 digits, the last may be zeros
  constexpr int kMostTypedPlaces = 14;
  return places > kMostTypedPlaces ||
         (places > 0 && (digits >= kLeastComputed || digits <= -kLeastComputed));
}

std::optional<Decimal> parse_decimal(std::string_view text, char decimal_mark) {
  if (const std::optional<Value> whole = plain_integer(text)) return Decimal{*whole, 0};
  constexpr std::size_t kLongest = 100;  // room for 19 digits in any dress
  if (text.size() > kLongest) return std::nullopt;
  const std::string plain = folded(text);
  text = plain;
  const bool negative = strip_sign_and_units(text);

  Value exponent = 0;
  if (const std::size_t e = text.find('e'); e != std::string_view::npos) {
    const std::optional<Value> power =
        plain_integer(text.substr(text.substr(e + 1, 1) == "+" ? e + 2 : e + 1));
    if (!power || *power < kLeastExponent || *power > kMostDigits) return std::nullopt;
    exponent = *power;
    text = text.substr(0, e);
  }
  const std::size_t mark = std::min(text.find(decimal_mark), text.size());
  const std::string_view fraction = text.substr(std::min(mark + 1, text.size()));
  std::string digits;
  if (!append_whole_part(text.substr(0, mark), digits)) return std::nullopt;
  digits += fraction;
  if (digits.empty() || !std::all_of(digits.begin(), digits.end(), is_digit)) return std::nullopt;

  auto places = static_cast<int>(static_cast<Value>(fraction.size()) - exponent);
  digits.insert(0, negative ? "-0" : "0");
  for (; places < 0; ++places) digits += '0';
  for (; places > 0 && digits.ends_with('0') && digits.size() > 2; --places) digits.pop_back();
  const std::optional<Value> number = plain_integer(digits);
  if (number == 0) return Decimal{};
  if (!number) return std::nullopt;
  return Decimal{*number, places};
}

bool is_number(std::string_view text) {
  return parse_decimal(text, '.') || parse_decimal(text, ',');
}

std::optional<Value> parse_integer(std::string_view text) {
  if (const std::optional<Value> whole = plain_integer(text)) return whole;
  // Units and spaces belong to amounts: "1 100" is two slots, and "3-" an unfinished range.
  if (text.empty() || text.find_first_of(" $%()") != std::string_view::npos ||
      text.ends_with('-')) {
    return std::nullopt;
  }
  const std::optional<Decimal> point = parse_decimal(text, '.');
  const std::optional<Decimal> comma = parse_decimal(text, ',');
  const bool point_whole = point && point->places == 0;
  const bool comma_whole = comma && comma->places == 0;
  if (point_whole && (point == comma || !comma || text.find(',') != std::string_view::npos)) {
    return point->digits;
  }
  return comma_whole && !point ? std::optional(comma->digits) : std::nullopt;
}

}  // namespace alldiff::tables
