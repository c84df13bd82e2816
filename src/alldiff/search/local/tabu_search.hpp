#pragma once

#include <cstdint>
#include <vector>

#include "alldiff/search/local/method.hpp"
#include "alldiff/support/random.hpp"
#include "alldiff/support/stop.hpp"

namespace alldiff::search {

/// Tabu search for values that satisfy some alldifferents, by swaps.
///
/// Disjoint constraints, the tightest first, are made homes: they start satisfied and stay so,
/// because a variable that takes a value gives its own to the holder. The cost is the clashes in
/// the other constraints, and the values that swaps have pushed outside their domains.
class TabuSearch final : public LocalSearchMethod {
 public:
  /// Whether the tables, which have an entry for every value of a hull or a sparse domain, are
  /// small enough.
  [[nodiscard]] static bool fits(const engine::Store& store, const AllDifferents& constraints,
                                 const Tuning& tuning);

  TabuSearch(const engine::Store& store, const AllDifferents& constraints, std::uint64_t seed,
             const Stop& stop, const Tuning& tuning = kUsualTuning);

  [[nodiscard]] std::size_t clashes() const override { return troubled_.size(); }
  /// Makes one move.
  std::uint64_t step() override;
  [[nodiscard]] std::vector<engine::Atom> assignment() const override;

 private:
  using Index = std::uint32_t;
  static constexpr Index kNobody = ~Index{0};

  /// A variable's place in a constraint: its value number k is the slot `first + step * k`.
  struct Use {
    std::int32_t first, step;
    [[nodiscard]] Index slot(std::int32_t k) const { return first + step * k; }
    [[nodiscard]] std::int32_t number(Index slot) const {
      return (static_cast<std::int32_t>(slot) - first) * step;
    }
  };

  /// A value of a constraint.
  struct Slot {
    Index load = 0;
    Index holders = 0;  // their indices, XORed: the one holder, when there is one
  };

  struct Cell {
    engine::VarIndex var;
    Value origin;                       // the value numbered 0
    std::vector<std::int32_t> choices;  // the numbers of its values, unless they are many
    std::int32_t span;                  // it may be pushed to any number below this
    std::optional<Use> home;
    std::vector<Use> uses;  // elsewhere
    std::int32_t held = 0;
    Index troubles = 0;
    Index place = 0;  // in troubled_
  };

  struct Move {
    Index cell = kNobody, partner = kNobody;
    std::int32_t value = 0, partner_value = 0;
  };

  void add_cells(const AllDifferents& constraints, std::vector<Index>& cell_of);
  [[nodiscard]] bool match_home(std::span<const Index> members, std::span<const Use> uses,
                                Index first_slot);
  /// Offers `visit` the cell's values, or `most` random ones if it has more, until it returns true.
  template <class Visit>
  void sample_values(const Cell& cell, std::size_t most, Visit visit);
  [[nodiscard]] std::int32_t penalty(const Cell& cell, std::int32_t k) const {
    return store_.contains(engine::View::of(cell.var), cell.origin + k) ? 0 : 1;
  }
  [[nodiscard]] std::uint64_t& tabu_until(Index cell, std::int32_t k);
  [[nodiscard]] bool plan(Move& move) const;
  [[nodiscard]] std::int32_t cost_of(const Move& move);
  void make(const Move& move);
  void enter(Index cell, std::int32_t k);
  void leave(Index cell);
  void change_troubles(Index cell, int change);

  const engine::Store& store_;
  const Tuning& tuning_;
  Random random_;
  std::vector<Cell> cells_;
  std::vector<Slot> slots_;
  std::vector<std::uint64_t> tabu_;  // hashed: a collision only bars one more move for a while
  std::vector<Index> troubled_;      // cells that clash or are outside their domain
  std::uint64_t moves_ = 0;
};

}  // namespace alldiff::search
