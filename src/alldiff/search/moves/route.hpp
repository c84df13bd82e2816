#pragma once

#include "alldiff/search/moves/seating.hpp"
#include "alldiff/search/moves/tour.hpp"

namespace alldiff::search::moves {

/// A tour, and the cells that spell it: the successors of a loop, or the terms of a home that lists
/// the stops in their order. Its arcs only propose moves, so they need not be the whole cost.
class Route {
 public:
  Route(const Layout& layout, const Loop& loop);
  /// Nothing unless the terms are priced in pairs with their neighbours, and hardly otherwise.
  [[nodiscard]] static std::optional<Route> by_position(const Layout& layout,
                                                        const Seating& seating);

  /// For a loop: writes a tour that has as many of the successors in `values` as comes easily.
  void arrange(std::span<Value> values, Random& random);
  /// Some of its cells have changed.
  void forget() { is_current_ = false; }

  enum class Edit : std::uint8_t { two_opt, or_opt, kick, toggle };
  /// An edit at a term's node. Its new neighbour is `wish`, if there is one.
  bool propose(Edit edit, Index term, std::optional<Value> wish, double allowance, Values values,
               Random& random, Move& move);

  [[nodiscard]] std::uint64_t ticks() const { return tour_.ticks(); }

 private:
  Route(Tour tour, const Seating& seating, bool has_depot)
      : tour_(std::move(tour)), seating_(&seating), has_depot_(has_depot) {}

  void read(Values values);
  [[nodiscard]] bool write(Values values, Move& move) const;
  void join_up(std::span<Value> values, Random& random) const;
  bool toggle(Index node, Index other, Random& random, Move& move) const;
  void link(Index from, Index to, Move& move) const;

  Tour tour_;
  const Loop* loop_ = nullptr;
  const Seating* seating_ = nullptr;
  bool has_depot_ =
      false;  // a last node, which stands for all before the first term and after the last
  bool is_current_ = false;
  std::vector<Index> order_;
};

}  // namespace alldiff::search::moves
