#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "alldiff/support/value.hpp"

namespace alldiff::assignment {

/// A count of any size.
class Natural {
 public:
  explicit Natural(Wide number = 0);

  Natural& operator+=(const Natural& other);
  [[nodiscard]] Natural operator*(const Natural& other) const;

  [[nodiscard]] std::size_t bytes() const { return limbs_.size() * sizeof(limbs_[0]); }
  [[nodiscard]] std::string decimal() const;

 private:
  static constexpr std::uint64_t kBase = 1'000'000'000;

  std::vector<std::uint32_t> limbs_;  // lowest first, and no zero last
};

}  // namespace alldiff::assignment
