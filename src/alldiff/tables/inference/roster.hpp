#pragma once

#include <memory>
#include <string>

#include "alldiff/assignment.hpp"
#include "alldiff/tables/formats/sheet.hpp"
#include "alldiff/tables/inference/read_options.hpp"
#include "alldiff/tables/inference/slot_scale.hpp"

namespace alldiff::tables {

/// The people and slots that a table states.
struct Roster {
  assignment::Problem problem;
  /// Shared with `problem.slot_name`.
  std::shared_ptr<SlotScale> slots;
  /// Every guess that was made, in one line.
  std::string reading;
};

[[nodiscard]] Roster read_roster(const Sheet& sheet, const ReadOptions& options);

}  // namespace alldiff::tables
