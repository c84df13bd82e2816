#pragma once

#include <cstdint>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "alldiff/tables/inference/content/interner.hpp"
#include "alldiff/tables/inference/content/people.hpp"
#include "alldiff/tables/inference/layout/layout.hpp"

namespace alldiff::tables {

/// The ways in which a table writes slots, mostly distinct. Each is understood once, later.
struct Spellings {
  std::uint32_t add(std::string_view text, Cell cell);

  Interner texts;
  std::vector<Cell> first_cells;
  std::vector<std::uint32_t> uses;
};

/// One person can take the slots from one spelling to another.
struct Offer {
  /// In place of a spelling: every slot of the table.
  static constexpr std::uint32_t kAnySlot = ~std::uint32_t{0};

  std::uint32_t person = 0;
  std::uint32_t first = 0;
  std::uint32_t last = 0;
  /// Its place among the person's choices, from 1. In a grid of marks, its `Mark`.
  std::uint32_t rank = 0;
  /// The cell with its cost, if the table has costs.
  Cell cell;
};

/// What the rows of a table say, with slots and costs still as text.
struct Offers {
  /// An item in a column of exclusions beside the wishes. It makes no slot of its own.
  struct Exception {
    std::uint32_t person;
    std::string_view item;
    Cell cell;
  };

  People people;
  std::vector<Offer> offers;
  /// These win over the offers.
  std::vector<Offer> ruled_out;
  std::vector<Exception> exceptions;
  Spellings spellings;
  /// A spelling, and the cell that says how many its slot holds.
  std::vector<std::pair<std::uint32_t, Cell>> capacities;
  /// For each round, its spellings. Where a label is in two rounds, each has its round after it.
  std::vector<std::set<std::uint32_t>> of_round;
  bool names_rounds = false;
  /// What a spelling is called without its round, if nobody should have that twice.
  std::map<std::uint32_t, std::string> labels_in_rounds;
  /// `Shape::rows` where a list turns out to have one item in each row of a repeated name.
  Shape shape = Shape::lists;
  bool any_cell_lists_several = false;
  bool split_at_spaces = false;
};

/// "Clay (Morning)".
[[nodiscard]] std::string in_round(std::string_view slot, const std::string& round);

[[nodiscard]] Offers collect_offers(const Sheet& sheet, const Layout& layout,
                                    const ReadOptions& options, Account& account);

}  // namespace alldiff::tables
