#pragma once

#include "alldiff/filter/hull_filters.hpp"
#include "alldiff/filter/regin_filter.hpp"
#include "alldiff/filter/run_graph.hpp"
#include "alldiff/filter/without_wide.hpp"
#include "alldiff/filter/word_filter.hpp"

namespace alldiff {

/// Hyper-arc consistency on whichever form of the domains is smallest, chosen at each call.
class BestDomainFilter final : public TableFilter {
 public:
  bool narrow(const RunTable& domains, RunTable& narrowed) override {
    return best_for(domains).narrow(domains, narrowed);
  }

 private:
  TableFilter& best_for(const RunTable& domains);

  WordFilter words_;
  ConvexFilter intervals_;
  ReginFilter edges_;
  RunGraphFilter runs_;
  std::unique_ptr<WithoutWide> without_wide_;
};

}  // namespace alldiff
