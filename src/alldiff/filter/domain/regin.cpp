#include "alldiff/filter/domain/regin.hpp"

#include "alldiff/filter/refusal.hpp"

namespace alldiff {

bool ReginFilter::narrow(const RunLists& domains, RunLists& narrowed) {
  build_value_graph(domains);
  const std::span<std::uint32_t> matching = numbering_.recall_matching(domains);
  const bool covered = flow_.analyse(graph_, matching);
  numbering_.remember_matching(domains);
  if (covered) remove_edges(domains, matching, narrowed);
  return covered;
}

void ReginFilter::build_value_graph(const RunLists& domains) {
  if (domains.count_edges() > kMaxEdges) refuse(Algorithm::regin, kMaxEdges, "edges");
  graph_.reset(numbering_.number(domains));
  for (std::size_t i = 0, r = 0; i < domains.size(); ++i) {
    graph_.add_variable();
    for (Interval run : domains[i]) {
      const std::uint32_t first = numbering_.first_of(r++);
      for (std::uint32_t k = 0; k <= gap(run.lo, run.hi); ++k) graph_.add_edge(first + k);
    }
  }
}

void ReginFilter::remove_edges(const RunLists& domains, std::span<const std::uint32_t> matching,
                               RunLists& narrowed) const {
  for (std::size_t i = 0, r = 0; i < domains.size(); ++i) {
    for (Interval run : domains[i]) {
      const std::uint32_t first = numbering_.first_of(r++);
      for (std::uint32_t k = 0; k <= gap(run.lo, run.hi); ++k) {
        if (flow_.supported(matching[i], first + k)) narrowed.append({run.lo + k, run.lo + k});
      }
    }
    narrowed.close();
  }
}

}  // namespace alldiff
