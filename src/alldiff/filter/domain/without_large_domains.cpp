#include "alldiff/filter/domain/without_large_domains.hpp"

namespace alldiff {

bool WithoutLargeDomains::narrow(const RunLists& domains, RunLists& narrowed) {
  hidden_.resize(domains.size());
  shown_.clear();
  for (std::size_t i = 0; i < domains.size(); ++i) {
    hidden_[i] = is_large(domains, i) || overlap(domains[i], except_.runs());
    if (!hidden_[i]) shown_.add(domains[i]);
  }
  if (shown_.size() == domains.size()) return inner_->narrow(domains, narrowed);

  // One probe stands for all hidden variables. It has every value shown and one of its own, so it
  // takes nothing from the others and loses exactly the values of their Hall sets.
  all_runs_.assign(shown_.runs().begin(), shown_.runs().end());
  Domain probe = Domain::of_runs(all_runs_);
  const Domain unused = probe.complement();
  const Value own = probe.max() < kMaxValue ? probe.max() + 1 : unused.max();
  all_runs_.assign(probe.runs().begin(), probe.runs().end());
  all_runs_.push_back({own, own});
  shown_.add(Domain::of_runs(all_runs_).runs());

  shown_narrowed_.clear();
  if (!inner_->narrow(shown_, shown_narrowed_)) return false;
  probe.keep(shown_narrowed_.domain(shown_.size() - 1).complement());
  const Domain outside_hall_sets = probe.complement();
  for (std::size_t i = 0, k = 0; i < domains.size(); ++i) {
    if (hidden_[i]) {
      narrowed.add_common(domains[i], outside_hall_sets.runs());
    } else {
      narrowed.add(shown_narrowed_[k++]);
    }
  }
  return true;
}

}  // namespace alldiff
