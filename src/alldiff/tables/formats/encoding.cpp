#include "alldiff/tables/formats/encoding.hpp"

#include <unicode/ucnv.h>
#include <unicode/utf8.h>

#include <algorithm>
#include <array>
#include <memory>
#include <optional>

#include "alldiff/support/error.hpp"
#include "alldiff/tables/formats/code_page.hpp"
#include "alldiff/tables/formats/text.hpp"

namespace alldiff::tables {
namespace {

using namespace std::string_view_literals;

/// The evidence for a guess: more changes nothing and costs time.
constexpr std::size_t kEvidenceBytes = 1 << 16;

struct Utf8Census {
  std::size_t sequences = 0;  // well-formed, of two or more bytes
  std::size_t faults = 0;
  std::size_t first_fault = 0;
};

Utf8Census census_of(std::string_view bytes) {
  Utf8Census census;
  if (is_ascii(bytes)) return census;
  for (std::size_t at = 0; at < bytes.size();) {
    const std::size_t start = at;
    UChar32 c = 0;
    U8_NEXT(bytes.data(), at, bytes.size(), c);
    if (c < 0 && census.faults++ == 0) census.first_fault = start;
    if (c >= 0x80) ++census.sequences;
  }
  return census;
}

[[noreturn]] void refuse_bytes(const std::string& source, std::string_view text_before,
                               const std::string& encoding) {
  const auto line = 1 + std::count(text_before.begin(), text_before.end(), '\n');
  throw Error(source + ':' + std::to_string(line) + ": this line is not valid " + encoding +
              "; save the file again as UTF-8, or name its encoding with --encoding");
}

std::optional<std::string> marked_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xEF\xBB\xBF")) return "UTF-8";
  if (bytes.starts_with("\xFF\xFE\0\0"sv) || bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32";
  if (bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF")) return "UTF-16";
  // With no mark, the digits and separators of UTF-16 still leave zeros in every second byte.
  std::array<std::size_t, 2> zeros{};
  bytes = bytes.substr(0, kEvidenceBytes);
  for (std::size_t at = 0; at < bytes.size(); ++at) zeros[at % 2] += bytes[at] == '\0' ? 1 : 0;
  if (zeros[1] > bytes.size() / 8 && zeros[1] > 8 * zeros[0]) return "UTF-16LE";
  if (zeros[0] > bytes.size() / 8 && zeros[0] > 8 * zeros[1]) return "UTF-16BE";
  return std::nullopt;
}

/// Appends as much as is valid, and says whether that was all.
bool convert(std::string_view bytes, const std::string& encoding, std::string& text) {
  UErrorCode status = U_ZERO_ERROR;
  const icu::LocalUConverterPointer from(ucnv_open(encoding.c_str(), &status));
  const icu::LocalUConverterPointer to(ucnv_open("UTF-8", &status));
  ucnv_setToUCallBack(from.getAlias(), UCNV_TO_U_CALLBACK_STOP, nullptr, nullptr, nullptr, &status);
  if (U_FAILURE(status)) throw Error("--encoding: " + in_quotes(encoding) + " is not known");
  std::array<UChar, 1024> pivot{};
  UChar* pivot_read = pivot.data();
  UChar* pivot_write = pivot.data();
  const char* read = bytes.data();
  do {
    std::array<char, 4096> chunk{};
    char* write = chunk.data();
    status = U_ZERO_ERROR;
    ucnv_convertEx(to.getAlias(), from.getAlias(), &write, chunk.end(), &read, bytes.end(),
                   pivot.data(), &pivot_read, &pivot_write, pivot.end(), 0, 1, &status);
    text.append(chunk.data(), write);
  } while (status == U_BUFFER_OVERFLOW_ERROR);
  return U_SUCCESS(status) != 0;
}

}  // namespace

Decoded decode(std::string bytes, const std::string& encoding, const std::string& source) {
  Decoded decoded{{}, encoding.empty() ? marked_encoding(bytes).value_or("") : encoding};
  if (decoded.encoding.empty() || decoded.encoding == "UTF-8") {
    const Utf8Census census = census_of(bytes);
    if (census.faults == 0) {
      if (bytes.starts_with("\ufeff")) bytes.erase(0, 3);
      return {std::move(bytes), "UTF-8"};
    }
    // Other encodings form sequences of UTF-8 only by accident, so this is UTF-8 with damage.
    const bool damaged = !decoded.encoding.empty() || census.sequences >= census.faults;
    decoded.guessed = true;
    const std::size_t line = bytes.rfind('\n', census.first_fault) + 1;
    if (!damaged)
      decoded.encoding = guess_code_page(std::string_view(bytes).substr(line, kEvidenceBytes));
    if (damaged || decoded.encoding.empty()) {
      refuse_bytes(source, std::string_view(bytes).substr(0, census.first_fault), "UTF-8");
    }
  }
  if (!convert(bytes, decoded.encoding, decoded.text)) {
    refuse_bytes(source, decoded.text, decoded.encoding);
  }
  if (decoded.text.starts_with("\ufeff")) decoded.text.erase(0, 3);
  return decoded;
}

}  // namespace alldiff::tables
