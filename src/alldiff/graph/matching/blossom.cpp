#include "alldiff/graph/matching/blossom.hpp"

#include <algorithm>
#include <numeric>

namespace alldiff {

void Blossom::repair_matching(const ValueGraph& graph) {
  if (mate_.size() != graph.variable_count()) mate_.assign(graph.variable_count(), kUnmatched);
  for (std::uint32_t u = 0; u < mate_.size(); ++u) {
    if (std::ranges::find(graph.values_of(u), mate_[u]) == graph.values_of(u).end()) {
      mate_[u] = kUnmatched;
    }
  }
  for (std::uint32_t u = 0; u < mate_.size(); ++u) {
    for (std::uint32_t v : graph.values_of(u)) {
      if (mate_[u] != kUnmatched) break;
      if (mate_[v] == kUnmatched) mate_[mate_[u] = v] = u;
    }
  }
}

bool Blossom::maximise(const ValueGraph& graph) {
  repair_matching(graph);
  label_.assign(mate_.size(), Label::none);
  parent_.resize(mate_.size());
  base_.resize(mate_.size());
  std::iota(base_.begin(), base_.end(), 0);
  visited_.resize(mate_.size());
  tree_.clear();
  bool perfect = true;
  for (std::uint32_t root = 0; root < mate_.size(); ++root) {
    if (mate_[root] != kUnmatched) continue;
    if (grow_tree(graph, root, [] { return false; })) {
      clear_tree();
    } else {
      // No augmenting path will ever enter this tree. Its labels stay, and keep later searches out.
      tree_.clear();
      perfect = false;
    }
  }
  return perfect;
}

void Blossom::explore_without(const ValueGraph& graph, std::uint32_t vertex) {
  clear_tree();
  const std::uint32_t root = mate_[vertex];
  mark(vertex, Label::inner);
  mate_[root] = kUnmatched;
  std::span<const std::uint32_t> undecided = graph.values_of(vertex);
  grow_tree(graph, root, [&] {
    while (!undecided.empty() && is_outer(undecided.front())) undecided = undecided.subspan(1);
    return undecided.empty();
  });
  mate_[root] = vertex;
}

/// Breadth first, until `done()` or an augmenting path is found and flipped; true for the latter.
template <class Done>
bool Blossom::grow_tree(const ValueGraph& graph, std::uint32_t root, Done done) {
  queue_.clear();
  mark(root, Label::outer);
  for (std::size_t k = 0; k < queue_.size() && !done(); ++k) {
    const std::uint32_t u = queue_[k];
    for (std::uint32_t v : graph.values_of(u)) {
      if (label_[v] == Label::none) {
        parent_[v] = u;
        if (mate_[v] == kUnmatched) {
          flip_path(v);
          return true;
        }
        mark(v, Label::inner);
        mark(mate_[v], Label::outer);
      } else if (is_outer(v) && base_of(u) != base_of(v)) {
        const std::uint32_t base = common_base(u, v);
        shrink(u, v, base);
        shrink(v, u, base);
      }
    }
  }
  return false;
}

void Blossom::mark(std::uint32_t vertex, Label label) {
  if (label_[vertex] == Label::none) tree_.push_back(vertex);
  label_[vertex] = label;
  if (label == Label::outer) queue_.push_back(vertex);
}

void Blossom::clear_tree() {
  for (std::uint32_t vertex : tree_) {
    label_[vertex] = Label::none;
    base_[vertex] = vertex;
  }
  tree_.clear();
}

void Blossom::flip_path(std::uint32_t end) {
  while (end != kUnmatched) {
    mate_[end] = parent_[end];
    std::swap(end, mate_[parent_[end]]);
  }
}

std::uint32_t Blossom::base_of(std::uint32_t vertex) {
  while (base_[vertex] != vertex) vertex = base_[vertex] = base_[base_[vertex]];
  return vertex;
}

/// Climbs from both vertices in turn, until one meets the trail of the other.
std::uint32_t Blossom::common_base(std::uint32_t a, std::uint32_t b) {
  for (++visit_;; std::swap(a, b)) {
    if (a == kUnmatched) continue;
    a = base_of(a);
    if (visited_[a] == visit_) return a;
    visited_[a] = visit_;
    a = mate_[a] == kUnmatched ? kUnmatched : parent_[mate_[a]];
  }
}

/// Walks one side of a new blossom down to its base, recording the way round the other side.
void Blossom::shrink(std::uint32_t from, std::uint32_t across, std::uint32_t base) {
  while (base_of(from) != base) {
    parent_[from] = across;
    across = mate_[from];
    if (label_[across] == Label::inner) mark(across, Label::outer);
    if (base_[from] == from) base_[from] = base;
    if (base_[across] == across) base_[across] = base;
    from = parent_[across];
  }
}

}  // namespace alldiff
