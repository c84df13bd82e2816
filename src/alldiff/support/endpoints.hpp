#pragma once

#include <cstdint>
#include <vector>

#include "alldiff/support/value.hpp"

namespace alldiff {

struct [[gnu::packed]] Endpoint {
  Value value;
  std::uint32_t interval;
};

/// Sorts by value in linear time: by insertion if the order is nearly right, and by radix if not.
void sort_endpoints(std::vector<Endpoint>& order, std::vector<Endpoint>& spare);

}  // namespace alldiff
