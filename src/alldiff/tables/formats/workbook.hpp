#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "alldiff/tables/formats/archive.hpp"
#include "alldiff/tables/formats/sheet.hpp"

namespace alldiff::tables {

/// An `.xlsx` file. Numbers read as a spreadsheet shows them at most, to 15 digits; dates read as
/// `2026-03-02`, and a formula as the result that was saved with it.
class Workbook {
 public:
  struct Tab {
    std::string name;
    std::string part;
    bool hidden = false;
  };

  /// The bytes must outlive it.
  Workbook(std::string_view bytes, const std::string& source);

  [[nodiscard]] const std::vector<Tab>& tabs() const { return tabs_; }
  [[nodiscard]] Sheet read(const Tab& tab) const;

 private:
  void read_index();
  void read_shared_strings(const std::string& part);
  void read_styles(const std::string& part);
  [[nodiscard]] std::string cell_text(std::string_view type, std::size_t style,
                                      const std::string& stored) const;

  Archive archive_;
  std::string source_;
  std::vector<Tab> tabs_;
  std::vector<std::string> shared_strings_;
  /// For each cell style, a pattern for `spell_moment`, or nothing if it shows a number.
  std::vector<std::string_view> style_patterns_;
  bool counts_from_1904_ = false;
};

}  // namespace alldiff::tables
