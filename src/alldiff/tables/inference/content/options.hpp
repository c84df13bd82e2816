#pragma once

#include <span>
#include <string>
#include <vector>

#include "alldiff/assignment.hpp"
#include "alldiff/tables/inference/content/slots.hpp"

namespace alldiff::tables {

/// Gives each person the slots that they are offered and have not ruled out. `costs` has one for
/// each offer, and is used if the problem has room for costs. "Any slot" is `problem.spare_slots`.
/// Returns the exclusions that name no slot of the table.
std::vector<std::string_view> gather_options(const Sheet& sheet, const Layout& layout,
                                             const Offers& offers, const Slots& slots,
                                             std::span<const Value> costs,
                                             const ReadOptions& options,
                                             assignment::Problem& problem);

}  // namespace alldiff::tables
