// OpenDocument spreadsheets, over libzip and expat. liborcus 0.17 will not do: it drops times and
// the texts that formulas give, and shifts the cells after a merge to the left.

#include <algorithm>
#include <set>

#include "alldiff/tables/formats/cell_format.hpp"
#include "alldiff/tables/formats/limits.hpp"
#include "alldiff/tables/formats/moment.hpp"
#include "alldiff/tables/formats/text.hpp"
#include "alldiff/tables/formats/workbook.hpp"

namespace alldiff::tables {
namespace {

/// Spreadsheets have 2^20 rows, or 2^24 at the very most.
constexpr std::uint32_t kLastRow = 1 << 24;

std::uint32_t count_in(const XmlElement& element, std::string_view attribute) {
  return std::clamp(stored_number<std::uint32_t>(element[attribute]).value_or(1), 1U, kLastRow);
}

/// A duration such as PT09H30M00S, in the manner of the text that shows it.
std::string duration_text(std::string_view stored, std::string_view shown) {
  double hours = 0;
  for (const char* at = stored.begin(); at != stored.end(); ++at) {
    if (!is_digit(*at)) continue;
    double count = 0;
    at = number_from_chars(at, stored.end(), count).ptr;
    if (at == stored.end()) break;
    hours += count * (*at == 'D' ? 24 : *at == 'H' ? 1 : *at == 'M' ? 1 / 60.0 : 1 / 3600.0);
  }
  const bool elapsed = stored_number<int>(shown.substr(0, shown.find(':'))) >= 24;
  return shown_number(hours / 24, elapsed                  ? CellFormat::elapsed
                                  : shown.ends_with('M')   ? CellFormat::clock_12
                                  : shown.starts_with('0') ? CellFormat::padded_clock
                                                           : CellFormat::clock);
}

std::string stored_date_text(std::string_view stored) {
  const std::optional<Moment> moment = parse_moment(stored.substr(0, stored.find('.')));
  if (!moment) return std::string(stored);
  return spell_moment(moment->seconds, moment->seconds % kSecondsPerDay == 0 ? "%Y-%m-%d"
                                       : moment->seconds % 60 == 0           ? "%Y-%m-%d %H:%M"
                                                                             : "%Y-%m-%d %H:%M:%S");
}

/// Turns the elements of one table into a sheet. Equal neighbours are stored once, with a count.
class OdsTableReader {
 public:
  explicit OdsTableReader(Sheet& sheet) : sheet_(sheet) {}

  void start(const XmlElement& element) {
    if (skipped_depth_ > 0 || element.name == "annotation" || element.name == "frame" ||
        element.name == "shapes" || element.name == "custom-shape") {
      ++skipped_depth_;
    } else if (element.name == "table-row") {
      row_copies_ = count_in(element, "number-rows-repeated");
      hidden_ = element["visibility"] == "collapse" || element["visibility"] == "filter";
    } else if (element.name.ends_with("table-cell")) {
      start_cell(element);
    } else if (element.name == "p") {
      if (paragraphs_++ > 0) cell_.text += '\n';
      in_paragraph_ = true;
    } else if (element.name == "s" || element.name == "tab" || element.name == "line-break") {
      cell_.text += element.name == "line-break" ? '\n' : ' ';
    }
  }

  void text(std::string_view piece) {
    if (in_paragraph_ && skipped_depth_ == 0) cell_.text += piece;
  }

  void end(std::string_view name) {
    if (skipped_depth_ > 0) {
      --skipped_depth_;
    } else if (name == "p") {
      in_paragraph_ = false;
    } else if (name.ends_with("table-cell")) {
      end_cell(name == "covered-table-cell");
    } else if (name == "table-row") {
      end_row();
    }
  }

 private:
  struct Run {
    std::size_t column = 0;
    std::uint32_t copies = 1;
    std::string text = {};
    bool error = false;
    bool uncalculated = false;
  };

  void start_cell(const XmlElement& element) {
    cell_ = {column_, count_in(element, "number-columns-repeated")};
    cell_.error = element.has("value-type", "error");
    type_ = element["value-type"];
    const bool numeric = type_ == "float" || type_ == "percentage" || type_ == "currency";
    value_ = element[numeric ? "value" : type_ + "-value"];
    formula_ = !element["formula"].empty();
    paragraphs_ = 0;
    const std::uint32_t rows = count_in(element, "number-rows-spanned");
    const std::uint32_t columns = count_in(element, "number-columns-spanned");
    if (rows > 1 || columns > 1) {
      sheet_.merges.push_back({row_, row_ + rows - 1, column_, column_ + columns - 1});
    }
  }

