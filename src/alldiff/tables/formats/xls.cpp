// Excel 97-2003 workbooks (MS-XLS). FreeXL will not do: it passes over formulas, merges and hidden
// rows without a word, and finds no cell at all in some files that Doodle's users have saved.

#include <unicode/unistr.h>

#include <bit>

#include <map>
#include <utility>

#include "alldiff/tables/formats/cell_format.hpp"
#include "alldiff/tables/formats/compound_file.hpp"
#include "alldiff/tables/formats/workbook.hpp"

namespace alldiff::tables {
namespace {

enum class RecordType : std::uint16_t {
  formula = 0x006,
  end = 0x00A,
  date_system = 0x022,
  password = 0x02F,
  continuation = 0x03C,
  sheet = 0x085,
  packed_numbers = 0x0BD,
  style = 0x0E0,
  merges = 0x0E5,
  shared_texts = 0x0FC,
  shared_text = 0x0FD,
  number = 0x203,
  text = 0x204,
  boolean_or_error = 0x205,
  formula_text = 0x207,
  row = 0x208,
  packed_number = 0x27E,
  format = 0x41E,
  begin = 0x809,
};

struct Record {
  [[nodiscard]] unsigned byte(std::size_t at) const {
    return little_endian<std::uint8_t>(data, at);
  }
  [[nodiscard]] unsigned pair(std::size_t at) const {
    return little_endian<std::uint16_t>(data, at);
  }
  [[nodiscard]] double real(std::size_t at) const {
    return std::bit_cast<double>(little_endian<std::uint64_t>(data, at));
  }

  /// An integer or the top of a double in 30 bits, perhaps in hundredths.
  [[nodiscard]] double packed(std::size_t at) const {
    const auto bits = little_endian<std::uint32_t>(data, at);
    const double number = (bits & 2) != 0 ? static_cast<std::int32_t>(bits) >> 2
                                          : std::bit_cast<double>(std::uint64_t{bits & ~3U} << 32);
    return (bits & 1) != 0 ? number / 100 : number;
  }

  /// As many of that many characters as the record has.
  [[nodiscard]] icu::UnicodeString characters(std::size_t& at, std::size_t count, bool wide) const {
    icu::UnicodeString units;
    for (; count > 0 && at < data.size(); --count, at += wide ? 2 : 1) {
      units += static_cast<char16_t>(wide ? pair(at) : byte(at));
    }
    return units;
  }

  /// Its length is `count`, and the flag for two bytes to a character stands at that place.
  [[nodiscard]] std::string string(std::size_t at, std::size_t count) const {
    const bool wide = (byte(at++) & 1) != 0;
    std::string text;
    return characters(at, count, wide).toUTF8String(text);
  }
  [[nodiscard]] std::string string(std::size_t at) const { return string(at + 2, pair(at)); }

  RecordType type;
  std::string_view data;
};

/// Visits the records of the part that starts there, but not those of charts within it.
template <class Visit>
void for_each_record(std::string_view stream, std::size_t at, Visit visit) {
  for (int depth = 0; at + 4 <= stream.size();) {
    const Record record{RecordType{little_endian<std::uint16_t>(stream, at)},
                        stream.substr(at + 4, little_endian<std::uint16_t>(stream, at + 2))};
    at += 4 + record.data.size();
    depth += (record.type == RecordType::begin) - (record.type == RecordType::end);
    if (depth <= 0) return;
    if (depth == 1) visit(record);
  }
}

/// The table of texts runs on over several records. Where one ends within a text, the next starts
/// with a flag of its own for the width of the characters.
std::vector<std::string> shared_texts_in(const std::vector<Record>& records) {
  constexpr unsigned kWide = 1, kPhonetic = 4, kStyled = 8;
  std::vector<std::string> texts;
  std::size_t at = 8;  // past two counts
  for (auto record = records.begin(); record != records.end();) {
    if (at >= record->data.size()) {
      at -= (record++)->data.size();
      continue;
    }
    const int length = static_cast<int>(record->pair(at));
    const unsigned flags = record->byte(at + 2);
    at += 3;
    std::size_t extras = 0;
    if ((flags & kStyled) != 0) extras += 4 * record->pair(std::exchange(at, at + 2));
    if ((flags & kPhonetic) != 0)
      extras += little_endian<std::uint32_t>(record->data, std::exchange(at, at + 4));
    icu::UnicodeString units = record->characters(at, length, (flags & kWide) != 0);
    while (units.length() < length && record + 1 != records.end()) {
      ++record;
      at = 1;
      units += record->characters(at, length - units.length(), (record->byte(0) & kWide) != 0);
    }
    units.toUTF8String(texts.emplace_back());
    at += extras;
  }
  return texts;
}

struct Content {
  enum class Kind : std::uint8_t { value, error, empty_result };
  std::string text;
  Kind kind = Kind::value;
};

Content boolean_or_error(unsigned value, bool error) {
  if (!error) return {value != 0 ? "TRUE" : "FALSE"};
  const std::map<unsigned, const char*> names{{0x00, "#NULL!"},  {0x07, "#DIV/0!"},
                                              {0x0F, "#VALUE!"}, {0x17, "#REF!"},
                                              {0x1D, "#NAME?"},  {0x24, "#NUM!"}};
  return {names.contains(value) ? names.at(value) : "#N/A", Content::Kind::error};
}

class XlsWorkbook final : public Workbook {
 public:
  XlsWorkbook(std::string_view bytes, const std::string& source) : Workbook(source) {
    stream_ = compound_stream(bytes, "Workbook").value_or("");
    std::map<unsigned, CellFormat> custom;
    std::vector<Record> texts;
    bool in_texts = false;
    for_each_record(stream_, 0, [&](const Record& record) {
      if (record.type == RecordType::password) refuse();
      if (record.type == RecordType::date_system) from_1904_ = record.pair(0) != 0;
      in_texts = record.type == RecordType::shared_texts ||
                 (in_texts && record.type == RecordType::continuation);
      if (in_texts) texts.push_back(record);
      if (record.type == RecordType::sheet && record.byte(5) == 0) {  // no chart and no macro
        add_tab(record.string(7, record.byte(6)), (record.byte(4) & 3) != 0);
        starts_.push_back(little_endian<std::uint32_t>(record.data, 0));
      }
      if (record.type == RecordType::format) {
        custom[record.pair(0)] = format_of_code(record.string(2));
      } else if (record.type == RecordType::style) {
        const unsigned id = record.pair(2);
        formats_.push_back(custom.contains(id) ? custom[id] : built_in_format(id));
      }
    });
    if (starts_.empty()) refuse();
    texts_ = shared_texts_in(texts);
  }

