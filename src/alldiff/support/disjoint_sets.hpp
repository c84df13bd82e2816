#pragma once

#include <cstdint>
#include <numeric>
#include <vector>

namespace alldiff {

/// Union-find over 0..count - 1, with path halving.
class DisjointSets {
 public:
  explicit DisjointSets(std::size_t count) : parents_(count) {
    std::iota(parents_.begin(), parents_.end(), 0);
  }

  [[nodiscard]] std::uint32_t leader(std::uint32_t k) {
    while (parents_[k] != k) k = parents_[k] = parents_[parents_[k]];
    return k;
  }

  /// The leader of b's set leads both. False if they were in one set already.
  bool unite(std::uint32_t a, std::uint32_t b) {
    a = leader(a);
    b = leader(b);
    if (a == b) return false;
    parents_[a] = b;
    joined_.push_back(a);
    return true;
  }

  /// Parts all again, in time proportional to the unions made.
  void reset() {
    for (std::uint32_t k : joined_) parents_[k] = k;
    joined_.clear();
  }

 private:
  std::vector<std::uint32_t> parents_, joined_;
};

}  // namespace alldiff
