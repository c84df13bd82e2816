#pragma once

#include <optional>

#include "alldiff/relaxation/program.hpp"

namespace alldiff::relaxation {

/// A multiplier that floating point proposes for a row: positive for its lower end.
struct Proposal {
  std::uint32_t row;
  double multiplier;
};

/// Whole multiples of a program's rows and objective, which add up to
///
///     scale * objective >= constant + the sum over the columns of reduced cost * column.
///
/// That holds for any multipliers at all (Neumaier and Shcherbina 2004). Poor ones make it weak,
/// and never wrong. No sum over it can overflow.
class Certificate {
 public:
  /// The largest sums of magnitudes that a program's rows and objective can have.
  struct Sizes {
    double objective = 0;
    std::vector<double> rows;

    /// Takes in the rows that are new.
    void update(const Program& program);
  };

  /// With no `objective` the scale is 0, and it can show that there is no solution.
  Certificate(const Sizes& sizes, std::span<const Proposal> proposals, bool objective);
  Certificate() = default;

  [[nodiscard]] Wide scale() const { return scale_; }

  /// Writes the reduced costs, by column, and returns the constant.
  Wide combine(const Program& program, std::vector<Wide>& reduced_costs) const;
  /// What that costs, in entries.
  [[nodiscard]] std::size_t length(const Program& program) const;

 private:
  struct Multiple {
    Wide times;
    std::uint32_t row;
  };

  Wide scale_ = 0;
  std::vector<Multiple> multiples_;
};

}  // namespace alldiff::relaxation
