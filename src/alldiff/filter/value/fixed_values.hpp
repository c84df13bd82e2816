#pragma once

#include "alldiff/filter/algorithm.hpp"

namespace alldiff {

/// Arc consistency on the disequalities, without creating them: the values of fixed variables
/// leave all other domains, for as long as that fixes more. Near linear, even in a long cascade.
class FixedValuesFilter final : public FilterAlgorithm {
 public:
  bool narrow(const RunLists& domains, RunLists& narrowed) override;

 private:
  [[nodiscard]] bool remove_fixed(const RunLists& domains, RunLists& narrowed);
  [[nodiscard]] static bool follow_cascade(const RunLists& domains, RunLists& narrowed);

  std::vector<Value> fixed_;
  std::vector<Interval> unused_;
  RunLists previous_;
};

}  // namespace alldiff
