#pragma once

#include <span>
#include <string>
#include <vector>

#include "alldiff/assignment.hpp"
#include "alldiff/tables/inference/content/slots.hpp"

namespace alldiff::tables {

struct Exclusions {
  /// For each person, or empty.
  std::vector<std::vector<Interval>> ruled_out;
  /// Those that name no slot of the table.
  std::vector<Offers::Exception> strangers;
};

/// Gives each person the slots that they are offered and have not ruled out. `costs` has one for
/// each offer, and is used if the problem has room for costs. "Any slot" is `problem.spare_slots`.
Exclusions gather_options(const Sheet& sheet, const Layout& layout, const Offers& offers,
                          const Slots& slots, std::span<const Value> costs,
                          const ReadOptions& options, assignment::Problem& problem);

}  // namespace alldiff::tables
