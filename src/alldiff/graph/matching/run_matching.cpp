#include "alldiff/graph/matching/run_matching.hpp"

#include <utility>

#include "alldiff/graph/value_graph.hpp"

namespace alldiff {

bool RunMatching::maximise(const RunLists& graph, std::uint32_t capacity) {
  start_greedily(graph, capacity);
  do {
    std::erase_if(unmatched_, [this](std::uint32_t x) { return matching_[x] != kUnmatched; });
    group_owners();
  } while (!unmatched_.empty() && augment_from(graph, unmatched_));

  values_.assign(graph.size(), std::nullopt);
  for (std::uint32_t s = 0; s < segments_.size(); ++s) {
    std::uint32_t placed = 0;
    for (std::uint32_t x : owners_[s]) values_[x] = segments_.values(s).lo + placed++ / capacity;
  }
  return unmatched_.empty();
}

/// Keeps what it can of the previous matching; the rest choose in order of upper bound.
void RunMatching::start_greedily(const RunLists& graph, std::uint32_t capacity) {
  segments_.cut(graph.runs());
  room_.reset(segments_.size(), [&](std::uint32_t s) { return segments_.room(s, capacity); });
  for (std::uint32_t s = 0; capacity == 0 && s < segments_.size(); ++s) room_.close(s);
  matching_.assign(graph.size(), kUnmatched);
  ending_.assign(graph.runs().size(), kUnmatched);
  unmatched_.clear();
  for (std::uint32_t x = 0; x < graph.size(); ++x) {
    if (x < values_.size() && values_[x] && graph.contains(x, *values_[x])) {
      if (const std::uint32_t s = segments_.containing(*values_[x]); !is_full(s)) take(x, s);
    }
    if (matching_[x] != kUnmatched) continue;
    unmatched_.push_back(x);
    if (!graph[x].empty()) ending_[graph.first_run(x + 1) - 1] = x;
  }
  for (std::size_t k = 0; k < ending_.size(); ++k) {
    const std::uint32_t x = ending_[segments_.by_hi(k)];
    if (x == kUnmatched) continue;
    if (const std::uint32_t s = free_segment(graph, x); s != kUnmatched) take(x, s);
  }
}

std::uint32_t RunMatching::free_segment(const RunLists& graph, std::uint32_t variable) {
  for (auto r = graph.first_run(variable); r < graph.first_run(variable + 1); ++r) {
    const Extent extent = segments_.extent(r);
    if (const std::uint32_t s = room_.next_free(extent.first); s < extent.end) return s;
  }
  return kUnmatched;
}

void RunMatching::take(std::uint32_t variable, std::uint32_t segment) {
  matching_[variable] = segment;
  room_.take(segment);
}

void RunMatching::group_owners() {
  owners_.build(segments_.size(), [this](auto put) {
    for (std::uint32_t x = 0; x < matching_.size(); ++x) {
      if (matching_[x] != kUnmatched) put(matching_[x], x);
    }
  });
}

/// Grows disjoint trees breadth first from all roots at once; each stops at its first free value.
bool RunMatching::augment_from(const RunLists& graph, std::span<const std::uint32_t> roots) {
  unseen_.fill(segments_.size());
  queue_.clear();
  for (std::uint32_t root : roots) queue_.push_back({root, kUnmatched, root});
  bool augmented = false;
  for (std::uint32_t k = 0; k < queue_.size(); ++k) {
    const Reached reached = queue_[k];
    if (matching_[reached.root] != kUnmatched) continue;
    const std::uint32_t x = reached.variable;
    if (const std::uint32_t free = free_segment(graph, x); free != kUnmatched) {
      std::uint32_t released = matching_[x];
      take(x, free);
      for (auto up = reached.parent; up != kUnmatched; up = queue_[up].parent) {
        std::swap(released, matching_[queue_[up].variable]);
      }
      augmented = true;
      continue;
    }
    for (auto r = graph.first_run(x); r < graph.first_run(x + 1); ++r) {
      const Extent extent = segments_.extent(r);
      for (auto s = unseen_.next(extent.first); s < extent.end; s = unseen_.next(s)) {
        unseen_.erase(s);
        for (std::uint32_t owner : owners_[s]) queue_.push_back({owner, k, reached.root});
      }
    }
  }
  return augmented;
}

std::vector<std::size_t> RunMatching::violator(const RunLists& graph) {
  augment_from(graph, std::span(unmatched_).first(1));
  std::vector<std::size_t> variables;
  variables.reserve(queue_.size());
  for (Reached reached : queue_) variables.push_back(reached.variable);
  std::sort(variables.begin(), variables.end());
  return variables;
}

}  // namespace alldiff
