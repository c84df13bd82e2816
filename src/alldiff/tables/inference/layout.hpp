#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "alldiff/tables/inference/header.hpp"

namespace alldiff::tables {

/// Which cells of a sheet say what.
struct Layout : Region {
  Shape shape = Shape::lists;
  std::vector<std::uint32_t> name_columns;  ///< Empty if the rows are to be numbered.
  std::vector<std::uint32_t> slot_columns;  ///< For windows: earliest, then latest.
  // Only for `Shape::rows`.
  std::optional<std::uint32_t> cost_column;
  std::optional<std::uint32_t> capacity_column;
  std::optional<std::uint32_t> mark_column;
  std::vector<std::uint32_t> unused_columns;

  [[nodiscard]] bool is_grid() const { return shape == Shape::marks || shape == Shape::costs; }
};

/// Throws where the sheet could be read in two ways, naming the option that settles it.
[[nodiscard]] Layout find_layout(const Sheet& sheet, const ReadOptions& options);

}  // namespace alldiff::tables
