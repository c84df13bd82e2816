#include "alldiff/graph/matching/run_matching.hpp"

#include <array>
#include <utility>

#include "alldiff/graph/value_graph.hpp"

namespace alldiff {
namespace {

/// Variables are visited in no order of memory. To copy the extents of so many in one plain loop
/// lets their cache misses overlap.
constexpr std::size_t kBatch = 256;

}  // namespace

template <class VariableAt>
void RunMatching::fetch(const RunLists& graph, std::size_t count, VariableAt variable_at) {
  batch_.build(count, [&](auto put) {
    for (std::size_t k = 0; k < count; ++k) {
      const std::uint32_t x = variable_at(k);
      const std::uint32_t end = graph.first_run(x + 1);
      for (auto r = graph.first_run(x); r < end; ++r) put(k, segments_.extent(r));
    }
  });
}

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
  for (std::size_t k = 0; k < ending_.size();) {
    std::array<std::uint32_t, kBatch> next;
    std::size_t count = 0;
    for (; k < ending_.size() && count < kBatch; ++k) {
      next[count] = ending_[segments_.by_hi(k)];
      count += next[count] != kUnmatched ? 1 : 0;
    }
    fetch(graph, count, [&](std::size_t at) { return next[at]; });
    for (std::size_t at = 0; at < count; ++at) {
      if (const std::uint32_t s = free_segment(batch_[at]); s != kUnmatched) take(next[at], s);
    }
  }
}

std::uint32_t RunMatching::free_segment(std::span<const Extent> extents) {
  for (const Extent extent : extents) {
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
  for (std::uint32_t first = 0, count = 0; first < queue_.size(); first += count) {
    count = std::min(queue_.size() - first, kBatch);
    fetch(graph, count, [&](std::size_t at) { return queue_[first + at].variable; });
    entered_.clear();
    for (std::uint32_t at = 0; at < count; ++at) augmented |= grow(first + at, batch_[at]);
    for (const auto [segment, parent] : entered_) {
      const std::uint32_t root = queue_[parent].root;
      for (std::uint32_t owner : owners_[segment]) queue_.push_back({owner, parent, root});
    }
  }
  return augmented;
}

/// Augments if the variable at that place in the queue has a free value, or else enters its
/// segments.
bool RunMatching::grow(std::uint32_t place, std::span<const Extent> extents) {
  const Reached reached = queue_[place];
  if (matching_[reached.root] != kUnmatched) return false;
  if (const std::uint32_t free = free_segment(extents); free != kUnmatched) {
    std::uint32_t released = matching_[reached.variable];
    take(reached.variable, free);
    for (auto up = reached.parent; up != kUnmatched; up = queue_[up].parent) {
      std::swap(released, matching_[queue_[up].variable]);
    }
    return true;
  }
  for (const Extent extent : extents) {
    for (auto s = unseen_.next(extent.first); s < extent.end; s = unseen_.next(s)) {
      unseen_.erase(s);
      entered_.push_back({s, place});
    }
  }
  return false;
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
