#pragma once

#include "alldiff/search/moves/holders.hpp"
#include "alldiff/search/moves/layout.hpp"
#include "alldiff/support/stop.hpp"

namespace alldiff::search::moves {

/// The state of a home. Each term sits in a *seat*: the number of its value.
///
/// The functions that take a move append to it, and say whether they found one. It is then within
/// the limits and the domains, and `note` must be told of each change if it is kept.
class Seating {
 public:
  /// Positions `first..last` of a list are reversed, or else turned left by `turn` places.
  struct Rearrangement {
    Index first, last;
    Index turn = 0;

    /// The position whose item comes to `k`.
    [[nodiscard]] Index source(Index k) const {
      if (turn == 0) return first + last - k;
      return k + turn > last ? k + turn - (last - first + 1) : k + turn;
    }
  };

  Seating(const Graph& graph, Home home);

  [[nodiscard]] const Operands& terms() const { return tally_.terms; }
  [[nodiscard]] Index seat_count() const { return static_cast<Index>(loads_.size()); }
  [[nodiscard]] Index seat_of(Index term) const { return seats_[term]; }
  [[nodiscard]] Value value_of(Index seat) const { return tally_.first + seat; }
  /// kNone if the term's cell cannot have that value.
  [[nodiscard]] Index seat_for(Index term, Value cell_value) const;
  /// Whether no seat takes two.
  [[nodiscard]] bool is_distinct() const;

  /// Seats all terms by augmenting paths, as near to `values` as comes easily, and writes them
  /// there. False if there is no way, or finding one takes too long.
  [[nodiscard]] bool arrange(std::span<Value> values, Random& random, const Stop& stop);
  void note(Index term, Value cell_value);

  /// The term takes the seat. If that is full, a holder takes the seat that was left; or, if it
  /// cannot or `by_chain`, another one, along an alternating path.
  bool take(Index term, Index seat, bool by_chain, Random& random, Move& move);
  /// A seat with room, if one is soon found; or else kNone.
  [[nodiscard]] Index vacancy(Random& random);
  /// The terms exchange seats.
  bool rearrange_terms(Rearrangement how, Move& move) const;
  bool swap_blocks(Index first, Index second, Index length, Move& move) const;
  /// The seats exchange holders.
  bool rearrange_seats(Rearrangement how, Move& move) const;
  bool swap_seats(Index a, Index b, Move& move) const;
  /// One term's part of a move, if its domain allows; the limits are for the caller to keep.
  bool put(Index term, Index seat, Move& move) const;

  [[nodiscard]] std::uint64_t ticks() const { return ticks_; }

 private:
  /// How an augmenting path is looked for.
  struct Reach {
    Index vacated = kNone;     // a seat that will have room
    bool anywhere = true;      // whether it may end at any other that has
    bool to_least = false;     // room counts only up to the lower limit
    std::size_t breadth = 0;   // values tried for each term; 0 for all
    std::size_t shortest = 0;  // terms passed over before it may end at `vacated`
  };

  [[nodiscard]] bool allows(Index term, Index seat) const;
  [[nodiscard]] bool has_room(Index seat, bool to_least = false) const {
    return loads_[seat] < (to_least ? tally_.limits[seat].least : tally_.limits[seat].most);
  }
  void sit(Index term, Index seat);
  bool fill(std::span<const Index> order, bool to_least, Random& random, const Stop& stop);
  [[nodiscard]] bool find_path(Index start, Reach reach, Random& random);
  bool move_holders(Index from, Index to, Move& move) const;

  const Graph& graph_;
  Tally tally_;
  Operands partners_;
  std::vector<Value> labels_;
  std::vector<Index> seats_;  // by term
  std::vector<std::int32_t> loads_;
  Holders holders_;
  std::vector<Index> vacant_;  // has every seat with room, and some without
  std::vector<bool> is_listed_;
  std::uint64_t ticks_ = 0;

  // The search for a path.
  std::vector<Index> queue_, parents_, visits_;
  Index visit_ = 0;
  std::vector<std::pair<Index, Index>> path_;  // terms and their new seats
};

}  // namespace alldiff::search::moves
