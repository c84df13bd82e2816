#pragma once

#include <memory>
#include <string>

#include "alldiff/assignment.hpp"
#include "alldiff/tables/read_options.hpp"
#include "alldiff/tables/sheet.hpp"
#include "alldiff/tables/slot_scale.hpp"

namespace alldiff::tables {

struct Table {
  assignment::Problem problem;
  /// Shared with `problem.slot_name`.
  std::shared_ptr<SlotScale> slots;
  /// Every guess that was made, in one line.
  std::string reading;
};

[[nodiscard]] Table read_table(const Sheet& sheet, const ReadOptions& options);

}  // namespace alldiff::tables
