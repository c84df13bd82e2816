#include "alldiff/filter/domain/best_domain.hpp"

namespace alldiff {
namespace {

/// A run costs about as much as this many words of a bitset, or edges of a graph.
constexpr std::size_t kWordsPerRun = 8;
constexpr std::size_t kEdgesPerRun = 8;

/// Whether hiding the large domains, which adds a probe, would at least halve the problem.
bool mostly_large(const RunLists& domains) {
  std::size_t shown = 1;
  for (std::size_t i = 0; i < domains.size(); ++i) shown += is_large(domains, i) ? 0 : 1;
  return 2 * shown <= domains.size();
}

}  // namespace

FilterAlgorithm& BestDomainFilter::best_for(const RunLists& domains) {
  const std::size_t runs = domains.runs().size();
  const Wide words = (domains.hull().size() / kWordBits + 1) * domains.size();
  if (words <= std::min(kWordsPerRun * runs, WordParallelFilter::kMaxWords)) return words_;
  if (mostly_large(domains)) {
    if (!without_large_)
      without_large_ = std::make_unique<WithoutLargeDomains>(std::make_unique<BestDomainFilter>());
    return *without_large_;
  }
  // Without holes, the hulls are the domains and range consistency is hyper-arc consistency.
  if (!domains.has_holes()) return intervals_;
  if (domains.count_edges() <= std::min(kEdgesPerRun * runs, ReginFilter::kMaxEdges)) return edges_;
  return runs_;
}

}  // namespace alldiff
