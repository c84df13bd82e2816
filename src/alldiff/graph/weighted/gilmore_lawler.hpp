#pragma once

#include "alldiff/graph/weighted/dense_solver.hpp"
#include "alldiff/graph/weighted/quadratic_costs.hpp"
#include "alldiff/support/bits.hpp"
#include "alldiff/support/simd.hpp"

namespace alldiff {

/// A lower bound on a quadratic assignment (Gilmore 1962, Lawler 1963), exact in integers.
///
/// A row with one column left is *placed*. Each open row pays, at each free column, for its pairs
/// with the placed rows and half of the least that its other pairs could cost; the bound is the
/// cheapest assignment at those prices. In a layer that least is a scalar product of sorted flows
/// and distances, and in a table the least entry that the other row can reach. O(n^3).
///
/// Taking columns away from rows never lowers the bound, nor does placing a row give less than
/// its `excess` promised.
class GilmoreLawler {
 public:
  /// Refers to `costs`.
  GilmoreLawler(const QuadraticCosts& costs, Simd simd);

  /// Given the columns that each row may take: false if it shows that no assignment costs at most
  /// `budget`, whose magnitude is at most kMostCost.
  [[nodiscard]] bool solve(std::span<const Word> domains, Value budget);
  /// What the last `solve` cost, in units of a few nanoseconds.
  [[nodiscard]] std::uint64_t work() const { return work_; }

  // The rest need a successful `solve`. They number the open rows and free columns by their places
  // in these two lists.

  [[nodiscard]] const std::vector<std::uint32_t>& open_rows() const { return open_; }
  [[nodiscard]] const std::vector<std::uint32_t>& free_columns() const { return free_; }
  [[nodiscard]] Value bound() const { return (twice_bound_ + 1) >> 1; }
  /// Twice what the budget leaves.
  [[nodiscard]] Value slack() const { return slack_; }
  /// The reduced cost: how much of the slack a row uses up by taking a column.
  [[nodiscard]] Value excess(std::size_t r, std::size_t c) const {
    return cells_[r * stride_ + c] - row_prices_[r] - assignment_.price(c);
  }
  /// Twice the least cost of an assignment in which the row has the column.
  [[nodiscard]] Value twice_bound_with(std::size_t r, std::size_t c) const {
    return twice_bound_ + excess(r, c);
  }
  /// The free columns at which an open row stays within the budget.
  [[nodiscard]] Word affordable(std::size_t r) const;
  /// Whether the bound rests on an open row's not having a free column.
  [[nodiscard]] bool needs_absent(std::size_t r, std::size_t c) const {
    return !costs_.tables.empty() || excess(r, c) < 0;
  }

 private:
  struct Link {
    Value weight;
    std::uint32_t to;
  };
  using Links = std::vector<Link>;

  struct SortedLayer {
    /// By row: its positive flows and then its negative ones, each by falling magnitude.
    std::vector<Links> flows;
    std::vector<Links> distances;  // by column: to the others, nearest first
  };

  [[nodiscard]] bool find_placed(std::span<const Word> domains);
  void add_linear();
  void add_layer(const QuadraticCosts::Layer& layer, const SortedLayer& sorted);
  void add_table(const QuadraticCosts::Table& table, const std::uint8_t* order,
                 std::span<const Word> domains);
  [[nodiscard]] bool assign(std::span<const Word> domains, Value budget);

  const QuadraticCosts& costs_;
  Simd simd_;
  std::vector<SortedLayer> layers_;
  std::vector<std::uint8_t> orders_;  // by table and column: the other row's, cheapest first

  std::vector<std::uint32_t> open_, placed_, free_;
  std::vector<std::uint32_t> place_;  // by row: its column, or its place in open_
  Word open_set_ = 0, free_set_ = 0;
  std::size_t stride_ = 0;     // the number of free columns, rounded up to whole vectors
  std::vector<Value> cells_;   // by open row and free column; like all below, doubled
  std::vector<Value> lines_;   // distances from the free columns; see add_layer
  std::vector<Value> matrix_;  // the cells that the domains allow
  std::vector<Value> row_prices_;
  DenseSolver assignment_;
  Value twice_bound_ = 0, slack_ = 0;
  std::uint64_t work_ = 0;
};

}  // namespace alldiff
