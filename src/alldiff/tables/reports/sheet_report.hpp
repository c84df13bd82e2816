#pragma once

#include "alldiff/tables/reports/report.hpp"

namespace alldiff::tables {

/// A report that is one sheet of cells: solutions are told apart by a first column.
class SheetReport : public Report {
 public:
  explicit SheetReport(Output& output) : output_(output) {}

  void begin_rows(const std::string& key, const std::vector<std::string>& columns,
                  bool numbered) final;
  void begin_solution() final { ++solution_; }
  void row(const std::vector<Field>& fields) final;
  void say(const std::string& sentence) final;
  void fact(const std::string& /*key*/, const std::string& /*json*/) final {}
  void finish() final;

 protected:
  virtual void write_cell(std::uint64_t row, std::size_t column, const Field& field) = 0;
  virtual void end_row() = 0;
  virtual void close() = 0;

  Output& output_;

 private:
  void write_row(const Field& first, const std::vector<Field>& fields);

  bool numbered_ = false;
  std::uint64_t solution_ = 0;
  std::uint64_t rows_ = 0;
};

[[nodiscard]] std::unique_ptr<Report> make_csv_report(Output& output, bool byte_order_mark);
[[nodiscard]] std::unique_ptr<Report> make_xlsx_report(Output& output);

}  // namespace alldiff::tables
