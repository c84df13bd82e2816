#pragma once

/// This test program counts all that it allocates.

#include <cstddef>

namespace alldiff::testing {

/// The bytes allocated so far, freed or not.
[[nodiscard]] std::size_t bytes_allocated();

[[nodiscard]] std::size_t blocks_allocated();

/// While it lives, allocating more than this many bytes in all throws std::bad_alloc.
class AllocationCap {
 public:
  explicit AllocationCap(std::size_t bytes);
  AllocationCap(const AllocationCap&) = delete;
  AllocationCap& operator=(const AllocationCap&) = delete;
  ~AllocationCap();
};

}  // namespace alldiff::testing
