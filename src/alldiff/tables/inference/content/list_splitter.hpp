#pragma once

#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "alldiff/tables/inference/layout/layout.hpp"
#include "alldiff/tables/inference/words/marks.hpp"

namespace alldiff::tables {

/// Learns from whole columns what separates the items of a list, and which commas are part of a
/// label. Where the columns do not tell, it throws a `Question`.
class ListSplitter {
 public:
  ListSplitter(const Sheet& sheet, const Layout& layout, std::vector<std::uint32_t> columns,
               const ReadOptions& options);

  /// With no other separator in sight, "red green" may be two labels and "Main Hall" one.
  void settle_spaces(const Marks& marks);
  /// A form joins the ticked boxes with commas, whether or not their labels have any.
  void settle_commas();

  [[nodiscard]] std::vector<std::string_view> split(std::string_view cell) const;
  [[nodiscard]] bool splits_at_spaces() const { return at_spaces_; }
  [[nodiscard]] bool any_cell_lists_several() const;

 private:
  using Link = std::pair<std::string, std::string>;

  template <class Test>
  [[nodiscard]] bool any_cell(Test test) const;

  const Sheet& sheet_;
  const Layout& layout_;
  const std::vector<std::uint32_t> columns_;
  const ReadOptions& options_;
  std::string separators_;
  bool at_spaces_ = false;
  /// Neighbouring pieces, by identity, that are one label.
  std::set<Link> joined_;
};

}  // namespace alldiff::tables
