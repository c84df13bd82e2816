#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "alldiff/tables/inference/layout/layout.hpp"

namespace alldiff::tables {

/// Whose each row is.
struct People {
  static constexpr std::uint32_t kNobody = ~std::uint32_t{0};

  std::vector<std::string> names;
  /// For each row of the layout.
  std::vector<std::uint32_t> of_row;
  /// Of a grid.
  std::vector<std::uint32_t> capacity_rows;
  std::vector<std::uint32_t> rule_rows;
  /// Each row is one allowed pair, as the layout says or as repeated names show.
  bool in_pairs = false;
};

/// `rows_may_be_pairs` is asked at the first repeated name. Throws a `Question` at any other.
[[nodiscard]] People read_people(const Sheet& sheet, const Layout& layout,
                                 const ReadOptions& options,
                                 const std::function<bool()>& rows_may_be_pairs, Account& account);

}  // namespace alldiff::tables
