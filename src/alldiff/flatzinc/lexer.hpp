#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "alldiff/support/value.hpp"

namespace alldiff::flatzinc {

struct Token {
  enum class Kind : std::uint8_t { end, name, integer, real, string, symbol };

  Kind kind = Kind::end;
  std::string_view text;
  Value integer = 0;  ///< The largest or smallest value for an infinity.
};

/// Splits FlatZinc, as text or JSON, into tokens, with one of lookahead, and words every error in
/// the input.
class Lexer {
 public:
  /// Both must outlive the lexer.
  Lexer(const std::string& text, const std::string& file_name);

  struct Mark {
    const char* next;
    Token token;
  };

  [[nodiscard]] bool is_json() const { return is_json_; }
  [[nodiscard]] Mark mark() const { return {next_, token_}; }
  void return_to(const Mark& mark) {
    next_ = mark.next;
    token_ = mark.token;
  }

  [[nodiscard]] const Token& peek() const { return token_; }
  Token take() {
    const Token taken = token_;
    advance();
    return taken;
  }

  /// Whether the next token is this keyword or symbol.
  [[nodiscard]] bool sees(std::string_view text) const { return token_.text == text; }
  bool accept(std::string_view text) {
    if (!sees(text)) return false;
    advance();
    return true;
  }
  void expect(std::string_view text) {
    if (!accept(text)) fail_expecting("'" + std::string(text) + "'");
  }
  Token expect(Token::Kind kind, const char* description) {
    if (token_.kind != kind) fail_expecting(description);
    return take();
  }
  /// What is between the quotes.
  std::string_view expect_string(const char* description) {
    const std::string_view text = expect(Token::Kind::string, description).text;
    return text.substr(1, text.size() - 2);
  }
  /// An integer or a float.
  double expect_number();

  /// Each throws Error with the file and the line: that of `place`, a part of the text.
  [[noreturn]] void fail(std::string_view place, const std::string& cause) const;
  [[noreturn]] void fail_expecting(const std::string& wanted) const;
  [[nodiscard]] std::string locate(std::string_view place) const;

 private:
  void advance();
  void read_number();
  void read_name();
  void read_quoted(Token::Kind kind);

  const std::string& text_;
  const std::string& file_name_;
  const char* next_;  // the text ends with a null, so no scan checks for the end
  Token token_;
  bool is_json_ = false;
};

/// Text from the input, made safe and short enough to show in a message.
[[nodiscard]] std::string quoted(std::string_view text);

}  // namespace alldiff::flatzinc
