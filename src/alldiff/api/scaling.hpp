#pragma once

/// Turns linear sums with float coefficients into sums of integers.

#include <span>
#include <vector>

#include "alldiff/support/value.hpp"

namespace alldiff::api {

/// A number that is known to within `error`.
struct Real {
  long double value = 0;
  long double error = 0;

  /// A float from a model. Unless whole, it is taken to have come through a few roundings, as
  /// 0.1 + 0.2 and 1 / 3 do.
  [[nodiscard]] static Real of(double literal);

  [[nodiscard]] bool may_be_zero() const { return magnitude(value) <= error; }
  [[nodiscard]] Real reciprocal() const;
  [[nodiscard]] Real operator-() const { return {-value, error}; }
  friend Real operator+(Real a, Real b);
  friend Real operator*(Real a, Real b);
};

/// Whether a fraction of few digits, or a decimal of up to eleven, lies within its error.
[[nodiscard]] bool is_fraction(Real number);

/// One of `numbers`, times an integer of at most `reach` in magnitude: a coefficient and its
/// variable, or the entries of a lookup and 1. The reach of an unbounded variable is infinite.
struct Summand {
  std::vector<Real> numbers;
  double reach = 1;
};

struct ScaledSum {
  double factor = 1;
  std::vector<std::vector<Value>> numbers;  ///< By summand, times the factor.
  /// How far rounding may have moved the sum, before scaling. 0 if the scaling is exact.
  double rounding = 0;
};

/// How large a sum may become by scaling, if it has to be rounded.
struct Room {
  double total = 0x1p53;  ///< Up to this, it crosses to a double and back unchanged.
  /// It gives way to leave the largest number nine digits, and the smallest six digits or decimals.
  double summand = 0x1p53;
};

/// Costs of this size leave room for the sums that the bounds on an objective are made of.
inline constexpr Room kObjectiveRoom{.summand = 0x1p38};

/// The factor is the least common denominator if all numbers are fractions and the sum then fits
/// in 64 bits. Otherwise it is the largest power of ten that keeps the sum within `room`, but one
/// that leaves the largest number at least six digits. Throws Error if a number is not finite, or
/// would be lost beside much larger ones.
[[nodiscard]] ScaledSum scale_sum(std::span<const Summand> sum, Room room = {});

struct ScaledComparison {
  ScaledSum sum;
  /// The scaled sums that count as equal to the constant; if none does, `hi` is the last that is
  /// below it, and `lo` the next. An end that passes 64 bits is the largest or smallest value.
  Interval ties;
};

/// Scales a sum for comparing it with a constant.
[[nodiscard]] ScaledComparison scale_comparison(std::vector<Summand> sum, Real constant);

}  // namespace alldiff::api
