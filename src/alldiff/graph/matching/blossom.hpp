#pragma once

#include <span>
#include <vector>

#include "alldiff/graph/value_graph.hpp"

namespace alldiff {

/// Maximum matching in a general graph (Edmonds 1965), with blossoms shrunk by union-find.
/// The graph is a ValueGraph whose values are its variables, each edge listed at both ends.
///
/// For graphs without weights. Shrunk blossoms are never opened again, so a search is near linear
/// and can be repeated for each vertex; `heaviest_pairing` must keep their nesting and duals.
class Blossom {
 public:
  /// Starts from what is still valid of the previous matching. True if the matching is perfect.
  bool maximise(const ValueGraph& graph);

  /// By vertex: its mate, or kUnmatched.
  [[nodiscard]] const std::vector<std::uint32_t>& mates() const { return mate_; }

  /// Right after `maximise`: whether some maximum matching misses the vertex.
  /// After `explore_without(u)`, for a neighbour of u: whether some perfect matching joins them.
  [[nodiscard]] bool is_outer(std::uint32_t vertex) const { return label_[vertex] == Label::outer; }

  /// With a perfect matching: takes `vertex` out and grows the alternating tree of its mate, which
  /// reaches by an even path just the vertices that could be left over instead.
  void explore_without(const ValueGraph& graph, std::uint32_t vertex);

 private:
  enum class Label : std::uint8_t { none, outer, inner };

  void repair_matching(const ValueGraph& graph);
  template <class Done>
  bool grow_tree(const ValueGraph& graph, std::uint32_t root, Done done);
  void mark(std::uint32_t vertex, Label label);
  void clear_tree();
  void flip_path(std::uint32_t end);
  [[nodiscard]] std::uint32_t base_of(std::uint32_t vertex);
  [[nodiscard]] std::uint32_t common_base(std::uint32_t a, std::uint32_t b);
  void shrink(std::uint32_t from, std::uint32_t across, std::uint32_t base);

  std::vector<std::uint32_t> mate_;
  std::vector<Label> label_;
  std::vector<std::uint32_t> parent_;  // the next vertex towards the root, over an unmatched edge
  std::vector<std::uint32_t> base_;
  std::vector<std::uint64_t> visited_;
  std::uint64_t visit_ = 0;
  std::vector<std::uint32_t> tree_;
  std::vector<std::uint32_t> queue_;
};

}  // namespace alldiff
