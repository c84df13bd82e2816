#pragma once

#include <optional>

#include "alldiff/relaxation/certificate.hpp"

namespace alldiff::relaxation {

/// Mixed-integer rounding (Nemhauser and Wolsey 1990) of a sum of rows: with the multipliers of a
/// row of the basis inverse it gives Gomory's cut, and with one row a kind of cover.
///
/// The multipliers and the point may be anything. The cut is derived from them in exact integers.
class Rounder {
 public:
  struct Cut {
    Row row;
    double depth;  ///< How far the point is beyond it, over the length of its normal.
  };

  /// `values` is the point that cuts should exclude.
  Rounder(const Program& program, const Certificate::Sizes& sizes, std::span<const double> values);

  [[nodiscard]] std::optional<Cut> round(std::span<const Proposal> proposals);
  [[nodiscard]] std::uint64_t work() const { return work_; }

 private:
  void add(const Row& row, Wide times);
  [[nodiscard]] Value nearer_bound(ColumnId column) const;
  /// Makes each term a multiple of something that is 0 near the point and never negative, and
  /// returns the constant that is left.
  [[nodiscard]] Wide centre();
  [[nodiscard]] std::optional<Cut> finish(Wide most);

  const Program& program_;
  const Certificate::Sizes& sizes_;
  std::span<const double> values_;
  std::vector<Wide> sums_;  // by column
  std::vector<std::uint32_t> groups_;
  std::vector<bool> touched_;  // by group
  std::uint64_t work_ = 0;
};

}  // namespace alldiff::relaxation
