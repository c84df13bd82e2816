#pragma once

#include <vector>

#include "alldiff/support/value.hpp"
#include "alldiff/tables/inference/offers.hpp"

namespace alldiff::tables {

struct Costs {
  /// For each offer, in units of 10^-`decimals`.
  std::vector<Value> of_offer;
  int decimals = 0;
  char decimal_mark = '.';
};

/// Reads the cell of each offer as an exact decimal, all with one decimal mark.
[[nodiscard]] Costs read_costs(const Sheet& sheet, const std::vector<Offer>& offers,
                               const ReadOptions& options);

}  // namespace alldiff::tables
