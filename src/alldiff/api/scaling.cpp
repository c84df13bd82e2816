#include "alldiff/api/scaling.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdio>
#include <numeric>
#include <optional>
#include <utility>

#include "alldiff/support/error.hpp"

namespace alldiff::api {
namespace {

/// MiniZinc prints 16 digits, of which its own arithmetic may have spoilt the last.
constexpr long double kLiteralError = 2e-15L;
constexpr long double kArithmeticError = std::numeric_limits<long double>::epsilon();
/// A fraction is not believed if an arbitrary number has a better chance than this to be as near.
constexpr long double kCoincidence = 1e-3L;
/// A factor is held in a double.
constexpr long double kLargestDenominator = 0x1p53L;
/// The magnitude that the solver gives to a variable with no bounds.
constexpr long double kExactRoom = 0x1p60L;

/// The smallest denominator that the number plainly has, among the powers of ten and the
/// convergents of its continued fraction.
std::optional<Value> denominator_of(Real number) {
  const auto fits = [&](long double q) {
    return magnitude(number.value * q - std::round(number.value * q)) <= number.error * q;
  };
  const auto is_believable = [&](long double candidates) {
    return number.error * candidates <= kCoincidence && candidates <= kLargestDenominator;
  };
  long double rest = number.value - std::floor(number.value);
  for (long double before = 0, q = 1; is_believable(q * q);) {
    if (fits(q)) return static_cast<Value>(q);
    const long double whole = std::floor(1 / rest);
    rest = 1 / rest - whole;
    before = std::exchange(q, whole * q + before);
  }
  for (Value q = 10; is_believable(q); q *= 10) {
    if (fits(q)) return q / std::gcd(q, std::llround(std::fmod(number.value, 1) * q));
  }
  return std::nullopt;
}

/// None if it would be more than `limit`.
std::optional<Value> common_denominator(std::span<const Summand> sum, long double limit) {
  Value common = 1;
  for (const Summand& summand : sum) {
    for (Real number : summand.numbers) {
      const std::optional<Value> own = denominator_of(number);
      if (!own) return std::nullopt;
      const Wide multiple = Wide{common} / std::gcd(common, *own) * *own;
      if (multiple > kLargestDenominator) return std::nullopt;
      common = static_cast<Value>(multiple);
    }
  }
  return common <= limit ? std::optional(common) : std::nullopt;
}

long double largest_of(const Summand& summand) {
  long double largest = 0;
  for (Real number : summand.numbers) {
    if (!std::isfinite(number.value)) throw Error("a float in a sum is not finite");
    largest = std::max(largest, magnitude(number.value));
  }
  return largest;
}

/// Of the numbers that are not 0.
long double smallest_of(std::span<const Summand> sum) {
  long double smallest = HUGE_VALL;
  for (const Summand& summand : sum) {
    for (Real number : summand.numbers) {
      if (!number.may_be_zero()) smallest = std::min(smallest, magnitude(number.value));
    }
  }
  return smallest;
}

double guessed_reach(const Summand& summand) {
  constexpr double kReachOfUnbounded = 1e6;
  return std::isinf(summand.reach) ? kReachOfUnbounded : std::max(summand.reach, 1.0);
}

ScaledSum scale_exactly(std::span<const Summand> sum, Value factor) {
  ScaledSum scaled{static_cast<double>(factor), {}};
  for (const Summand& summand : sum) {
    std::vector<Value>& numbers = scaled.numbers.emplace_back();
    for (Real number : summand.numbers) {
      const Value own = denominator_of(number).value_or(1);
      numbers.push_back(std::llround(number.value * own) * (factor / own));
    }
  }
  return scaled;
}

long double shift_of(Real number, double factor) {
  return magnitude(std::round(number.value * factor) / factor - number.value);
}

/// Noise, such as the cosine of a right angle, may vanish. A cost beside a huge penalty may not.
void refuse_if_lost(Real number, double factor, long double largest) {
  constexpr long double kNoise = 1e-6L, kTolerableShare = 0.01L;
  if (shift_of(number, factor) <= std::max(kNoise, magnitude(number.value) * kTolerableShare))
    return;
  std::array<char, 64> both{};
  std::snprintf(both.data(), both.size(), "%Lg and %Lg", magnitude(number.value), largest);
  throw Error(std::string("the floats ") + both.data() +
              " differ too much in size to share a sum; forbid a choice by a constraint, and not "
              "by a huge number");
}

ScaledSum scale_and_round(std::span<const Summand> sum, double factor, long double largest) {
  ScaledSum scaled{factor, {}};
  for (const Summand& summand : sum) {
    std::vector<Value>& numbers = scaled.numbers.emplace_back();
    long double worst = 0;
    for (Real number : summand.numbers) {
      refuse_if_lost(number, factor, largest);
      numbers.push_back(std::llround(number.value * factor));
      worst = std::max(worst, shift_of(number, factor) + number.error);
    }
    scaled.rounding += static_cast<double>(worst * guessed_reach(summand));
  }
  return scaled;
}

Value nearest_value(long double whole) {
  // Where a long double is no wider than a double, the ends do not survive a trip through it.
  if (magnitude(whole) >= static_cast<long double>(kMaxValue))
    return whole < 0 ? kMinValue : kMaxValue;
  return static_cast<Value>(whole);
}

}  // namespace

Real Real::of(double literal) {
  return {literal, literal == std::round(literal) ? 0 : magnitude(literal) * kLiteralError};
}

Real Real::reciprocal() const {
  return {1 / value, error / (value * value) + kArithmeticError / magnitude(value)};
}

Real operator+(Real a, Real b) {
  const long double sum = a.value + b.value;
  return {sum,
          a.error + b.error + (sum == std::round(sum) ? 0 : magnitude(sum) * kArithmeticError)};
}

Real operator*(Real a, Real b) {
  const Real product{a.value * b.value,
                     a.error * magnitude(b.value) + b.error * magnitude(a.value)};
  return product + Real{};  // which adds the error of one operation
}

bool is_fraction(Real number) { return denominator_of(number).has_value(); }

ScaledSum scale_sum(std::span<const Summand> sum, Room room) {
  constexpr long double kFewestUnits = 1e6L, kAmpleUnits = 1e9L,
                        kMostUnits = 1e16L;  // of the largest number
  constexpr long double kLargestFactor = 1e300L;
  long double largest = 0, dearest = 0, total = 0;
  for (const Summand& summand : sum) {
    const long double own = largest_of(summand);
    largest = std::max(largest, own);
    dearest = std::max(dearest, own * guessed_reach(summand));
    total += own * guessed_reach(summand);
  }
  if (largest == 0) return scale_exactly(sum, 1);
  const long double least = kFewestUnits / largest;
  const long double for_smallest = kFewestUnits / std::max(smallest_of(sum), 1.0L);
  const long double by_summand =
      std::max({room.summand / dearest, kAmpleUnits / largest, for_smallest});
  const long double fitting =
      std::clamp(std::min(room.total / total, by_summand), least, kMostUnits / largest);
  const long double rounded = std::pow(10.0L, std::floor(std::log10(fitting)));
  // Whole numbers need no factor, so they may be as large as those of an integer model.
  const long double exact_limit =
      std::max({kExactRoom / total, least, largest <= kExactRoom ? 1.0L : 0.0L});
  if (const std::optional<Value> exact = common_denominator(sum, exact_limit))
    return scale_exactly(sum, *exact);
  return scale_and_round(sum, static_cast<double>(std::min(rounded, kLargestFactor)), largest);
}

ScaledComparison scale_comparison(std::vector<Summand> sum, Real constant) {
  // Only sums near the constant need their digits. There a summand is not much larger than the
  // constant, unless others cancel it.
  constexpr long double kCancelledReach = 1000;
  constexpr Room kComparisonRoom{0x1p62, 0x1p62};
  long double largest_number = 0;
  for (Summand& summand : sum) {
    const long double largest = largest_of(summand);
    largest_number = std::max(largest_number, largest);
    const long double near =
        kCancelledReach + (largest > 0 ? magnitude(constant.value) / largest : 0);
    if (near < summand.reach) summand.reach = static_cast<double>(near);
  }
  ScaledComparison scaled{scale_sum(sum, kComparisonRoom), {}};
  if (std::isinf(constant.value)) {
    scaled.ties = {nearest_value(constant.value), nearest_value(constant.value)};
    return scaled;
  }
  const Real target = constant * Real{scaled.sum.factor};
  const long double size = std::max(magnitude(constant.value), largest_number);
  // A tiny number with a term of unknown reach could otherwise make any sum a tie.
  constexpr long double kWidestTie = 1e-9L;
  const long double rounding = std::min<long double>(scaled.sum.rounding, size * kWidestTie);
  long double margin = target.error + rounding * scaled.sum.factor;
  if (!is_fraction(constant)) {
    // A compiler may have folded it from larger numbers, as in 1000.3 - 1000.1, and lost digits.
    constexpr long double kFoldingError = 1e-11L, kErrorOfMillions = 1e-8L;
    const long double lost = std::max(size * kFoldingError, kErrorOfMillions);
    margin = std::max(margin, std::min(lost * scaled.sum.factor, kCoincidence));
  }
  scaled.ties = {nearest_value(std::ceil(target.value - margin)),
                 nearest_value(std::floor(target.value + margin))};
  return scaled;
}

}  // namespace alldiff::api
