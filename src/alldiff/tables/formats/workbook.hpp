#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "alldiff/tables/formats/archive.hpp"
#include "alldiff/tables/formats/sheet.hpp"

namespace alldiff::tables {

/// A spreadsheet file. Numbers read as a spreadsheet shows them at most, to 15 digits; dates read
/// as `2026-03-02`, and a formula as the result that was saved with it.
class Workbook {
 public:
  struct Tab {
    std::string name;
    bool hidden = false;
  };

  virtual ~Workbook() = default;

  [[nodiscard]] const std::vector<Tab>& tabs() const { return tabs_; }
  [[nodiscard]] Sheet read(std::size_t tab) const;

 protected:
  explicit Workbook(std::string source) : source_(std::move(source)) {}

  virtual void read_cells(std::size_t tab, Sheet& sheet) const = 0;
  void add_tab(std::string name, bool hidden);
  [[noreturn]] void fail(const std::string& cause) const;

 private:
  std::string source_;
  std::vector<Tab> tabs_;
};

// The bytes must outlive the workbook.
[[nodiscard]] std::unique_ptr<Workbook> open_xlsx(Archive archive, const std::string& source);
[[nodiscard]] std::unique_ptr<Workbook> open_ods(Archive archive, const std::string& source);
[[nodiscard]] std::unique_ptr<Workbook> open_xls(std::string_view bytes, const std::string& source);

/// The sheet that `wanted` names or numbers, or if that is empty the first visible one with a
/// table.
[[nodiscard]] Sheet choose_sheet(const Workbook& workbook, const std::string& wanted,
                                 const std::string& source);

}  // namespace alldiff::tables
