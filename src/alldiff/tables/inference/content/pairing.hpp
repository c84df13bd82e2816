#pragma once

#include "alldiff/tables/inference/content/slots.hpp"

namespace alldiff::tables {

/// Reads the slots of a table as its own people, for `--pairs`. In a grid or one pair to a row, a
/// name that appears only as a slot is added to the people.
[[nodiscard]] Slots read_partners(const Sheet& sheet, Offers& offers);

/// Whether most slots are the names of people, as in a gift exchange.
[[nodiscard]] bool names_people(const Offers& offers);

/// Whether each pair is written once, as in one half of a grid, rather than by both people.
[[nodiscard]] bool written_once(const Offers& offers, const Slots& partners);

/// Adds the reverse of each option that lacks one, at no cost.
void add_reverse_options(assignment::Problem& problem);

}  // namespace alldiff::tables
