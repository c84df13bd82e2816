#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>
#include <span>
#include <vector>

namespace alldiff {

/// Strongly connected components in O(n + m) (Tarjan 1972), without recursion.
///
/// For any directed graph with listed edges. The other methods know only a matched value graph,
/// with no lower limits on its values.
class Tarjan {
 public:
  /// `successors(node)` gives a span of nodes, which are 0..node_count - 1.
  template <class Successors>
  void find_components(std::uint32_t node_count, Successors successors) {
    label_.assign(node_count, kUnvisited);
    std::uint32_t component = std::numeric_limits<std::uint32_t>::max();
    const auto enter = [&](std::uint32_t node) {
      stack_.push_back(node);
      label_[node] = stack_.size();
      path_.push_back({successors(node), label_[node], label_[node]});
    };
    for (std::uint32_t start = 0; start < node_count; ++start) {
      if (label_[start] == kUnvisited) enter(start);
      while (!path_.empty()) {
        Frame& top = path_.back();
        auto next = top.untried.begin();
        for (; next != top.untried.end() && label_[*next] != kUnvisited; ++next) {
          top.low = std::min(top.low, label_[*next]);
        }
        if (next != top.untried.end()) {
          top.untried = {next + 1, top.untried.end()};
          enter(*next);
          continue;
        }
        const Frame done = top;
        path_.pop_back();
        if (done.low < done.place) {
          path_.back().low = std::min(path_.back().low, done.low);
          continue;
        }
        for (; stack_.size() >= done.place; stack_.pop_back()) label_[stack_.back()] = component;
        --component;
      }
    }
  }

  /// Components count from 0, and no arc leads to a later one.
  [[nodiscard]] std::uint32_t component(std::uint32_t node) const { return ~label_[node]; }
  [[nodiscard]] bool same_component(std::uint32_t a, std::uint32_t b) const {
    return label_[a] == label_[b];
  }

 private:
  static constexpr std::uint32_t kUnvisited = 0;

  struct Frame {
    std::span<const std::uint32_t> untried;
    std::uint32_t place;
    std::uint32_t low;
  };

  /// A node's place on the stack, from 1; later its component, which is above every place in use.
  std::vector<std::uint32_t> label_;
  std::vector<std::uint32_t> stack_;
  std::vector<Frame> path_;
};

}  // namespace alldiff
