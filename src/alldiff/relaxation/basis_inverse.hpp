#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace alldiff::relaxation {

inline constexpr std::uint32_t kNone = ~std::uint32_t{0};

struct Nonzero {
  std::uint32_t index;
  double value;
};

using Nonzeros = std::vector<Nonzero>;

/// The inverse of a square matrix as a product of elementary ones (Dantzig and Orchard-Hays 1954).
/// A column of the matrix is known by the row that it was pivoted on.
class BasisInverse {
 public:
  void clear() {
    steps_.clear();
    entries_.clear();
  }
  /// Appends the step that divides x[row] by `pivot`, and subtracts its multiples from `others`.
  void append(std::uint32_t row, double pivot, std::span<const Nonzero> others);
  /// Swaps the column of `row` for one that `solve` has turned into `solved`.
  void replace(std::uint32_t row, std::span<const Nonzero> solved);

  /// x becomes the inverse times x.
  void solve(std::vector<double>& x) const;
  /// y becomes y times the inverse.
  void solve_transposed(std::vector<double>& y) const;

  /// What either costs at most.
  [[nodiscard]] std::size_t size() const { return steps_.size() + entries_.size(); }

 private:
  struct Step {
    std::uint32_t row, end;  // its entries start where those of the last step end
    double reciprocal;
  };

  std::vector<Step> steps_;
  Nonzeros entries_;
};

/// Sparse LU decomposition by Markowitz's rule (1957). The bases of a flow with a few side rows are
/// nearly triangular, so almost every pivot is the only entry left in its row or column.
class Factoriser {
 public:
  using Column = std::span<const Nonzero>;

  /// Inverts as many of the columns as are independent, with unit columns for the other rows.
  /// Returns the row of each column, or kNone.
  const std::vector<std::uint32_t>& invert(std::size_t rows, std::span<const Column> columns,
                                           BasisInverse& inverse);
  /// Of the last call.
  [[nodiscard]] std::uint64_t work() const { return work_; }

 private:
  struct Pivot {
    std::uint32_t column;
    Nonzero entry;
  };

  void load(std::size_t rows, std::span<const Column> columns);
  [[nodiscard]] Pivot choose();
  [[nodiscard]] Pivot choose_in_kernel();
  [[nodiscard]] std::span<const std::uint32_t> find_short_columns();
  void eliminate(Pivot pivot, BasisInverse& inverse);
  void subtract(std::uint32_t column, double times, const Nonzeros& lower);
  [[nodiscard]] bool is_open(std::uint32_t column) const { return rows_[column] == kNone; }

  std::vector<Nonzeros> active_, upper_;             // by column: in open rows, and in the others
  std::vector<std::vector<std::uint32_t>> holders_;  // by row: its columns, open or not
  std::vector<std::uint32_t> counts_;                // by row: its open columns
  std::vector<std::uint32_t> rows_;                  // by column
  std::vector<std::uint32_t> lone_columns_, lone_rows_, kernel_;
  std::vector<std::uint32_t> places_;  // by row, in the column being changed
  std::vector<Pivot> pivots_;
  std::size_t shortest_ = 0;  // the length of the last columns weighed
  std::uint64_t work_ = 0;
};

}  // namespace alldiff::relaxation