  [[nodiscard]] std::string value_text() const {
    if (value_.empty() || cell_.error) return cell_.text;
    if (type_ == "boolean") return value_ == "true" || value_ == "1" ? "TRUE" : "FALSE";
    if (type_ == "date") return stored_date_text(value_);
    if (type_ == "time") return duration_text(value_, cell_.text);
    const std::optional<double> number = stored_number<double>(value_);
    const bool as_stored = type_ == "string" || !number || stored_number<Value>(value_);
    return as_stored ? value_ : shown_number(*number, CellFormat::number);
  }

  void end_cell(bool covered) {
    cell_.uncalculated = formula_ && value_.empty() && paragraphs_ == 0;
    cell_.text = trimmed(value_text());
    column_ += cell_.copies;
    if (covered || (cell_.text.empty() && !cell_.uncalculated)) return;
    if (column_ > kMaxColumns) sheet_.fail("more than " + std::to_string(kMaxColumns) + " columns");
    runs_.push_back(std::move(cell_));
  }

  void add(const Run& run, std::uint32_t row) {
    for (std::size_t column = run.column; column < run.column + run.copies; ++column) {
      if (run.uncalculated) {
        sheet_.add_uncalculated(row, column);
      } else if (run.error) {
        sheet_.add_error(row, column, run.text);
      } else {
        sheet_.add(column, run.text);
      }
    }
  }

  void end_row() {
    for (std::uint32_t row = row_; row < row_ + row_copies_ && !runs_.empty(); ++row) {
      if (row > kLastRow) sheet_.fail("the workbook is damaged: a sheet has too many rows");
      for (const Run& run : runs_) add(run, row);
      if (hidden_) sheet_.hidden_rows.push_back(row);
      sheet_.end_row(row, row);
    }
    row_ = std::min(row_ + row_copies_, kLastRow + 1);
    column_ = 0;
    runs_.clear();
  }

  Sheet& sheet_;
  std::uint32_t row_ = 1;
  std::uint32_t row_copies_ = 1;
  bool hidden_ = false;
  std::vector<Run> runs_;
  std::size_t column_ = 0;
  Run cell_;
  std::string type_;
  std::string value_;
  bool formula_ = false;
  int paragraphs_ = 0;
  bool in_paragraph_ = false;
  int skipped_depth_ = 0;  // within a comment or a drawing
};

class OdsWorkbook final : public Workbook {
 public:
  OdsWorkbook(Archive archive, const std::string& source)
      : Workbook(source), archive_(std::move(archive)) {
    std::set<std::string, std::less<>> hiding_styles;
    std::string style;
    bool spreadsheet = false;
    archive_.read(kContent, {[&](const XmlElement& element) {
                    spreadsheet |= element.name == "spreadsheet";
                    if (element.name == "style") style = element["name"];
                    if (element.name == "table-properties" && element["display"] == "false") {
                      hiding_styles.insert(style);
                    }
                    if (element.name == "table") {
                      add_tab(std::string(element["name"]),
                              hiding_styles.contains(element["style-name"]));
                    }
                  }});
    if (!spreadsheet) {
      fail("this archive is not an .xlsx or .ods workbook; save the table as .xlsx or CSV");
    }
  }

 private:
  static constexpr const char* kContent = "content.xml";

  void read_cells(std::size_t tab, Sheet& sheet) const override {
    OdsTableReader reader(sheet);
    std::size_t tables = 0;
    bool inside = false;
    const auto start = [&](const XmlElement& element) {
      if (element.name == "table") inside = tables++ == tab;
      if (inside) reader.start(element);
    };
    const auto end = [&](std::string_view name) {
      inside &= name != "table";
      if (inside) reader.end(name);
    };
    archive_.read(kContent, {start, end, [&](std::string_view piece) { reader.text(piece); }});
  }

  Archive archive_;
};

}  // namespace

std::unique_ptr<Workbook> open_ods(Archive archive, const std::string& source) {
  return std::make_unique<OdsWorkbook>(std::move(archive), source);
}

}  // namespace alldiff::tables
