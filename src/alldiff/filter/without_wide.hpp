#pragma once

#include <memory>

#include "alldiff/filter/run_table.hpp"

namespace alldiff {

/// A variable with n values or more is in no Hall set that leaves another variable out.
[[nodiscard]] inline bool is_wide(const RunTable& domains, std::size_t i) {
  return domains.count_values(i) >= domains.size();
}

/// Hyper-arc consistency that hides from another algorithm the variables that can always find a
/// value: the wide ones, and those that may take an excepted value, which any number
/// of variables can share. They only lose the values of the others' Hall sets.
class WithoutWide final : public TableFilter {
 public:
  explicit WithoutWide(std::unique_ptr<TableFilter> inner, Domain except = {})
      : inner_(std::move(inner)), except_(std::move(except)) {}

  bool narrow(const RunTable& domains, RunTable& narrowed) override;

 private:
  std::unique_ptr<TableFilter> inner_;
  Domain except_;
  std::vector<bool> hidden_;
  std::vector<Interval> all_runs_;
  RunTable shown_;
  RunTable shown_narrowed_;
};

}  // namespace alldiff
