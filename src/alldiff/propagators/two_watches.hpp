#pragma once

#include <array>
#include <cstddef>

namespace alldiff::engine {

/// For a constraint that has nothing to do while two of its terms are open. Each search goes on
/// from where the last one ended, so that all those of a branch take linear time together.
class TwoWatches {
 public:
  /// Whether `is_open` holds of two of 0..count - 1.
  template <class IsOpen>
  [[nodiscard]] bool find(std::size_t count, IsOpen is_open) {
    if (count < 2) return false;
    for (std::size_t k = 0; k < 2; ++k) {
      std::size_t i = places_[k];
      while (i == places_[1 - k] || !is_open(i)) {
        i = i + 1 == count ? 0 : i + 1;
        if (i == places_[k]) return false;
      }
      places_[k] = i;
    }
    return true;
  }

 private:
  std::array<std::size_t, 2> places_{0, 1};
};

}  // namespace alldiff::engine
