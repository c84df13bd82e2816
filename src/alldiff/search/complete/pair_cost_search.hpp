#pragma once

#include "alldiff/graph/weighted/gilmore_lawler.hpp"
#include "alldiff/presolve/pair_costs.hpp"
#include "alldiff/search/brancher.hpp"
#include "alldiff/search/complete/headway.hpp"
#include "alldiff/search/worker.hpp"

namespace alldiff::search {

/// Branch and bound over the terms of pairwise costs, by the Gilmore-Lawler bound.
///
/// A bound costs far less than propagating the lookups that spell those costs, so the tree is kept
/// apart from the engine, as a word for each term. The engine is brought down the path where it
/// has been paying its way by side constraints and side costs, and at every leaf, where plain
/// search gives the other variables their values.
class PairCostSearch final : public Worker {
 public:
  static constexpr bool kComplete = true;
  [[nodiscard]] static Entry entry(const Lane& lane);
  [[nodiscard]] static double opening_bid(const Lane& lane, const Record& record);

  explicit PairCostSearch(const Lane& lane);

  [[nodiscard]] double bid(const Record& record) const override;
  State run(std::uint64_t deadline) override;

 private:
  /// That a row takes a column.
  struct Branch {
    std::uint32_t row, column;
    Value twice_bound;
    double mass;  // its share of the tree, by an estimate
  };

  struct Node {
    std::vector<Word> domains;
    Wide side_cost = 0;            // the least that the rest of the objective adds
    std::vector<Branch> branches;  // that are left, the best last
    Branch taken{};
    std::uint64_t start = 0;  // in blind ticks
  };

  /// A running mean, which is 0 until there is a sample.
  struct Mean {
    double sum = 0, count = 0;
    void add(double sample) {
      sum += sample;
      ++count;
    }
    [[nodiscard]] double value() const { return sum / std::max(count, 1.0); }
  };

  void open_root();
  [[nodiscard]] bool has_outgrown_root() const;
  void take_branch();
  void visit(double mass);
  [[nodiscard]] Value budget(const Node& node) const;
  [[nodiscard]] bool narrow(Node& node);
  void list_branches(Node& node, double mass);
  void cut_back_to(std::size_t depth);

  /// Its work, less that of asking the engine above the leaves.
  [[nodiscard]] std::uint64_t blind_ticks() const { return ticks() - optional_ticks_; }
  [[nodiscard]] bool is_worth_asking() const;
  [[nodiscard]] bool ask_engine(Node& node);
  [[nodiscard]] bool bring_engine_down();
  void read_engine(Node& node);

  void enter_leaf(const Node& node);
  [[nodiscard]] bool step_within_leaf();
  [[nodiscard]] bool propagate_within_limit();

  const model::PairCosts& pairs_;
  std::vector<engine::View> terms_;
  std::vector<engine::Product> side_costs_;
  GilmoreLawler bound_;
  Brancher brancher_;

  /// The first `depth_` are the path. The engine's level k has the branches taken at the first k.
  std::vector<Node> nodes_;
  std::size_t depth_ = 0;
  bool started_ = false;
  Value root_bound_ = 0, root_budget_ = 0;
  Headway headway_;
  std::vector<double> weights_;  // by open row and free column

  std::vector<Mean> subtree_ticks_;  // by depth
  Mean asking_ticks_;
  std::uint64_t optional_ticks_ = 0;
  double credit_ = 0;  // the ticks that may still be spent on the engine

  bool in_leaf_ = false, leaf_alive_ = false;
  std::vector<engine::Atom> alternatives_;  // within a leaf
};

}  // namespace alldiff::search
