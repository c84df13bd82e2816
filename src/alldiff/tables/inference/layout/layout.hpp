#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "alldiff/tables/inference/layout/region.hpp"

namespace alldiff::tables {

/// A column that looks like a rule.
struct RuleColumn {
  std::uint32_t column = 0;
  /// What it says, or if it is not applied, what it may say.
  std::vector<RuleKind> kinds;
  bool applied = false;
  bool stated = false;  ///< By `--rule`.
};

/// Columns of choices for the morning and others for the afternoon.
struct Rounds {
  std::vector<std::string> names;
  // By place among the slot columns.
  std::vector<std::uint32_t> of_column;
  std::vector<std::uint32_t> rank_of_column;
};

/// Which cells of a sheet say what.
struct Layout : Region {
  [[nodiscard]] bool is_grid() const { return shape == Shape::marks || shape == Shape::costs; }

  Shape shape = Shape::lists;
  std::vector<std::uint32_t> name_columns = {};  ///< Empty if the rows are to be numbered.
  std::vector<std::uint32_t> slot_columns =
      {};  ///< For windows: earliest, then latest. In a gift exchange, perhaps none.
  /// For a grid or days: what each of `slot_columns` is called, such as "Clay" or "Saturday".
  std::vector<std::string> slot_headings = {};
  /// Whether the slot columns say what people cannot take.
  bool exclusions = false;
  std::vector<std::uint32_t> except_columns = {};
  // Only for `Shape::rows`.
  std::optional<std::uint32_t> cost_column = {};
  std::optional<std::uint32_t> capacity_column = {};
  std::optional<std::uint32_t> mark_column = {};
  std::optional<std::uint32_t> veto_column = {};  ///< Such as "Conflict".

  Rounds rounds = {};
  bool may_have_rounds = false;

  std::vector<std::uint32_t> unused_columns = {};
  std::vector<RuleColumn> rule_columns = {};
  /// A column of texts that all differ, which could name the rows if the names repeat.
  std::string other_names = {};
  bool is_form = false;
  bool zero_forbids = false;
  bool has_rank_words = false;  ///< Such as "2nd choice", in a grid.
};

/// Gives each column its role in the account. Throws a `Question` where the sheet could be read in
/// two ways.
[[nodiscard]] Layout find_layout(const Sheet& sheet, const Region& region,
                                 const ReadOptions& options, Account& account);

/// Throws at the first cell that has no value, unless it is in a title, in a column that is aside
/// by its heading, or among the words of `--no`.
void refuse_faults(const Sheet& sheet, const ReadOptions& options, const Account& account);

}  // namespace alldiff::tables
