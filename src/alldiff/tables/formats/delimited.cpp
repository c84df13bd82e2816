#include "alldiff/tables/formats/delimited.hpp"

#include <csv.h>

#include <algorithm>
#include <exception>

#include <new>
#include <tuple>

#include "alldiff/support/error.hpp"
#include "alldiff/tables/formats/encoding.hpp"
#include "alldiff/tables/formats/text.hpp"

namespace alldiff::tables {
namespace {

/// Feeds libcsv's callbacks into a sheet.
class CsvParser {
 public:
  /// A lenient parser lets stray quotes pass as text, as in `5" disk`.
  CsvParser(Sheet& sheet, char delimiter, bool lenient) : sheet_(sheet), lenient_(lenient) {
    csv_init(&parser_, CSV_REPALL_NL | (lenient ? 0 : CSV_STRICT | CSV_STRICT_FINI));
    csv_set_delim(&parser_, delimiter);
    csv_set_blk_size(&parser_, kBufferStep);
  }
  CsvParser(const CsvParser&) = delete;
  CsvParser& operator=(const CsvParser&) = delete;
  ~CsvParser() { csv_free(&parser_); }

  /// False if the quotes do not add up.
  bool parse(std::string_view text) {
    for (; !text.empty() && !broken_; text.remove_prefix(std::min(text.size(), kBufferStep))) {
      const std::size_t size = std::min(text.size(), kBufferStep);
      if (csv_parse(&parser_, text.data(), size, on_field, on_row, this) != size) broken_ = true;
    }
    if (!broken_ && csv_fini(&parser_, on_field, on_row, this) != 0) broken_ = true;
    if (thrown_) std::rethrow_exception(thrown_);
    if (csv_error(&parser_) == CSV_ENOMEM) throw std::bad_alloc();
    return !broken_;
  }

  [[nodiscard]] std::uint32_t line() const { return line_; }

 private:
  /// libcsv grows its buffer by this much at a time, so a small step makes a long cell quadratic.
  static constexpr std::size_t kBufferStep = 1 << 20;

  static void on_field(void* data, std::size_t size, void* self) {
    auto& parser = *static_cast<CsvParser*>(self);
    parser.guarded([&] { parser.take({static_cast<const char*>(data), size}); });
  }

  static void on_row(int terminator, void* self) {
    auto& parser = *static_cast<CsvParser*>(self);
    parser.guarded([&] { parser.end_row(terminator); });
  }

  /// No exception may cross the C library.
  template <class Action>
  void guarded(Action action) {
    try {
      if (!broken_) action();
    } catch (...) {
      thrown_ = std::current_exception();
      broken_ = true;
    }
  }

  void take(std::string_view field) {
    auto breaks = std::count(field.begin(), field.end(), '\n');
    // Where quotes are unreliable, a cell of several lines may have swallowed rows.
    if (lenient_ && (breaks > 0 || field.find('\r') != std::string_view::npos)) broken_ = true;
    inner_breaks_ += breaks;
    if (field.starts_with('\'') && looks_like_formula(field)) field.remove_prefix(1);
    sheet_.add(column_++, field);
  }

  void end_row(int terminator) {
    const bool second_half_of_crlf = terminator == '\n' && after_return_ && column_ == 0;
    after_return_ = terminator == '\r';
    if (second_half_of_crlf || broken_) return;
    sheet_.end_row(row_++, line_);
    line_ += 1 + inner_breaks_;
    column_ = inner_breaks_ = 0;
  }

  csv_parser parser_{};
  Sheet& sheet_;
  bool lenient_;
  bool broken_ = false;
  bool after_return_ = false;
  std::exception_ptr thrown_;
  std::size_t column_ = 0;
  std::uint32_t row_ = 1;
  std::uint32_t line_ = 1;
  std::uint32_t inner_breaks_ = 0;
};

/// The true delimiter splits the most rows. Where that leaves a tie, as in `Ann;4,5`, it is the one
/// that has no space after it and comes first in a row.
char guess_delimiter(std::string_view text) {
  constexpr std::size_t kSampleBytes = 1 << 16;  // some hundred rows of all but the widest grids
  text = text.substr(0, kSampleBytes);
  const std::size_t middle_row = text.find_last_of("\r\n", text.size() / 2) + 1;  // past any title
  char best = ',';
  std::tuple<std::size_t, bool, bool, std::size_t> best_merit{};
  for (const char delimiter : {',', ';', '\t', '|'}) {
    if (text.find(delimiter) == std::string_view::npos) continue;
    Sheet sample("");
    CsvParser(sample, delimiter, false).parse(text);
    if (Sheet lenient(""); CsvParser(lenient, delimiter, true).parse(text)) sample = lenient;
    std::size_t split = 0;
    for (std::uint32_t row = 0; row < sample.rows(); ++row) split += sample.width(row) > 1 ? 1 : 0;
    const std::string_view rest =
        text.substr(std::min(text.find(delimiter, middle_row), text.size()));
    const std::tuple merit{split, delimiter == '\t', rest.size() > 1 && rest[1] != ' ',
                           rest.size()};
    if (merit > best_merit) std::tie(best, best_merit) = std::tie(delimiter, merit);
  }
  return best;
}

std::string delimiter_name(char delimiter) {
  if (delimiter == ',') return "commas";
  if (delimiter == ';') return "semicolons";
  return delimiter == '\t' ? "tabs" : in_quotes({&delimiter, 1});
}

/// Removes the fence around a table that was copied from a chat or a web page.
void remove_code_fence(std::string& text) {
  if (!text.starts_with("```")) return;
  text.erase(0, text.find_first_of("\r\n"));
  const std::string_view body = trimmed(text);
  if (body.ends_with("```")) text.resize(body.end() - 3 - text.data());
}

/// Excel's first line `sep=;` is emptied, not removed, so that lines keep their numbers.
std::optional<char> take_declared_delimiter(std::string& text) {
  if (!text.starts_with("sep=") || text.find_first_of("\r\n") != 5) return std::nullopt;
  const char delimiter = text[4];
  text.erase(0, 5);
  return delimiter;
}

}  // namespace

bool looks_like_formula(std::string_view text) {
  const std::size_t start = text.find_first_not_of('\'');
  return start != std::string_view::npos &&
         std::string_view("=+-@\t\r").find(text[start]) != std::string_view::npos;
}

Sheet read_delimited(Decoded decoded, const std::string& source, std::optional<char> delimiter) {
  remove_code_fence(decoded.text);
  const std::optional<char> declared = take_declared_delimiter(decoded.text);
  if (!delimiter) delimiter = declared;
  if (!delimiter) delimiter = guess_delimiter(decoded.text);

  Sheet sheet(source);
  if (CsvParser strict(sheet, *delimiter, false); !strict.parse(decoded.text)) {
    sheet = Sheet(source);
    if (CsvParser lenient(sheet, *delimiter, true); !lenient.parse(decoded.text)) {
      throw Error(source + ':' + std::to_string(strict.line()) +
                  ": a quotation mark is not closed, or one inside a cell is not doubled");
    }
  }
  sheet.format = decoded.encoding + (decoded.guessed ? " (a guess; see --encoding), " : ", ") +
                 delimiter_name(*delimiter);
  if (*delimiter != ';') sheet.usual_decimal_mark = '.';
  return sheet;
}

}  // namespace alldiff::tables
