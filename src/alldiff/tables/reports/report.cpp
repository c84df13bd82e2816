#include "alldiff/tables/reports/report.hpp"

#include <algorithm>
#include <utility>

#include "alldiff/render/wording.hpp"
#include "alldiff/tables/formats/text.hpp"
#include "alldiff/tables/reports/sheet_report.hpp"

namespace alldiff::tables {
namespace {

/// Aligned columns, for a terminal.
class TextReport final : public Report {
 public:
  explicit TextReport(Output& output) : output_(output) {}

  void begin_rows(const std::string& /*key*/, const std::vector<std::string>& columns,
                  bool numbered) override {
    widths_.assign(columns.size(), 0);
    if (!numbered) std::for_each(columns.begin(), columns.end(), [&](auto& text) { add(text); });
  }

  void begin_solution() override {
    print_rows();
    if (solution_ > 0) output_.write("\n");
    output_.write("Solution " + std::to_string(++solution_) + '\n');
  }

  void row(const std::vector<Field>& fields) override {
    for (const Field& field : fields) add(field.kind == Field::Kind::none ? "-" : field.text);
    if (cells_.size() >= kAlignedCells) print_rows();
  }

  void say(const std::string& sentence) override {
    print_rows();
    if (std::exchange(after_rows_, false)) output_.write("\n");
    output_.write(sentence + '\n');
  }

  void fact(const std::string& /*key*/, const std::string& /*json*/) override {}

  void finish() override {
    print_rows();
    output_.commit();
  }

 private:
  /// Columns line up over this many cells at least. Nobody reads more at once.
  static constexpr std::size_t kAlignedCells = 30'000;
  /// One long cell should not push a whole column off the screen.
  static constexpr std::size_t kWidestColumn = 40;

  void add(std::string_view text) {
    std::size_t& width = widths_[cells_.size() % widths_.size()];
    cells_.push_back(assignment::printable(text));
    width = std::max(width, std::min(terminal_width(cells_.back()), kWidestColumn));
  }

  void print_rows() {
    std::string line;
    for (std::size_t at = 0; at < cells_.size(); ++at) {
      const std::size_t column = at % widths_.size();
      line += cells_[at];
      line.append(widths_[column] - std::min(terminal_width(cells_[at]), widths_[column]) + 2, ' ');
      if (column + 1 < widths_.size()) continue;
      line.erase(line.find_last_not_of(' ') + 1);
      output_.write(line += '\n');
      line.clear();
      after_rows_ = true;
    }
    cells_.clear();
  }

  Output& output_;
  std::vector<std::string> cells_;
  std::vector<std::size_t> widths_;
  std::uint64_t solution_ = 0;
  bool after_rows_ = false;
};

/// One object. Rows are written as they come, so the facts follow them.
class JsonReport final : public Report {
 public:
  explicit JsonReport(Output& output) : output_(output) { output_.write("{"); }

  void begin_rows(const std::string& key, const std::vector<std::string>& columns,
                  bool /*numbered*/) override {
    output_.write("\n  " + json_string(key) + ": [");
    for (const std::string& column : columns) keys_.push_back(json_string(column) + ": ");
  }

  void begin_solution() override {
    output_.write(std::exchange(in_solution_, true) ? "\n  ], [" : "[");
    first_row_ = true;
  }

  void row(const std::vector<Field>& fields) override {
    std::string line = std::exchange(first_row_, false) ? "\n    {" : ",\n    {";
    for (std::size_t at = 0; at < fields.size(); ++at) {
      ((line += at > 0 ? ", " : "") += keys_[at]) += json_of(fields[at]);
    }
    output_.write(line += '}');
  }

  void say(const std::string& sentence) override { sentences_.push_back(sentence); }

  void fact(const std::string& key, const std::string& json) override {
    facts_ += "\n  " + json_string(key) + ": " + json + ',';
  }

  void finish() override {
    if (!keys_.empty()) output_.write(in_solution_ ? "\n  ]]," : "\n  ],");
    output_.write(facts_ + "\n  \"sentences\": " + json_array(sentences_, json_string) + "\n}\n");
    output_.commit();
  }

 private:
  Output& output_;
  std::vector<std::string> keys_;
  std::vector<std::string> sentences_;
  std::string facts_;
  bool first_row_ = true;
  bool in_solution_ = false;
};

}  // namespace

Field number_field(std::string digits) { return {std::move(digits), Field::Kind::number}; }

std::unique_ptr<Report> make_report(Format format, Output& output, bool byte_order_mark) {
  if (format == Format::text) return std::make_unique<TextReport>(output);
  if (format == Format::json) return std::make_unique<JsonReport>(output);
  return format == Format::csv ? make_csv_report(output, byte_order_mark)
                               : make_xlsx_report(output);
}

}  // namespace alldiff::tables
