#pragma once

#include <optional>
#include <vector>

#include "alldiff/graph/cost_graph.hpp"
#include "alldiff/support/stop.hpp"

namespace alldiff {

/// The cost of giving each row a column of its own, where pairs of rows pay too.
///
/// Seen from row i at column a, the pair that it forms with row j at column b costs the sum of
/// `flow[i][j] * distance[a][b]` over the layers and of `costs[a][b]` over the tables of (i, j).
/// It costs the same seen from j, and is paid once. Matrices are stored row by row.
struct QuadraticCosts {
  /// A set of columns is one word.
  static constexpr std::size_t kMostColumns = 64;
  /// No sum of costs has a greater magnitude, which leaves room to count each pair at both ends.
  static constexpr Value kMostCost = kMaxCostSum / 8;

  struct Layer {
    std::vector<Value> flow, distance;
  };
  struct Table {
    std::uint32_t row, other;
    std::vector<Value> costs;
  };

  std::size_t rows = 0, columns = 0;
  std::vector<Value> linear;  ///< What each row pays alone, by column.
  std::vector<Layer> layers{};
  std::vector<Table> tables{};
};

/// Adds what pairs pay, with tables that are multiples of one matrix as a layer. Each of `parts` is
/// paid once; it has kForbidden on its diagonal and wherever else its cost is of no account.
/// Their largest magnitudes add up to at most kMostCost. Nothing if the result would exceed that.
[[nodiscard]] std::optional<QuadraticCosts> with_pairs(
    QuadraticCosts costs, const std::vector<QuadraticCosts::Table>& parts, const Stop* stop);

}  // namespace alldiff
