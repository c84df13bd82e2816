#include "alldiff/tables/reports/sheet_report.hpp"

#include <csv.h>
#include <xlsxwriter.h>

#include <algorithm>
#include <cstdio>
#include <utility>

#include "alldiff/render/wording.hpp"
#include "alldiff/tables/formats/archive.hpp"
#include "alldiff/tables/formats/delimited.hpp"
#include "alldiff/tables/formats/file.hpp"
#include "alldiff/tables/formats/text.hpp"

namespace alldiff::tables {
namespace {

bool is_negative_number(std::string_view text) {
  return text.size() > 1 && text[0] == '-' && is_digit(text[1]) && is_digit(text.back()) &&
         text.find_first_not_of("0123456789.", 1) == std::string_view::npos &&
         std::count(text.begin(), text.end(), '.') <= 1;
}

class CsvReport final : public SheetReport {
 public:
  CsvReport(Output& output, bool byte_order_mark)
      : SheetReport(output), mark_is_due_(byte_order_mark) {}

 private:
  void write_cell(std::uint64_t /*row*/, std::size_t column, const Field& field) override {
    if (std::exchange(mark_is_due_, false)) output_.write("\ufeff");
    if (column > 0) output_.write(",");
    if (field.kind != Field::Kind::text) return output_.write(field.text);
    std::string text = assignment::printable(field.text);
    if (looks_like_formula(trimmed(text)) && !is_negative_number(text)) text.insert(0, "'");
    // Semicolons are quoted too, or a spreadsheet that splits at them could start a formula there.
    const auto needs_quotes = [](char c) { return c == ',' || c == ';' || c == '|' || c == '"'; };
    if (std::none_of(text.begin(), text.end(), needs_quotes)) return output_.write(text);
    std::string quoted(2 * text.size() + 2, '\0');
    quoted.resize(csv_write(quoted.data(), quoted.size(), text.data(), text.size()));
    output_.write(quoted);
  }

  void end_row() override { output_.write("\n"); }
  void close() override {}

  bool mark_is_due_;
};

class XlsxReport final : public SheetReport {
 public:
  using SheetReport::SheetReport;
  ~XlsxReport() override { lxw_workbook_free(workbook_); }

 private:
  void open() {
    lxw_workbook_options options{};
    options.constant_memory = LXW_TRUE;
    workbook_ = workbook_new_opt(output_.draft_path().c_str(), &options);
    sheet_ = workbook_ == nullptr ? nullptr : workbook_add_worksheet(workbook_, "alldiff");
    if (sheet_ == nullptr) output_.fail("cannot create a temporary file");
    heading_ = workbook_add_format(workbook_);
    format_set_bold(heading_);
    // Text stays text when someone edits the cell.
    text_ = workbook_add_format(workbook_);
    format_set_num_format(text_, "@");
    constexpr double kColumnCharacters = 24;  // most names
    worksheet_set_column(sheet_, 0, 4, kColumnCharacters, nullptr);
    worksheet_freeze_panes(sheet_, 1, 0);
  }

  void write_cell(std::uint64_t row, std::size_t column, const Field& field) override {
    if (workbook_ == nullptr) open();
    if (row >= LXW_ROW_MAX) output_.fail("a sheet holds at most 1,048,576 rows; write CSV");
    if (field.text.empty()) return;
    constexpr std::size_t kExactDigits = 15;  // a spreadsheet rounds longer numbers
    if (field.kind == Field::Kind::number && field.text.size() <= kExactDigits) {
      check(worksheet_write_number(sheet_, row, column, std::stod(field.text), nullptr));
    } else {
      check(worksheet_write_string(sheet_, row, column, inert(field.text).c_str(),
                                   row == 0 ? heading_ : text_));
    }
  }

  /// The library takes text between `<r>` and `</r>` for its own markup, and a spreadsheet takes
  /// `_x0041_` for a letter. The format's escape, on the first character of either, keeps both
  /// text.
  static std::string inert(std::string_view written) {
    std::string text = assignment::printable(written);
    for (std::size_t at = 0; (at = text.find("_x", at)) != std::string::npos; ++at) {
      if (at + 6 >= text.size() || text[at + 6] != '_') continue;
      text.replace(at, 1, "_x005F_");
      at += 6;
    }
    if (text.starts_with("<r>")) text.replace(0, 1, "_x003C_");
    return text;
  }

  void end_row() override { ++rows_written_; }

  void close() override {
    check(workbook_close(std::exchange(workbook_, nullptr)));
    if (output_.is_draft() && !reads_back_whole())
      output_.fail("no room for the temporary files of a workbook");
  }

  /// The library does not notice when a write to one of its temporary files fails.
  [[nodiscard]] bool reads_back_whole() const {
    std::uint64_t rows = 0;
    try {
      const std::string bytes = read_file(output_.draft_path());
      const Archive archive(bytes, "");
      for (const std::string& part : archive.parts()) {
        archive.read(part, {[&](const XmlElement& element) { rows += element.name == "row"; }});
      }
    } catch (const Error&) {
      return false;
    }
    return rows == rows_written_;
  }

  void check(lxw_error fault) const {
    if (fault != LXW_NO_ERROR) output_.fail(lxw_strerror(fault));
  }

  lxw_workbook* workbook_ = nullptr;
  lxw_worksheet* sheet_ = nullptr;
  lxw_format* heading_ = nullptr;
  lxw_format* text_ = nullptr;
  std::uint64_t rows_written_ = 0;
};

}  // namespace

void SheetReport::begin_rows(const std::string& /*key*/, const std::vector<std::string>& columns,
                             bool numbered) {
  numbered_ = numbered;
  std::vector<Field> headings;
  headings.reserve(columns.size());
  for (const std::string& column : columns) headings.push_back({column});
  write_row({"solution"}, headings);
}

void SheetReport::row(const std::vector<Field>& fields) {
  write_row(number_field(std::to_string(solution_)), fields);
}

void SheetReport::write_row(const Field& first, const std::vector<Field>& fields) {
  std::size_t column = 0;
  if (numbered_) write_cell(rows_, column++, first);
  for (const Field& field : fields) write_cell(rows_, column++, field);
  end_row();
  ++rows_;
}

void SheetReport::say(const std::string& sentence) {
  if (output_.is_memory()) return;  // its front has no terminal
  if (!output_.is_file()) output_.flush();
  std::fprintf(stderr, "%s\n", sentence.c_str());
}

void SheetReport::finish() {
  if (rows_ == 0) return;
  close();
  output_.commit();
}

std::unique_ptr<Report> make_csv_report(Output& output, bool byte_order_mark) {
  return std::make_unique<CsvReport>(output, byte_order_mark);
}

std::unique_ptr<Report> make_xlsx_report(Output& output) {
  return std::make_unique<XlsxReport>(output);
}

}  // namespace alldiff::tables
