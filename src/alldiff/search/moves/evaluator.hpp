#pragma once

#include "alldiff/search/moves/graph.hpp"
#include "alldiff/search/moves/holders.hpp"
#include "alldiff/support/groups.hpp"

namespace alldiff::search::moves {

/// The values of a graph's cells, and what they violate. A move costs only what it reaches.
///
/// A *check* is a sum, a gauge, or one value of a tally. It has a degree, 0 if it is satisfied, and
/// a weight. The *penalty* is the sum of their products.
class Evaluator {
 public:
  using Check = Index;

  /// Throws Unfit if a sum could overflow, or a cell depends on itself.
  /// The cell `cap` is never blamed.
  explicit Evaluator(const Graph& graph, CellId cap = 0);

  /// Evaluates from scratch. Only the values of decisions are read.
  void reset(Values values);

  /// Makes the move, and returns what that adds to the penalty. `keep` or `undo` must follow.
  double attempt(const Move& move);
  void keep();
  void undo();
  /// During an attempt: all the cells that it has changed.
  [[nodiscard]] const Move& written() const { return written_; }

  [[nodiscard]] Values values() const { return values_; }
  /// As they were before the attempt.
  [[nodiscard]] Values kept() const { return kept_; }
  [[nodiscard]] bool is_computed(CellId cell) const { return writers_[cell] != kNone; }
  /// Whether anything depends on the cell.
  [[nodiscard]] bool is_read(CellId cell) const;

  [[nodiscard]] std::span<const Check> violated() const { return violated_; }
  [[nodiscard]] Value degree(Check check) const;
  [[nodiscard]] double penalty() const { return violated_.empty() ? 0 : penalty_; }
  [[nodiscard]] std::size_t check_count() const { return places_.size(); }

  /// Its weight at first, which makes a unit step of an input count about 1.
  [[nodiscard]] float unit(Check check) const {
    return check < nodes_.size() ? nodes_[check].unit : 1;
  }
  [[nodiscard]] float weight(Check check) const {
    return check < nodes_.size() ? nodes_[check].weight : slots_[check - nodes_.size()].weight;
  }
  void set_weight(Check check, float weight);

  /// A decision that a violated check depends on, found by descending the graph at random.
  [[nodiscard]] Focus blame(Check check, Random& random);
  /// A random input of a sum or tally that reads the cell; 0 if there is none.
  [[nodiscard]] CellId sibling(CellId cell, Random& random) const;

  [[nodiscard]] std::uint64_t ticks() const { return ticks_; }

 private:
  /// The state of a sum or a gauge. The sums come first.
  struct Node {
    Value total = 0, degree = 0;
    const Sum* sum = nullptr;
    Gauge* gauge = nullptr;
    float weight = 1, unit = 1;
    Index level = 0;     // above those that it reads; 0 if it writes no cell
    Index next = kNone;  // in its level's queue
    bool touched = false;
  };
  struct Touch {
    Index node;
    Value total, degree;  // as they were
  };

  /// One value of a tally.
  struct Slot {
    std::int32_t load, least, most;
    float weight;

    [[nodiscard]] Value degree() const { return std::max({0, load - most, least - load}); }
    [[nodiscard]] float enter() {
      const int change = (load >= most ? 1 : 0) - (load < least ? 1 : 0);
      ++load;
      return weight * static_cast<float>(change);
    }
    [[nodiscard]] float leave() {
      --load;
      return weight * static_cast<float>((load < least ? 1 : 0) - (load >= most ? 1 : 0));
    }
  };

  struct NodeUse {
    Index node;
    Value coefficient;  // 0 if the node only has to be read again
  };
  struct AtomUse {
    Value atom;
    NodeUse use;
  };
  struct TallyUse {
    Index term;  // its number among those of all tallies
    std::int32_t sign;
    Value offset;

    /// The slot of a value of its cell.
    [[nodiscard]] Index at(Value v) const { return static_cast<Index>(offset + sign * v); }
  };

  void index_uses();
  void assign_levels();
  [[nodiscard]] static std::optional<Operand> result_of(const Node& node);
  template <class Visit>
  void for_each_input(const Node& node, Visit visit) const;

  void write(CellId cell, Value value);
  void add(NodeUse use, Value times);
  void add_atoms(std::span<const AtomUse> uses, Value atom, Value times);
  void refresh(Node& node);
  [[nodiscard]] Gauge::Reading read(const Sum& sum, Value total) const;
  [[nodiscard]] Value fit(Operand result, Gauge::Reading& reading) const;
  void list(Check check, bool is_violated);

  [[nodiscard]] Focus blame_node(const Node& node, std::optional<Value> wish, Random& random) const;
  [[nodiscard]] Focus blame_addend(const Sum& sum, std::optional<Value> shift,
                                   Random& random) const;
  [[nodiscard]] std::size_t tally_of(Index slot) const;
  [[nodiscard]] Focus blame_slot(Index slot, Random& random);

  const Graph& graph_;
  CellId cap_;
  std::vector<Value> values_, kept_;
  std::vector<Index> writers_;  // by cell: its node
  std::vector<Node> nodes_;
  std::vector<Index> order_;  // of the nodes, each after those that it reads
  std::vector<Slot> slots_;
  std::vector<Index> first_slots_;  // by tally
  std::vector<CellId> term_cells_;  // by term of a tally
  Holders holders_;                 // those terms, by slot
  Groups<NodeUse> node_uses_;       // by cell, as are the next two
  Groups<AtomUse> atom_uses_;       // ascending
  Groups<TallyUse> tally_uses_;

  std::vector<Check> violated_;
  std::vector<Index> places_;  // by check: in violated_
  double penalty_ = 0;
  std::uint64_t ticks_ = 0;

  // The attempt.
  Move written_;
  std::vector<Touch> touched_;
  std::vector<Index> queues_;  // by level
  Index queued_ = 0, lowest_ = 0;
  double change_ = 0;
};

}  // namespace alldiff::search::moves
