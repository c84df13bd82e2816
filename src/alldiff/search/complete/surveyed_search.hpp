#pragma once

#include "alldiff/search/complete/orders.hpp"
#include "alldiff/search/complete/tree_search.hpp"

namespace alldiff::search {

/// Plain search that measures which order of branching suits the problem.
///
/// A *survey* estimates the tree of each order from random descents (Knuth 1975), and is repeated
/// as the work grows. Once the smallest tree is within reach, the worker walks it to its end. Until
/// then it looks for a first solution by short random *dives*: in the order of that tree, unless
/// those in another have come far nearer to a solution.
class SurveyedSearch final : public TreeSearch {
 public:
  static constexpr bool kComplete = false;
  [[nodiscard]] static Entry entry(const Lane& lane);
  [[nodiscard]] static double opening_bid(const Lane& lane, const Record& record);

  explicit SurveyedSearch(const Lane& lane) : TreeSearch(lane, *lane.surveyed_pieces) {}

  [[nodiscard]] double bid(const Record& record) const override;
  State run(std::uint64_t deadline) override;
  void report(Record& record) const override;

 private:
  struct Mean {
    double sum = 0, count = 0;

    void add(double sample) { *this = {sum + sample, count + 1}; }
    [[nodiscard]] double value() const { return count > 0 ? sum / count : HUGE_VAL; }
  };

  /// What is known of one order.
  struct Trial {
    /// The logarithm of the ticks that its tree takes, whose mean one lucky descent hardly sways.
    Mean log_tree;
    Mean log_tree_now;  ///< The same, of only the descents under this limit:
    Value cost_limit = engine::kLimit;
    Mean left_open;  ///< The fewest open decisions of each dive.

    [[nodiscard]] double tree() const { return std::exp(log_tree_now.value()); }
  };

  [[nodiscard]] std::optional<engine::Atom> next_decision() override;

  void survey(std::size_t order);
  [[nodiscard]] std::optional<double> probe(std::size_t order, std::uint64_t deadline);
  void dive(std::uint64_t deadline);
  [[nodiscard]] std::size_t order_to_dive_in();
  [[nodiscard]] std::optional<std::size_t> far_nearer_than(std::size_t order) const;
  [[nodiscard]] bool open_root();
  [[nodiscard]] double ticks_left() const;

  std::optional<Orders> orders_;
  std::vector<Trial> trials_;  // by order
  Random random_{lane_.seed()};

  std::size_t surveyed_ = 0;  // orders, over all surveys
  std::uint64_t next_survey_ = 0;
  std::size_t smallest_ = 0;  // the order with the smallest tree
  bool walking_ = false;
  std::uint64_t dives_ = 0;

  struct Dive {
    std::size_t order;
    std::uint64_t end;  // in failures
    std::size_t left_open;
    std::vector<engine::Atom> alternatives{};
  };
  std::optional<Dive> dive_;  // that the last turn interrupted
};

}  // namespace alldiff::search
