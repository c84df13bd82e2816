#pragma once

#include <span>

#include "alldiff/tables/inference/roster.hpp"
#include "alldiff/tables/reports/report.hpp"

namespace alldiff::tables {

[[nodiscard]] Field slot_field(const Roster& roster, Value slot);

/// Writes sets of slots so that they read back as the same sets: ascending, separated by spaces,
/// with runs as `lo..hi`. In JSON a run is `{"from": lo, "to": hi}`.
class SlotSetWriter {
 public:
  /// `sets` are all that will be written: runs of times are spelled out if their ends alone would
  /// read back with a coarser step.
  SlotSetWriter(const Roster& roster, std::span<const Domain> sets, Format format);

  [[nodiscard]] Field operator()(const Domain& slots) const;

 private:
  const Roster& roster_;
  bool json_;
  bool as_runs_;
};

}  // namespace alldiff::tables
