#pragma once

#include <algorithm>

#include "alldiff/graph/cost_graph.hpp"
#include "alldiff/support/stop.hpp"

namespace alldiff {

/// The method of `dense_assignment`, for callers that solve many matrices or want the duals. It is
/// all inline, so that `compiled_for` vectorises it.
class DenseSolver {
 public:
  /// False if the rows cannot all have a column. The costs must respect kMaxCostSum.
  [[nodiscard]] bool solve(const CostMatrix& matrix, bool maximise, const Stop* stop) {
    costs_ = matrix.costs.data();
    columns_ = matrix.value_count;
    flip_ = maximise ? -1 : 0;
    column_of_.assign(matrix.variable_count, kUnmatched);
    row_of_.assign(columns_, kUnmatched);
    price_.assign(columns_, 0);
    rank_.assign(columns_, kFreeRank);
    distance_.resize(columns_);
    via_.resize(columns_);
    if (column_of_.size() == columns_) reduce_columns();
    for (std::uint32_t row = 0; row < column_of_.size(); ++row) {
      if (stop != nullptr) stop->check();
      if (!augment(row)) return false;
    }
    return true;
  }

  [[nodiscard]] const std::vector<std::uint32_t>& column_of() const { return column_of_; }
  /// When minimising, each row has a column at which its cost less the price is least.
  [[nodiscard]] Value price(std::size_t column) const { return price_[column]; }

 private:
  /// Above any distance, and small enough to be doubled and added to.
  static constexpr Value kFar = Value{1} << 60;

  /// A vectorised loop finds the least key in a block of this many columns, and a plain one its
  /// place.
  static constexpr std::size_t kColumnsPerBlock = 128;

  /// Added to twice a column's distance, so that a free column wins a tie and a scanned one never
  /// wins.
  static constexpr Value kFreeRank = 0;
  static constexpr Value kTakenRank = 1;
  static constexpr Value kScannedRank = 4 * kFar;

  /// Prices each column at its least cost, which shortens the searches. A column that may stay free
  /// needs the price zero, so this is for square matrices only.
  void reduce_columns() {
    std::fill(price_.begin(), price_.end(), kMaxCostSum);
    for (std::size_t row = 0; row < column_of_.size(); ++row) {
      const Value* const costs = costs_ + row * columns_;
      Value* __restrict const price = price_.data();
      for (std::size_t j = 0, count = columns_, flip = flip_; j < count; ++j) {
        price[j] = std::min(price[j], oriented(costs[j], flip));
      }
    }
  }

  /// To maximise takes -cost - 1, a bitwise flip: the same shift in every cost changes nothing.
  static Value oriented(Value cost, Value flip) {
    return cost == kForbidden ? 2 * kFar : cost ^ flip;
  }

  /// Offers every column the row's edge, and returns the nearest column not yet scanned, if any.
  std::uint32_t scan(std::uint32_t row, Value base) {
    Value best = 2 * kFar;
    std::size_t best_block = 0;
    for (std::size_t first = 0; first < columns_; first += kColumnsPerBlock) {
      const Value least = scan_block(std::min(kColumnsPerBlock, columns_ - first), row, base, flip_,
                                     costs_ + row * columns_ + first, &price_[first], &rank_[first],
                                     &distance_[first], &via_[first]);
      best_block = least < best ? first : best_block;
      best = std::min(best, least);
    }
    if (best == 2 * kFar) return kUnmatched;
    while (2 * distance_[best_block] + rank_[best_block] != best) ++best_block;
    return best_block;
  }

  static Value scan_block(std::size_t count, Value row, Value base, Value flip, const Value* costs,
                          const Value* price, const Value* rank, Value* __restrict distance,
                          Value* __restrict via) {
    Value least = kMaxValue;
    for (std::size_t j = 0; j < count; ++j) {
      const Value offered = oriented(costs[j], flip) + base - price[j];
      const Value known = distance[j];
      via[j] ^= (via[j] ^ row) & -Value{offered < known};
      distance[j] = std::min(offered, known);
      least = std::min(least, 2 * distance[j] + rank[j]);
    }
    return least;
  }

  bool augment(std::uint32_t start) {
    std::fill(distance_.begin(), distance_.end(), kFar);
    scanned_.clear();
    std::uint32_t column = kUnmatched;
    Value base = 0;
    for (std::uint32_t row = start;;) {
      column = scan(row, base);
      if (column == kUnmatched) return false;
      row = row_of_[column];
      if (row == kUnmatched) break;
      scanned_.push_back(column);
      rank_[column] = kScannedRank;
      base =
          distance_[column] - (oriented(costs_[row * columns_ + column], flip_) - price_[column]);
    }
    for (std::uint32_t scanned : scanned_) {
      price_[scanned] -= distance_[column] - distance_[scanned];
      rank_[scanned] = kTakenRank;
    }
    rank_[column] = kTakenRank;
    while (column != kUnmatched) {
      row_of_[column] = via_[column];
      std::swap(column, column_of_[row_of_[column]]);
    }
    return true;
  }

  const Value* costs_ = nullptr;
  std::size_t columns_ = 0;
  Value flip_ = 0;
  std::vector<std::uint32_t> column_of_;
  std::vector<std::uint32_t> row_of_;
  std::vector<Value> price_;
  std::vector<Value> distance_;
  std::vector<Value> rank_;
  std::vector<Value> via_;  // the row that reached each column, as wide as the other lanes
  std::vector<std::uint32_t> scanned_;
};

}  // namespace alldiff
