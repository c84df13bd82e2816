#pragma once

#include "alldiff/filter/algorithm.hpp"
#include "alldiff/filter/domain/regin.hpp"
#include "alldiff/filter/domain/run_graph.hpp"
#include "alldiff/filter/domain/without_large_domains.hpp"
#include "alldiff/filter/domain/word_parallel.hpp"
#include "alldiff/filter/range/convex.hpp"

namespace alldiff {

/// Hyper-arc consistency on whichever form of the domains is smallest, chosen at each call.
class BestDomainFilter final : public FilterAlgorithm {
 public:
  bool narrow(const RunLists& domains, RunLists& narrowed) override {
    return best_for(domains).narrow(domains, narrowed);
  }

 private:
  FilterAlgorithm& best_for(const RunLists& domains);

  WordParallelFilter words_;
  ConvexFilter intervals_;
  ReginFilter edges_;
  RunGraphFilter runs_;
  std::unique_ptr<WithoutLargeDomains> without_large_;
};

}  // namespace alldiff
