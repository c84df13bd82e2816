#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "alldiff/support/value.hpp"

namespace alldiff {

/// The labels and queue of Dijkstra's algorithm. A search costs nothing for nodes it never reaches.
/// Ties are common with ranks and reduced costs, so they bypass the heap.
class Dijkstra {
 public:
  static constexpr Value kUnreached = kMaxValue;

  void restart(std::size_t node_count) {
    for (std::uint32_t node : reached_) distance_[node] = kUnreached;
    distance_.resize(node_count, kUnreached);
    reached_.clear();
    heap_.clear();
    settled_.clear();
    scanned_ = 0;
    current_ = kMinValue;
  }

  [[nodiscard]] Value distance(std::uint32_t node) const { return distance_[node]; }

  /// The distance must be less than the node has, and no less than that of the last node settled.
  void reach(std::uint32_t node, Value distance) {
    if (distance_[node] == kUnreached) reached_.push_back(node);
    distance_[node] = distance;
    if (distance == current_) {
      settled_.push_back(node);
    } else {
      heap_.push_back({distance, node});
      std::push_heap(heap_.begin(), heap_.end(), Farther{});
    }
  }

  /// The nearest node not yet returned, if it is nearer than `limit`.
  [[nodiscard]] std::optional<std::uint32_t> next(Value limit) {
    while (scanned_ == settled_.size()) {
      if (heap_.empty() || heap_.front().distance >= limit) return std::nullopt;
      std::pop_heap(heap_.begin(), heap_.end(), Farther{});
      const Entry entry = heap_.back();
      heap_.pop_back();
      current_ = entry.distance;
      if (entry.distance == distance_[entry.node]) settled_.push_back(entry.node);
    }
    return current_ < limit ? std::optional(settled_[scanned_++]) : std::nullopt;
  }

  /// The nodes that `next` has returned.
  [[nodiscard]] std::span<const std::uint32_t> scanned() const {
    return {settled_.data(), scanned_};
  }

 private:
  struct Entry {
    Value distance;
    std::uint32_t node;
  };
  struct Farther {
    bool operator()(const Entry& a, const Entry& b) const { return a.distance > b.distance; }
  };

  std::vector<Value> distance_;
  std::vector<std::uint32_t> reached_;
  std::vector<Entry> heap_;
  std::vector<std::uint32_t> settled_;
  std::size_t scanned_ = 0;
  Value current_ = kMinValue;
};

}  // namespace alldiff
