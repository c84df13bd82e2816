#include "alldiff/filter/hopcroft_karp.hpp"

#include <algorithm>

namespace alldiff {
namespace {

constexpr std::uint32_t kNoLayer = kUnmatched;

}  // namespace

std::size_t HopcroftKarp::maximise(const ValueGraph& graph,
                                   std::span<const std::uint32_t> capacities,
                                   std::span<std::uint32_t> matching) {
  room_.assign(capacities.begin(), capacities.end());
  room_.resize(graph.value_count(), 1);
  unmatched_.clear();
  for (std::uint32_t x = 0; x < matching.size(); ++x) {
    const auto values = graph.values_of(x);
    if (matching[x] < room_.size() && room_[matching[x]] > 0 &&
        std::find(values.begin(), values.end(), matching[x]) != values.end()) {
      --room_[matching[x]];
    } else {
      matching[x] = kUnmatched;
      unmatched_.push_back(x);
    }
  }
  std::erase_if(unmatched_, [&](std::uint32_t x) {
    for (std::uint32_t value : graph.values_of(x)) {
      if (room_[value] == 0) continue;
      --room_[matching[x] = value];
      return true;
    }
    return false;
  });
  while (!unmatched_.empty() && build_layers(graph, matching)) {
    std::erase_if(unmatched_, [&](std::uint32_t x) { return augment(graph, x, matching); });
  }
  return matching.size() - unmatched_.size();
}

/// Breadth first from all unmatched variables; true if some value with room is reached.
bool HopcroftKarp::build_layers(const ValueGraph& graph, std::span<const std::uint32_t> matching) {
  values_.assign(graph.value_count(), {kNoLayer, kUnmatched});
  next_owner_.resize(matching.size());
  for (std::uint32_t x = 0; x < matching.size(); ++x) {
    if (matching[x] == kUnmatched) continue;
    next_owner_[x] = values_[matching[x]].owner;
    values_[matching[x]].owner = x;
  }

  // The queue holds values. Each is written, and kept only if new, which is hard to predict.
  queue_.resize(values_.size() + 1);
  std::size_t queued = 0;
  const auto reach_from = [&](std::uint32_t x, std::uint32_t layer) {
    for (std::uint32_t value : graph.values_of(x)) {
      const std::uint32_t known = values_[value].layer;
      queue_[queued] = value;
      queued += known == kNoLayer ? 1 : 0;
      values_[value].layer = std::min(known, layer);
    }
  };
  for (std::uint32_t x : unmatched_) reach_from(x, 0);
  bool found = false;
  for (std::size_t k = 0; k < queued; ++k) {
    const Node node = values_[queue_[k]];
    found |= room_[queue_[k]] > 0;
    for (auto x = node.owner; x != kUnmatched; x = next_owner_[x]) reach_from(x, node.layer + 1);
  }
  return found;
}

/// Depth first along the layers. A phase tries each variable once.
bool HopcroftKarp::augment(const ValueGraph& graph, std::uint32_t start,
                           std::span<std::uint32_t> matching) {
  path_.assign(1, {start, graph.first_edge(start)});
  while (!path_.empty()) {
    Step& step = path_.back();
    const std::uint32_t layer = path_.size() - 1;
    const std::uint32_t end = graph.first_edge(step.variable + 1);
    while (step.edge < end && values_[graph.value_at(step.edge)].layer != layer) ++step.edge;
    if (step.edge == end) {
      path_.pop_back();
      continue;
    }
    const std::uint32_t value = graph.value_at(step.edge);
    if (room_[value] > 0) {
      --room_[value];
      for (Step moved : path_) matching[moved.variable] = graph.value_at(moved.edge);
      return true;
    }
    if (const std::uint32_t owner = values_[value].owner; owner != kUnmatched) {
      values_[value].owner = next_owner_[owner];
      path_.push_back({owner, graph.first_edge(owner)});
    } else {
      values_[value].layer = kNoLayer;
    }
  }
  return false;
}

}  // namespace alldiff
