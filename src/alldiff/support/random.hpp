#pragma once

#include <cstdint>
#include <iterator>
#include <utility>

#include "alldiff/support/value.hpp"

namespace alldiff {

/// SplitMix64. Unlike the standard distributions, a seed gives the same draws on every platform.
class Random {
 public:
  explicit Random(std::uint64_t seed) : state_(seed) {}

  std::uint64_t next() {
    std::uint64_t z = state_ += 0x9e3779b97f4a7c15U;
    z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9U;
    z = (z ^ (z >> 27)) * 0x94d049bb133111ebU;
    return z ^ (z >> 31);
  }

  /// One of 0..bound - 1.
  std::uint64_t below(std::uint64_t bound) {
    __extension__ using Product = unsigned __int128;
    return static_cast<std::uint64_t>(Product{next()} * bound >> 64);
  }

  /// One of lo..hi, which must not be all 2^64 values.
  Value between(Value lo, Value hi) {
    return static_cast<Value>(static_cast<std::uint64_t>(lo) + below(gap(lo, hi) + 1));
  }

  bool chance(double probability) {
    return static_cast<double>(next() >> 11) * 0x1p-53 < probability;
  }

  template <class Sequence>
  void shuffle(Sequence& items) {
    for (std::size_t n = std::size(items); n > 1; --n) std::swap(items[n - 1], items[below(n)]);
  }

 private:
  std::uint64_t state_;
};

}  // namespace alldiff
