#pragma once

#include <vector>

#include "alldiff/tables/inference/content/offers.hpp"
#include "alldiff/tables/inference/content/slot_scale.hpp"

namespace alldiff::tables {

struct Slots {
  SlotScale scale;
  /// What each spelling stands for. The end of a window that falls between two steps is the empty
  /// interval between them, so that the window shrinks to the steps inside it.
  std::vector<Interval> meanings;
};

/// Decides what kind of slots a table has, and reads each spelling as that kind. Clock times
/// get a step that divides `common_length` too.
[[nodiscard]] Slots read_slots(const Sheet& sheet, const Offers& offers, const Layout& layout,
                               const ReadOptions& options, Value common_length);

}  // namespace alldiff::tables
