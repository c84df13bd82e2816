#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>

#include "alldiff/tables/inference/account.hpp"
#include "alldiff/tables/inference/read_options.hpp"

/// The words that people put in cells.
namespace alldiff::tables {

/// The first three allow a slot, best first.
enum class Mark : std::uint8_t { preferred, yes, if_need_be, no, maybe, other };

[[nodiscard]] constexpr bool allows(Mark mark) { return mark <= Mark::if_need_be; }

/// The usual ticks, crosses and ranks, and the user's own from `--yes`, `--no`, `--if-need-be` and
/// `--rank`.
class Marks {
 public:
  explicit Marks(const ReadOptions& options);

  /// In a grid, where "1" and "x" say yes and an empty cell says no.
  [[nodiscard]] Mark in_grid(std::string_view cell) const;
  /// For a whole cell where options are listed: yes is every slot, and no is none. Here "x", "1"
  /// and "N" are slots, and "No preference", which could be all or none, is a maybe.
  [[nodiscard]] Mark in_list(std::string_view cell) const;
  /// 2 for "2nd choice", "Second" or "2 (next best)".
  [[nodiscard]] std::optional<int> rank_of(std::string_view cell) const;

 private:
  std::map<std::string, Mark, std::less<>> grid_;
  std::map<std::string, Mark, std::less<>> list_;
  std::map<std::string, int, std::less<>> ranks_;
};

/// What follows "any except", "all but" or "not". `firm` is false if the words could also be the
/// start of a label.
struct Exception {
  std::string_view slots;
  bool firm;
};
[[nodiscard]] std::optional<Exception> exception_in(std::string_view cell);

/// Whether it reads as a remark in place of a slot, such as "I can't do any of these".
[[nodiscard]] bool is_remark(std::string_view item);

/// "#REF!" and its kin, as a spreadsheet exports them.
[[nodiscard]] bool is_error_value(std::string_view cell);

/// `person`, unless the name is a word such as "Total", "Capacity" or "Minimum".
[[nodiscard]] RowRole role_of_row_named(std::string_view name);

}  // namespace alldiff::tables
