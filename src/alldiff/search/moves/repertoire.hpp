#pragma once

#include <deque>

#include "alldiff/search/moves/evaluator.hpp"
#include "alldiff/search/moves/route.hpp"

namespace alldiff::search::moves {

/// What a move does to the cell in focus. In a home, whoever is in the way gives way.
enum class Kind : std::uint8_t {
  any_value,
  near_value,
  wished_value,  ///< Or with no wish, a vacant one.
  cheap_value,
  sibling_swap,  ///< With a decision that shares a constraint.
  transfer,      ///< It and such a decision change by the same amount, either way.
  chain,         ///< Any value, and the holder moves on to a third.
  shift_terms,
  reverse_terms,
  swap_blocks,
  shift_values,
  reverse_values,
  swap_values,
  two_opt,
  or_opt,
  kick,
  toggle,
};

/// How a decision is held, which says what moves it has.
enum class Family : std::uint8_t { loose, seated, listed_stop, successor };
inline constexpr std::size_t kFamilies = 4;

/// The moves of a layout, which keep its homes and loops true.
class Repertoire {
 public:
  Repertoire(const Layout& layout, const Evaluator& evaluator);

  /// The cells that no node computes and that something depends on.
  [[nodiscard]] std::span<const CellId> decisions() const { return decisions_; }
  [[nodiscard]] bool is_decision(CellId cell) const { return places_[cell].is_decision; }
  [[nodiscard]] Family family(CellId cell) const { return places_[cell].family; }
  [[nodiscard]] std::vector<Kind> kinds(Family family) const;

  /// Changes the values, which are within their ranges, until the homes and loops hold.
  [[nodiscard]] bool arrange(std::span<Value> values, Random& random, const Stop& stop);

  /// Sets `move` and says whether there is one. Routes pass over what costs more than `allowance`.
  [[nodiscard]] bool propose(Kind kind, Focus focus, double allowance, Random& random, Move& move);
  /// The move has been kept.
  void note(const Move& move);

  [[nodiscard]] std::uint64_t ticks() const { return ticks_; }

 private:
  struct Place {
    Seating* seating = nullptr;
    Route* route = nullptr;
    Index term = 0;
    Family family = Family::loose;
    bool is_decision = false;
  };

  [[nodiscard]] Value choose_value(Kind kind, Focus focus, Random& random) const;
  bool propose_loose(Kind kind, Focus focus, Random& random, Move& move) const;
  bool propose_seated(Kind kind, Focus focus, Random& random, Move& move);

  const Layout& layout_;
  const Evaluator& evaluator_;
  std::deque<Seating> seatings_;
  std::deque<Route> routes_;   // those of the loops first
  std::vector<Place> places_;  // by cell
  std::vector<CellId> decisions_;
  Groups<Value> cheap_values_;  // by cell
  bool has_rows_ = false;
  std::uint64_t ticks_ = 0;
};

}  // namespace alldiff::search::moves
