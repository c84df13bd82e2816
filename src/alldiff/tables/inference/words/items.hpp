#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

/// The items of a list in one cell, and what each looks like.
namespace alldiff::tables {

enum class ItemKind : std::uint8_t { integer, time, date, date_and_time, weekday, month, label };

/// A slot, or a range of them such as `3-6`, `2..5` or `Mon to Thu`.
struct Item {
  ItemKind kind = ItemKind::label;
  std::string first;
  std::string last;  ///< Empty unless it is a range.
};

[[nodiscard]] Item classify(std::string_view text);

/// Whether the text is one slot or range of any kind but a label.
[[nodiscard]] bool is_typed(std::string_view text);

/// Where spaces and commas are not among the `separators`, they still split numbers, times and
/// weekdays. Brackets around the list and quotes around an item are dropped.
[[nodiscard]] std::vector<std::string_view> split_list(std::string_view cell,
                                                       std::string_view separators);

inline constexpr std::string_view kUsualSeparators = ",;|\n";

}  // namespace alldiff::tables
