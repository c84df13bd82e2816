#pragma once

#include <memory>

#include "alldiff/filter/algorithm.hpp"

namespace alldiff {

/// A variable with n values or more is in no Hall set that leaves another variable out.
[[nodiscard]] inline bool is_large(const RunLists& domains, std::size_t i) {
  return domains.count_values(i) >= domains.size();
}

/// Hyper-arc consistency that hides from another algorithm the variables that can always find a
/// value: those with large domains, and those that may take an excepted value, which any number
/// of variables can share. They only lose the values of the others' Hall sets.
class WithoutLargeDomains final : public FilterAlgorithm {
 public:
  explicit WithoutLargeDomains(std::unique_ptr<FilterAlgorithm> inner, Domain except = {})
      : inner_(std::move(inner)), except_(std::move(except)) {}

  bool narrow(const RunLists& domains, RunLists& narrowed) override;

 private:
  std::unique_ptr<FilterAlgorithm> inner_;
  Domain except_;
  std::vector<bool> hidden_;
  std::vector<Interval> all_runs_;
  RunLists shown_;
  RunLists shown_narrowed_;
};

}  // namespace alldiff
