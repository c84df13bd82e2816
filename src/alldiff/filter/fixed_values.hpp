#pragma once

#include "alldiff/filter/run_table.hpp"

namespace alldiff {

/// Arc consistency on the disequalities, without creating them: the values of fixed variables
/// leave all other domains, for as long as that fixes more. Near linear, even in a long cascade.
class FixedValuesFilter final : public TableFilter {
 public:
  bool narrow(const RunTable& domains, RunTable& narrowed) override;

 private:
  [[nodiscard]] bool remove_fixed(const RunTable& domains, RunTable& narrowed);
  [[nodiscard]] static bool follow_cascade(const RunTable& domains, RunTable& narrowed);

  std::vector<Value> fixed_;
  std::vector<Interval> unused_;
  RunTable previous_;
};

}  // namespace alldiff
