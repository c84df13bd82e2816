#include "alldiff/tables/formats/text.hpp"

#include <unicode/bytestream.h>
#include <unicode/normalizer2.h>
#include <unicode/uchar.h>
#include <unicode/utf8.h>

#include <algorithm>
#include <array>

#include "alldiff/render/wording.hpp"
#include "alldiff/support/error.hpp"

namespace alldiff::tables {
namespace {

constexpr bool is_blank(char c) { return c == ' ' || c == '\0' || ('\t' <= c && c <= '\r'); }

constexpr std::array<std::string_view, 7> kWideBlanks{"\u00a0", "\u2009", "\u200b", "\u200e",
                                                      "\u202f", "\u3000", "\ufeff"};

UChar32 next_code_point(std::string_view text, std::size_t& at) {
  UChar32 c = 0;
  U8_NEXT_OR_FFFD(text.data(), at, text.size(), c);
  return c;
}

std::string normalised(const icu::Normalizer2* (*form)(UErrorCode&), std::string_view text) {
  UErrorCode status = U_ZERO_ERROR;
  std::string result;
  icu::StringByteSink<std::string> sink(&result);
  if (const icu::Normalizer2* normaliser = form(status)) {
    normaliser->normalizeUTF8(0, {text.data(), static_cast<int>(text.size())}, sink, nullptr,
                              status);
  }
  if (U_FAILURE(status)) throw Error(std::string("cannot normalise text: ") + u_errorName(status));
  return result;
}

/// Replaces each character for which `plain` gives an ASCII one, and collapses the spaces.
template <class Plain>
std::string respelled(std::string_view text, Plain plain) {
  std::string result;
  for (std::size_t at = 0; at < text.size();) {
    const std::size_t start = at;
    const UChar32 c = plain(next_code_point(text, at));
    if (c >= 0x80 ? u_isUWhiteSpace(c) != 0 : is_blank(static_cast<char>(c))) {
      if (!result.empty() && result.back() != ' ') result += ' ';
    } else if (c < 0x80) {
      result += static_cast<char>(c);
    } else {
      result += text.substr(start, at - start);
    }
  }
  if (result.ends_with(' ')) result.pop_back();
  return result;
}

/// Visible ASCII with single spaces between, as nearly all names and labels are.
bool is_tidy(std::string_view text) {
  char before = ' ';
  bool tidy = true;
  for (const char c : text) {
    tidy &= ' ' <= c && c <= '~' && (c != ' ' || before != ' ');
    before = c;
  }
  return tidy && before != ' ';
}

}  // namespace

bool is_ascii(std::string_view text) {
  char all = 0;  // with no early exit, the loop is vectorised
  for (const char c : text) all = static_cast<char>(all | c);
  return is_ascii(all);
}

std::string_view trimmed(std::string_view text) {
  for (std::size_t before = 0; before != text.size();) {
    before = text.size();
    while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
    while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
    if (text.empty() || (is_ascii(text.front()) && is_ascii(text.back()))) break;
    for (std::string_view blank : kWideBlanks) {
      if (text.starts_with(blank)) text.remove_prefix(blank.size());
      if (text.ends_with(blank)) text.remove_suffix(blank.size());
    }
  }
  return text;
}

std::string_view take_until(std::string_view& text, std::string_view ends) {
  const std::string_view taken = text.substr(0, text.find_first_of(ends));
  text.remove_prefix(std::min(taken.size() + 1, text.size()));
  return taken;
}

std::string tidied(std::string_view text) {
  if (is_tidy(text)) return std::string(text);
  const auto same = [](UChar32 c) { return c; };
  if (is_ascii(text)) return respelled(text, same);
  return respelled(normalised(icu::Normalizer2::getNFCInstance, text), same);
}

std::string folded(std::string_view text) {
  if (is_tidy(text)) {
    std::string small(text);
    for (char& c : small) c = lower(c);
    return small;
  }
  if (is_ascii(text))
    return respelled(
        text, [](UChar32 c) { return static_cast<unsigned char>(lower(static_cast<char>(c))); });
  return respelled(normalised(icu::Normalizer2::getNFKCCasefoldInstance, text),
                   [](UChar32 c) -> UChar32 {
                     if (u_hasBinaryProperty(c, UCHAR_DASH) != 0) return '-';
                     return c == U'‘' || c == U'’' ? '\'' : c;
                   });
}

std::string identity_of(std::string_view text) {
  std::string key = folded(text);
  if (key.size() > 1 && key.ends_with('.')) key.pop_back();
  return key;
}

std::vector<std::string_view> words_of(std::string_view text) {
  std::vector<std::string_view> words;
  for (std::size_t at = 0, start = 0; at < text.size();) {
    const std::size_t before = at;
    if ((U_GET_GC_MASK(next_code_point(text, at)) & (U_GC_L_MASK | U_GC_M_MASK | U_GC_N_MASK)) ==
        0) {
      start = at;
      continue;
    }
    if (before == start) words.emplace_back();
    words.back() = text.substr(start, at - start);
  }
  return words;
}

bool starts_small(std::string_view text) {
  std::size_t at = 0;
  return !text.empty() && u_islower(next_code_point(text, at)) != 0;
}

std::size_t terminal_width(std::string_view text) {
  if (is_ascii(text)) return text.size();
  std::size_t width = 0;
  for (std::size_t at = 0; at < text.size();) {
    const UChar32 c = next_code_point(text, at);
    if ((U_GET_GC_MASK(c) & (U_GC_MN_MASK | U_GC_ME_MASK | U_GC_CF_MASK)) != 0) continue;
    const int breadth = u_getIntPropertyValue(c, UCHAR_EAST_ASIAN_WIDTH);
    width += breadth == U_EA_WIDE || breadth == U_EA_FULLWIDTH ? 2 : 1;
  }
  return width;
}

std::string in_quotes(std::string_view text) {
  constexpr std::size_t kLongest = 40;  // enough to recognise a cell, and a message stays one line
  return '"' + assignment::printable(assignment::shortened(text, kLongest)) + '"';
}

}  // namespace alldiff::tables
