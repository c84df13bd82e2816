#pragma once

#include <array>

#include "alldiff/search/moves/cell.hpp"

namespace alldiff::search::moves {

/// A cycle through some of the nodes of a complete graph, on which edits can be tried. The node at
/// position 0 stays there. *Edge* k leads from position k to the next.
class Tour {
 public:
  /// `costs[a * nodes + b]` is that of the arc from a to b.
  Tour(Index nodes, std::vector<float> costs);

  [[nodiscard]] Index node_count() const { return nodes_; }
  [[nodiscard]] float cost(Index a, Index b) const { return costs_[std::size_t{a} * nodes_ + b]; }
  /// The nodes to which a node's arcs are cheapest, in that order.
  [[nodiscard]] std::span<const Index> near(Index node) const {
    return std::span(near_).subspan(node * near_count_, near_count_);
  }

  void assign(std::span<const Index> order);
  [[nodiscard]] std::span<const Index> order() const { return order_; }
  [[nodiscard]] bool visits(Index node) const { return places_[node] != kNone; }
  [[nodiscard]] Index after(Index node) const { return order_[next(places_[node])]; }
  [[nodiscard]] Index before(Index node) const { return order_[previous(places_[node])]; }

  // Edits that make two visited nodes neighbours, unless that costs more than `allowance`.

  /// By reversing what lies between them.
  bool two_opt(Index a, Index b, double allowance, Random& random);
  /// By moving a stretch of up to `longest` nodes that starts or ends at b (Or 1976).
  bool or_opt(Index a, Index b, Index longest, double allowance, Random& random);
  /// A double bridge near the node, and then 3-opt from its ends until nothing gains: a step of
  /// iterated local search (Martin, Otto and Felten 1991).
  bool kick(Index node, double allowance, Random& random);

  /// The positions that edits have changed since `assign` or `revert`.
  [[nodiscard]] Interval edited() const { return edited_; }
  void revert();

  [[nodiscard]] std::uint64_t ticks() const { return ticks_; }

 private:
  /// The two stretches between three ascending edges are reversed or not, and exchanged or not.
  /// If the last two edges are one, there is one stretch.
  struct Exchange {
    std::array<Index, 3> edges;
    bool reverse_first = false, reverse_second = false, swap = false;
    double cost = 0;
  };

  [[nodiscard]] Index next(Index place) const { return place + 1 == order_.size() ? 0 : place + 1; }
  [[nodiscard]] Index previous(Index place) const {
    return (place == 0 ? static_cast<Index>(order_.size()) : place) - 1;
  }
  [[nodiscard]] double edge_cost(Index edge) const {
    return cost(order_[edge], order_[next(edge)]);
  }
  [[nodiscard]] double cost_of_reversing(Index first, Index last);
  [[nodiscard]] std::optional<Exchange> reversal(Index e, Index f);
  [[nodiscard]] std::optional<Exchange> best_exchange(std::array<Index, 3> edges, bool may_reverse);
  [[nodiscard]] std::optional<Exchange> find_gain(Index node, bool forward);
  void make(const Exchange& exchange);
  void wake(Index edge);

  Index nodes_;
  std::vector<float> costs_;
  bool is_symmetric_ = true;
  std::size_t near_count_;
  std::vector<Index> near_;
  std::vector<Index> order_, kept_, places_;
  Interval edited_;
  std::vector<Index> awake_;  // nodes at which a gain is still to be looked for
  std::vector<bool> is_awake_;
  std::uint64_t ticks_ = 0;
};

}  // namespace alldiff::search::moves
