#include "alldiff/flatzinc/lexer.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include "alldiff/support/error.hpp"
#include "alldiff/support/from_chars.hpp"

namespace alldiff::flatzinc {
namespace {

constexpr std::string_view kInfinity = "infinity";

constexpr bool is_digit(char c) { return '0' <= c && c <= '9'; }

constexpr std::array<bool, 256> kInName = [] {
  std::array<bool, 256> table{};
  for (char c = 'a'; c <= 'z'; ++c) table[c] = table[c - 'a' + 'A'] = true;
  for (char c = '0'; c <= '9'; ++c) table[c] = true;
  table['_'] = true;
  return table;
}();

bool is_in_name(char c) { return kInName[static_cast<unsigned char>(c)]; }

}  // namespace

std::string quoted(std::string_view text) {
  constexpr std::size_t kLongest = 60;
  std::string shown = "'";
  for (char c : text.substr(0, kLongest)) {
    const auto byte = static_cast<unsigned char>(c);
    if (' ' <= byte && byte <= '~') {
      shown += c;
    } else {
      shown.append({'\\', 'x', "0123456789abcdef"[byte / 16], "0123456789abcdef"[byte % 16]});
    }
  }
  return shown + (text.size() > kLongest ? "...'" : "'");
}

Lexer::Lexer(const std::string& text, const std::string& file_name)
    : text_(text), file_name_(file_name), next_(text.c_str()) {
  if (text.starts_with("\xEF\xBB\xBF")) next_ += 3;
  advance();
  is_json_ = sees("{");
}

double Lexer::expect_number() {
  if (token_.kind == Token::Kind::integer) {
    const Value whole = take().integer;
    return whole == kMaxValue   ? HUGE_VAL
           : whole == kMinValue ? -HUGE_VAL
                                : static_cast<double>(whole);
  }
  const std::string_view text = expect(Token::Kind::real, "a number").text;
  const char* const end = text.data() + text.size();
  double number = 0;
  const auto read = number_from_chars(text.data() + (text[0] == '+' ? 1 : 0), end, number);
  // The largest double, printed to 16 digits, is out of range.
  if (read.ec == std::errc::result_out_of_range && text.ends_with("308") && !text.ends_with("-308"))
    return text[0] == '-' ? -HUGE_VAL : HUGE_VAL;
  if (read.ec != std::errc() || read.ptr != end)
    fail(text, quoted(text) + " is not a 64-bit float");
  return number;
}

std::string Lexer::locate(std::string_view place) const {
  return file_name_ + ":" + std::to_string(1 + std::count(text_.data(), place.data(), '\n'));
}

void Lexer::fail(std::string_view place, const std::string& cause) const {
  throw Error(locate(place) + ": " + cause);
}

void Lexer::fail_expecting(const std::string& wanted) const {
  const bool ended = token_.kind == Token::Kind::end;
  fail(ended ? std::string_view(text_).substr(text_.find_last_not_of(" \t\r\n") + 1) : token_.text,
       "expected " + wanted + ", found " + (ended ? "the end of the file" : quoted(token_.text)));
}

void Lexer::advance() {
  const char* const end = text_.data() + text_.size();
  while (true) {
    while (*next_ == ' ' || *next_ == '\n' || *next_ == '\t' || *next_ == '\r') ++next_;
    if (*next_ != '%') break;
    next_ = std::find(next_, end, '\n');
  }
  const char* const first = next_;
  if (is_digit(*first) || ((*first == '-' || *first == '+') && is_digit(first[1]))) {
    read_number();
  } else if (is_in_name(*first) || ((*first == '-' || *first == '+') &&
                                    std::string_view(first + 1, end).starts_with(kInfinity))) {
    read_name();
  } else if (*first == '"' || *first == '\'') {
    read_quoted(*first == '"' ? Token::Kind::string : Token::Kind::name);
  } else if (first == end) {
    token_.kind = Token::Kind::end;
  } else {
    token_.kind = Token::Kind::symbol;
    next_ += (*first == ':' || *first == '.') && first[1] == *first ? 2 : 1;
  }
  token_.text = {first, next_};
}

void Lexer::read_number() {
  const char* const first = next_;
  const bool negative = *next_ == '-';
  if (!is_digit(*next_)) ++next_;
  int base = 10;
  if (next_[0] == '0' && (next_[1] == 'x' || next_[1] == 'o')) {
    base = next_[1] == 'x' ? 16 : 8;
    next_ += 2;
  }
  std::uint64_t size = 0;
  const auto [rest, problem] = std::from_chars(next_, text_.data() + text_.size(), size, base);
  next_ = rest;
  if ((*next_ == '.' && is_digit(next_[1])) || *next_ == 'e' || *next_ == 'E') {
    token_.kind = Token::Kind::real;
    if (*next_ == '.') ++next_;
    while (is_digit(*next_)) ++next_;
    if (*next_ == 'e' || *next_ == 'E') next_ += next_[1] == '-' || next_[1] == '+' ? 2 : 1;
    while (is_digit(*next_)) ++next_;
    return;
  }
  const Wide value = negative ? -Wide{size} : size;
  if (problem != std::errc() || !fits_value(value)) {
    fail({first, next_}, quoted({first, next_}) + " is not a 64-bit integer");
  }
  token_.kind = Token::Kind::integer;
  token_.integer = static_cast<Value>(value);
}

void Lexer::read_name() {
  const char* const first = next_;
  const bool is_signed = !is_in_name(*next_);
  if (is_signed) ++next_;
  while (is_in_name(*next_)) ++next_;
  const bool infinite = std::string_view(first + (is_signed ? 1 : 0), next_) == kInfinity;
  token_.kind = infinite ? Token::Kind::integer : Token::Kind::name;
  token_.integer = *first == '-' ? kMinValue : kMaxValue;
}

void Lexer::read_quoted(Token::Kind kind) {
  const char* const first = next_++;
  for (; *next_ != *first; ++next_) {
    if (*next_ == '\\' && kind == Token::Kind::string) ++next_;
    if (*next_ == '\0' || *next_ == '\n')
      fail({first, 1},
           kind == Token::Kind::string ? "a string is not closed" : "a quoted name is not closed");
  }
  ++next_;
  token_.kind = kind;
}

}  // namespace alldiff::flatzinc
