#pragma once

#include <cstdint>
#include <limits>

namespace alldiff {

/// A value that a variable can take.
using Value = std::int64_t;

/// Holds any sum or product of two values.
__extension__ using Wide = __int128;

inline constexpr Value kMinValue = std::numeric_limits<Value>::min();
inline constexpr Value kMaxValue = std::numeric_limits<Value>::max();

/// The values lo..hi, both included; empty when lo > hi.
struct Interval {
  Value lo = 0;
  Value hi = -1;

  [[nodiscard]] constexpr bool empty() const { return lo > hi; }
  [[nodiscard]] constexpr bool contains(Value v) const { return lo <= v && v <= hi; }
  [[nodiscard]] constexpr bool contains(Interval other) const {
    return lo <= other.lo && other.hi <= hi;
  }
  /// Up to 2^64, hence wide.
  [[nodiscard]] constexpr Wide size() const { return empty() ? 0 : Wide{hi} - lo + 1; }

  friend constexpr bool operator==(Interval, Interval) = default;
};

/// hi - lo for lo <= hi, which may not fit a Value.
[[nodiscard]] constexpr std::uint64_t gap(Value lo, Value hi) {
  return static_cast<std::uint64_t>(hi) - static_cast<std::uint64_t>(lo);
}

[[nodiscard]] constexpr bool fits_value(Wide w) { return kMinValue <= w && w <= kMaxValue; }

/// The value nearest to w.
[[nodiscard]] constexpr Value saturate(Wide w) {
  return w < kMinValue ? kMinValue : w > kMaxValue ? kMaxValue : static_cast<Value>(w);
}

template <class Integer>
[[nodiscard]] constexpr Integer magnitude(Integer a) {
  return a < 0 ? -a : a;
}

template <class Integer>
[[nodiscard]] constexpr Integer floor_div(Integer a, Integer b) {
  return a / b - (a % b != 0 && (a < 0) != (b < 0) ? 1 : 0);
}

template <class Integer>
[[nodiscard]] constexpr Integer ceil_div(Integer a, Integer b) {
  return a / b + (a % b != 0 && (a < 0) == (b < 0) ? 1 : 0);
}

}  // namespace alldiff
