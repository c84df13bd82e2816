#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <string_view>

#include "alldiff/tables/inference/read_options.hpp"

/// The words that people use in tables.
namespace alldiff::tables {

/// What a heading says about its column.
enum class Role : std::uint8_t {
  unknown,
  name,
  given_name,
  family_name,
  id,
  earliest,
  latest,
  slot,
  options,
  choice,
  cost,
  capacity,
  note,
};

[[nodiscard]] Role role_of(std::string_view heading);
/// Of one folded word.
[[nodiscard]] Role role_of_word(std::string_view word);

/// The 2 in "Choice 2", "2nd choice" or "Second choice"; 0 if there is none.
[[nodiscard]] int place_in_heading(std::string_view heading);

/// Whether a row with this name sums up the others.
[[nodiscard]] bool names_a_total(std::string_view name);

enum class Mark : std::uint8_t { other, yes, no, maybe };

/// The usual ticks and crosses, and the user's own from `--yes` and `--no`.
class Marks {
 public:
  explicit Marks(const ReadOptions& options);

  /// In a grid, where "1" and "x" say yes and an empty cell says no.
  [[nodiscard]] Mark in_grid(std::string_view cell) const;
  /// For a whole cell where options are listed: yes is every slot, and no is none. Here "x", "1"
  /// and "N" are slots.
  [[nodiscard]] Mark in_list(std::string_view cell) const;

 private:
  std::map<std::string, Mark, std::less<>> grid_;
  std::map<std::string, Mark, std::less<>> list_;
};

}  // namespace alldiff::tables
