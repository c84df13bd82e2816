#pragma once

#include "alldiff/filter/algorithm.hpp"
#include "alldiff/graph/components/run_components.hpp"
#include "alldiff/graph/matching/run_matching.hpp"

namespace alldiff {

/// Hyper-arc consistency for large domains with holes: Régin's method with a whole run of values as
/// one edge. After the matching it takes O(r log r) for r runs, plus the runs of the result.
class RunGraphFilter final : public FilterAlgorithm {
 public:
  bool narrow(const RunLists& domains, RunLists& narrowed) override {
    if (!matching_.maximise(domains)) return false;
    components_.find(domains, matching_);
    return components_.cut_down(domains, matching_.segments(), matching_.matching(), narrowed);
  }

 private:
  RunMatching matching_;
  RunComponents components_;
};

}  // namespace alldiff
