#pragma once

#include "alldiff/filter/bounds/hulls.hpp"
#include "alldiff/filter/bounds/mehlhorn_thiel.hpp"

namespace alldiff {

/// Range consistency: bounds first, after which one cut by components moves no bound.
class ConvexFilter final : public FilterAlgorithm {
 public:
  bool narrow(const RunLists& domains, RunLists& narrowed) override {
    Hulls hulls(domains, kernel_, hulls_);
    if (domains.has_holes() && !hulls.narrow_to_fixpoint()) return false;
    return kernel_.punch(hulls_, domains, narrowed);
  }

 private:
  MehlhornThiel kernel_;
  std::vector<Interval> hulls_;
};

}  // namespace alldiff
