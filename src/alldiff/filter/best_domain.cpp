#include "alldiff/filter/best_domain.hpp"

namespace alldiff {
namespace {

/// A run costs about as much as this many words of a bitset, or edges of a graph.
constexpr std::size_t kWordsPerRun = 8;
constexpr std::size_t kEdgesPerRun = 8;

/// Whether hiding the wide variables, which adds a probe, would at least halve the problem.
bool mostly_wide(const RunTable& domains) {
  std::size_t shown = 1;
  for (std::size_t i = 0; i < domains.size(); ++i) shown += is_wide(domains, i) ? 0 : 1;
  return 2 * shown <= domains.size();
}

}  // namespace

TableFilter& BestDomainFilter::best_for(const RunTable& domains) {
  const std::size_t runs = domains.runs().size();
  const Wide words = (domains.hull().size() / kWordBits + 1) * domains.size();
  if (words <= std::min(kWordsPerRun * runs, WordFilter::kMaxWords)) return words_;
  if (mostly_wide(domains)) {
    if (!without_wide_)
      without_wide_ = std::make_unique<WithoutWide>(std::make_unique<BestDomainFilter>());
    return *without_wide_;
  }
  // Without holes, the hulls are the domains and range consistency is hyper-arc consistency.
  if (!domains.has_holes()) return intervals_;
  if (domains.count_edges() <= std::min(kEdgesPerRun * runs, ReginFilter::kMaxEdges)) return edges_;
  return runs_;
}

}  // namespace alldiff
