#include "alldiff/graph/matching/hopcroft_karp.hpp"

#include <algorithm>
#include <utility>

namespace alldiff {
namespace {

constexpr std::uint32_t kNoLayer = kUnmatched;

/// A large graph is not in the cache, so the search asks for what it needs this many values ahead.
constexpr std::size_t kQueueLookahead = 8;

}  // namespace

std::size_t HopcroftKarp::maximise(const ValueGraph& graph,
                                   std::span<const std::uint32_t> capacities,
                                   std::span<std::uint32_t> matching) {
  room_.assign(capacities.begin(), capacities.end());
  room_.resize(graph.value_count(), 1);
  start_greedily(graph, matching);
  while (!unmatched_.empty() && search_without_layers(graph, matching)) continue;
  if (unmatched_.empty()) return matching.size();
  suitors_.build(graph.value_count(), [&](auto put) {
    for (std::uint32_t x = 0; x < matching.size(); ++x) {
      for (std::uint32_t value : graph.values_of(x)) put(value, x);
    }
  });
  while (!unmatched_.empty()) {
    build_layers(matching);
    std::erase_if(unmatched_, [&](std::uint32_t x) { return augment(graph, x, matching); });
  }
  return matching.size() - std::count(matching.begin(), matching.end(), kUnmatched);
}

void HopcroftKarp::start_greedily(const ValueGraph& graph, std::span<std::uint32_t> matching) {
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
}

void HopcroftKarp::flip_path(const ValueGraph& graph, std::span<std::uint32_t> matching) {
  --room_[graph.value_at(path_.back().edge)];
  for (Step moved : path_) matching[moved.variable] = graph.value_at(moved.edge);
}

/// One linear pass of disjoint depth-first searches that look ahead for room (Pothen and Fan 1990).
/// It often finishes a dense graph or a repair. True if it matched at least half of those left.
bool HopcroftKarp::search_without_layers(const ValueGraph& graph,
                                         std::span<std::uint32_t> matching) {
  first_owner_.assign(room_.size(), kUnmatched);
  next_owner_.resize(matching.size());
  for (std::uint32_t x = 0; x < matching.size(); ++x) {
    if (matching[x] != kUnmatched) next_owner_[x] = std::exchange(first_owner_[matching[x]], x);
  }
  const auto finds_room = [&](std::uint32_t x) {
    const auto values = graph.values_of(x);
    const auto found =
        std::ranges::find_if(values, [this](auto value) { return room_[value] > 0; });
    const std::uint32_t skipped = found == values.end() ? 0 : found - values.begin();
    path_.push_back({x, graph.first_edge(x) + skipped});
    return found != values.end();
  };
  const std::size_t before = unmatched_.size();
  std::erase_if(unmatched_, [&](std::uint32_t start) {
    path_.clear();
    for (bool found = finds_room(start); !found;) {
      Step& step = path_.back();
      if (step.edge == graph.first_edge(step.variable + 1)) {
        path_.pop_back();
        if (path_.empty()) return false;
      } else if (auto& owner = first_owner_[graph.value_at(step.edge)]; owner == kUnmatched) {
        ++step.edge;
      } else {
        found = finds_room(std::exchange(owner, next_owner_[owner]));
      }
    }
    flip_path(graph, matching);
    return true;
  });
  return 2 * unmatched_.size() <= before;
}

/// Breadth first from the values with room, backwards along alternating paths.
void HopcroftKarp::build_layers(std::span<const std::uint32_t> matching) {
  const std::uint32_t none = room_.size();  // stands for the value of an unmatched variable
  tried_.assign(none, 0);
  layer_.assign(none + 1, kNoLayer);
  layer_[none] = 0;
  queue_.resize(none + 1);
  std::size_t queued = 0;
  // Each value is written to the queue, and kept only if it is new, which is hard to predict.
  const auto reach = [&](std::uint32_t value, std::uint32_t layer) {
    const std::uint32_t known = layer_[value];
    queue_[queued] = value;
    queued += known == kNoLayer ? 1 : 0;
    layer_[value] = std::min(known, layer);
  };
  for (std::uint32_t value = 0; value < none; ++value) {
    if (room_[value] > 0) reach(value, 0);
  }
  for (std::size_t k = 0; k < queued; ++k) {
    __builtin_prefetch(suitors_[queue_[std::min(k + kQueueLookahead, queued - 1)]].data());
    const std::uint32_t layer = layer_[queue_[k]] + 1;
    for (std::uint32_t x : suitors_[queue_[k]]) reach(std::min(matching[x], none), layer);
  }
}

/// A variable matched to the value that this phase has not tried to move, if any.
std::uint32_t HopcroftKarp::untried_owner(std::uint32_t value,
                                          std::span<const std::uint32_t> matching) {
  for (const auto suitors = suitors_[value]; tried_[value] < suitors.size();) {
    const std::uint32_t x = suitors[tried_[value]++];
    if (matching[x] == value) return x;
  }
  return kUnmatched;
}

/// Depth first down the layers. True if `start` needs no later phase: it is matched or never can
/// be.
bool HopcroftKarp::augment(const ValueGraph& graph, std::uint32_t start,
                           std::span<std::uint32_t> matching) {
  std::uint32_t distance = kNoLayer;
  for (std::uint32_t value : graph.values_of(start)) distance = std::min(distance, layer_[value]);
  if (distance == kNoLayer) return true;
  path_.assign(1, {start, graph.first_edge(start)});
  while (!path_.empty()) {
    Step& step = path_.back();
    const std::uint32_t layer = distance + 1 - path_.size();
    const std::uint32_t end = graph.first_edge(step.variable + 1);
    while (step.edge < end && layer_[graph.value_at(step.edge)] != layer) ++step.edge;
    if (step.edge == end) {
      path_.pop_back();
      continue;
    }
    const std::uint32_t value = graph.value_at(step.edge);
    if (room_[value] > 0) {
      flip_path(graph, matching);
      return true;
    }
    const std::uint32_t owner = layer == 0 ? kUnmatched : untried_owner(value, matching);
    if (owner == kUnmatched) {
      ++step.edge;
    } else {
      path_.push_back({owner, graph.first_edge(owner)});
    }
  }
  return false;
}

}  // namespace alldiff
