#pragma once

#include <cstdint>
#include <vector>

#include "alldiff/engine/store.hpp"
#include "alldiff/support/random.hpp"

namespace alldiff::search {

/// Tabu search for values that satisfy some alldifferents, by swaps .
///
/// Disjoint constraints, the tightest first, are made homes: they start satisfied and stay so,
/// because a variable that takes a value gives its own to the holder. The cost is the clashes in
/// the other constraints, and the values that swaps have pushed outside their domains.
class SwapSearch {
 public:
  using Constraints = std::vector<std::vector<engine::View>>;

  /// Whether the tables, which have an entry for every value within a hull, are small enough.
  [[nodiscard]] static bool fits(const engine::Store& store, const Constraints& constraints);

  /// The store's domains must be domain consistent.
  SwapSearch(const engine::Store& store, const Constraints& constraints, std::uint64_t seed);

  [[nodiscard]] bool solved() const { return troubled_.empty(); }
  /// Makes one move, and returns how many it weighed.
  std::size_t step();
  /// `x = v` for each variable that is in a constraint and was open.
  [[nodiscard]] std::vector<engine::Atom> assignment() const;

 private:
  using Index = std::uint32_t;
  static constexpr Index kNobody = ~Index{0};

  /// A variable's place in a constraint: its value number k is the slot `first + step * k`.
  struct Use {
    std::int32_t first, step;
    [[nodiscard]] Index slot(std::int32_t k) const { return first + step * k; }
  };

  /// A value of a constraint.
  struct Slot {
    Index load = 0;
    Index holders = 0;  // their indices, XORed: the one holder, when there is one
  };

  struct Cell {
    engine::VarIndex var;
    Value origin;                       // the value numbered 0
    std::vector<std::int32_t> choices;  // the numbers of the values in its domain
    std::int32_t span;                  // it may be pushed to any number below this
    Index marks;                        // where its entries start in marks_
    std::optional<Use> home;
    std::vector<Use> uses;  // elsewhere
    std::int32_t held = 0;
    Index troubles = 0;
    Index place = 0;  // in troubled_
  };

  /// A value of a variable.
  struct Mark {
    std::uint32_t tabu_until = 0;
    std::int32_t penalty = 1;  // 0 inside the domain
  };

  struct Move {
    Index cell = kNobody, partner = kNobody;
    std::int32_t value = 0, partner_value = 0;
  };

  void add_cells(const engine::Store& store, const Constraints& constraints,
                 std::vector<Index>& cell_of);
  void match_home(const std::vector<Index>& members, Index first_slot, Index slots);
  [[nodiscard]] Mark& mark(Index cell, std::int32_t k) { return marks_[cells_[cell].marks + k]; }
  [[nodiscard]] bool plan(Move& move) const;
  [[nodiscard]] std::int32_t cost_of(const Move& move);
  void make(const Move& move);
  void enter(Index cell, std::int32_t k);
  void leave(Index cell);
  void change_troubles(Index cell, int change);

  Random random_;
  std::vector<Cell> cells_;
  std::vector<Slot> slots_;
  std::vector<Mark> marks_;
  std::vector<Index> troubled_;  // cells that clash or are outside their domain
  std::uint32_t moves_ = 0;
};

}  // namespace alldiff::search
