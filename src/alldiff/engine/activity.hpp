#pragma once

#include <cstdint>
#include <vector>

namespace alldiff::engine {

/// Items in order of how often they have recently been bumped (VSIDS; Moskewicz et al. 2001).
class Activity {
 public:
  [[nodiscard]] bool empty() const { return heap_.empty(); }
  [[nodiscard]] std::uint32_t top() const { return heap_.front(); }

  void bump(std::uint32_t item);
  /// Makes all earlier bumps count for less.
  void decay(double factor) { increment_ /= factor; }
  void pop();

  /// Returns a popped item to the order; one that was never bumped stays out.
  void restore(std::uint32_t item) {
    if (item < places_.size() && places_[item] == kPopped) insert(item);
  }

 private:
  static constexpr std::uint32_t kUnseen = ~std::uint32_t{0};
  static constexpr std::uint32_t kPopped = kUnseen - 1;

  void insert(std::uint32_t item);
  void sift_up(std::uint32_t item, std::size_t place);

  std::vector<std::uint32_t> heap_;
  std::vector<std::uint32_t> places_;
  std::vector<double> scores_;
  double increment_ = 1;
};

}  // namespace alldiff::engine
