#pragma once

#include <cstdint>
#include <numeric>
#include <vector>

#include "alldiff/support/bits.hpp"

namespace alldiff {

/// The numbers 0..size - 1, which can only be erased. Union-find over whole words and bit
/// operations within them make `next` amortised constant (Gabow and Tarjan 1985).
class SkipSet {
 public:
  void fill(std::size_t size) {
    words_.assign(size / kWordBits + 1, ~Word{0});
    skip_.resize(words_.size());
    std::iota(skip_.begin(), skip_.end(), 0);
  }

  [[nodiscard]] bool contains(std::uint32_t k) const { return test_bit(words_.data(), k); }

  void erase(std::uint32_t k) {
    clear_bit(words_.data(), k);
    if (words_[k / kWordBits] == 0) skip_[k / kWordBits] = k / kWordBits + 1;
  }

  /// The least member from `k` on, or `size` if there is none.
  [[nodiscard]] std::uint32_t next(std::uint32_t k) {
    std::uint32_t w = k / kWordBits;
    Word rest = words_[w] & bits_from(k);
    if (rest == 0) {
      for (++w; skip_[w] != w;) w = skip_[w] = skip_[skip_[w]];
      rest = words_[w];
    }
    return w * kWordBits + lowest_bit(rest);
  }

 private:
  std::vector<Word> words_;
  std::vector<std::uint32_t> skip_;
};

}  // namespace alldiff
