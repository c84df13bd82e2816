#pragma once

#include <vector>

#include "alldiff/support/value.hpp"
#include "alldiff/tables/inference/content/offers.hpp"

namespace alldiff::tables {

struct Costs {
  /// For each offer, in units of 10^-`decimals`.
  std::vector<Value> of_offer;
  int decimals = 0;
  char decimal_mark = '.';
  /// The first cell that was rounded, and to how many places.
  std::optional<Cell> rounded;
  int places_kept = 0;
};

/// Reads the cell of each offer as an exact decimal, all with one decimal mark, or as a rank in
/// words. Computed costs such as 1/3 are rounded if the totals would otherwise not fit.
[[nodiscard]] Costs read_costs(const Sheet& sheet, const std::vector<Offer>& offers,
                               const ReadOptions& options);

}  // namespace alldiff::tables
