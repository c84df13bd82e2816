#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <vector>

namespace alldiff::tables {

/// Where the table has its people, so that an answer can point at cells once the sheet is gone.
/// Rows are numbered as a spreadsheet shows them, and columns from 0.
class Whereabouts {
 public:
  /// Rows ascend.
  void add(std::uint32_t row, std::uint32_t person);
  void for_each(const std::function<void(std::uint32_t row, std::uint32_t person)>& visit) const;

  /// Those with the names and options of these people, as the file has them: "A2", "C2:E2".
  [[nodiscard]] std::vector<std::string> cells_of(std::span<const std::size_t> people) const;

  bool is_transposed = false;
  /// Of names and options, in any order.
  std::vector<std::uint32_t> columns;
  /// How many of the roster's statements are the table's own. Those of other files follow.
  std::size_t statements = 0;

 private:
  /// Neighbouring rows of consecutive people. Most tables are one run.
  struct Run {
    std::uint32_t row;
    std::uint32_t person;
    std::uint32_t count;
  };

  [[nodiscard]] std::string address(std::uint32_t row, std::uint32_t column) const;

  std::vector<Run> runs_;
};

}  // namespace alldiff::tables