 private:
  /// By row and column, from 0.
  using Cells = std::map<std::pair<unsigned, unsigned>, Content>;

  [[noreturn]] void refuse() const {
    fail(
        "this .xls workbook is damaged, older than Excel 97 or has a password; save it as a plain "
        ".xlsx or CSV");
  }

  [[nodiscard]] Content shared_text(std::uint32_t index) const {
    if (index >= texts_.size()) refuse();
    return {texts_[index]};
  }

  [[nodiscard]] Content shown(double number, unsigned style) const {
    const CellFormat format = style < formats_.size() ? formats_[style] : CellFormat::number;
    return {shown_number(number, format, from_1904_)};
  }

  /// A result that is no number is marked by its top bytes, and a text follows in a later record.
  [[nodiscard]] Content result_of(const Record& formula) const {
    enum : std::uint8_t { kText, kBoolean, kError, kEmpty };
    if (formula.pair(12) != 0xFFFF) return shown(formula.real(6), formula.pair(4));
    const unsigned kind = formula.byte(6);
    if (kind == kText || kind == kEmpty) return {"", Content::Kind::empty_result};
    return boolean_or_error(formula.byte(8), kind == kError);
  }

  void read_cells(std::size_t tab, Sheet& sheet) const override {
    Cells cells;
    Content* formula = nullptr;
    bool calculated = false;  // a program that only writes formulas leaves every result empty
    for_each_record(stream_, starts_[tab], [&](const Record& record) {
      const unsigned row = record.pair(0);
      const unsigned column = record.pair(2);
      switch (record.type) {
        case RecordType::text:
          cells[{row, column}] = {record.string(6)};
          break;
        case RecordType::shared_text:
          cells[{row, column}] = shared_text(little_endian<std::uint32_t>(record.data, 6));
          break;
        case RecordType::number:
          cells[{row, column}] = shown(record.real(6), record.pair(4));
          break;
        case RecordType::packed_number:
        case RecordType::packed_numbers:
          for (unsigned at = 4; at + 6 <= record.data.size(); at += 6) {
            cells[{row, column + at / 6}] = shown(record.packed(at + 2), record.pair(at));
          }
          break;
        case RecordType::boolean_or_error:
          cells[{row, column}] = boolean_or_error(record.byte(6), record.byte(7) != 0);
          break;
        case RecordType::formula:
          formula = &(cells[{row, column}] = result_of(record));
          calculated |= formula->kind != Content::Kind::empty_result;
          break;
        case RecordType::formula_text:
          if (formula != nullptr) *formula = {record.string(0)};
          calculated = true;
          break;
        case RecordType::row:
          if ((record.byte(12) & 0x20) != 0) sheet.hidden_rows.push_back(row + 1);
          break;
        case RecordType::merges:
          for (std::size_t at = 2; at + 8 <= record.data.size(); at += 8) {
            sheet.merges.push_back({record.pair(at) + 1, record.pair(at + 2) + 1,
                                    record.pair(at + 4), record.pair(at + 6)});
          }
          break;
        default:
          break;
      }
    });
    fill(sheet, cells, calculated);
  }

  static void fill(Sheet& sheet, const Cells& cells, bool calculated) {
    std::uint32_t row = 0;
    for (const auto& [place, content] : cells) {
      if (place.first + 1 != row) sheet.end_row(row, row);
      row = place.first + 1;
      if (content.kind == Content::Kind::error) {
        sheet.add_error(row, place.second, content.text);
      } else if (content.kind == Content::Kind::empty_result && !calculated) {
        sheet.add_uncalculated(row, place.second);
      } else {
        sheet.add(place.second, content.text);
      }
    }
    sheet.end_row(row, row);
  }

  std::string stream_;
  std::vector<std::string> texts_;
  std::vector<std::size_t> starts_;  // of each tab in the stream
  std::vector<CellFormat> formats_;  // for each cell style
  bool from_1904_ = false;
};

}  // namespace

std::unique_ptr<Workbook> open_xls(std::string_view bytes, const std::string& source) {
  return std::make_unique<XlsWorkbook>(bytes, source);
}

}  // namespace alldiff::tables
