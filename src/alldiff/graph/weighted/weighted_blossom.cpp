#include "alldiff/graph/weighted/weighted_blossom.hpp"

#include <algorithm>
#include <numeric>
#include <optional>

#include "alldiff/graph/value_graph.hpp"

namespace alldiff {
namespace {

/// Nodes 0..count - 1 are the vertices, and the rest are blossoms. Duals are doubled, to stay
/// whole.
class PrimalDual {
 public:
  PrimalDual(std::uint32_t count, std::span<const WeightedPair> pairs)
      : count_(count),
        pairs_(pairs),
        pairs_at_(count),
        partners_(count, kUnmatched),
        top_(count),
        nodes_(2 * count) {
    Wide heaviest = 0;
    for (const WeightedPair& pair : pairs) {
      pairs_at_[pair.first].push_back(&pair);
      pairs_at_[pair.second].push_back(&pair);
      heaviest = std::max(heaviest, pair.weight);
    }
    for (std::uint32_t vertex = 0; vertex < count; ++vertex) {
      top_[vertex] = nodes_[vertex].base = vertex;
      nodes_[vertex].dual = heaviest;
      unused_.push_back(count + vertex);
    }
  }

  HeaviestPairing run(const Stop& stop) {
    for (plant_forest();; stop.check()) {
      if (grow_forest()) {
        plant_forest();
      } else if (!change_duals()) {
        break;
      }
    }
    HeaviestPairing result{std::move(partners_), {}};
    for (const WeightedPair& pair : pairs_) {
      result.candidates.push_back(top_[pair.first] == top_[pair.second] || slack(pair) == 0);
    }
    return result;
  }

 private:
  enum class Parity : std::uint8_t { none, even, odd };

  struct Link {
    std::uint32_t from = kUnmatched;
    std::uint32_t to = kUnmatched;
  };

  struct Node {
    Wide dual = 0;
    std::uint32_t base = 0;
    std::uint32_t parent = kUnmatched;
    /// An odd cycle from the child with the base. Link k leads from child k to the next.
    std::vector<std::uint32_t> children;
    std::vector<Link> links;
    // Its place in the forest, while it is outermost.
    Parity parity = Parity::none;
    Link entry;
    std::uint64_t visit = 0;
  };

  /// For a pair that joins two outermost nodes.
  [[nodiscard]] Wide slack(const WeightedPair& pair) const {
    return nodes_[pair.first].dual + nodes_[pair.second].dual - 2 * pair.weight;
  }

  [[nodiscard]] Parity parity_at(std::uint32_t vertex) const { return nodes_[top_[vertex]].parity; }

  [[nodiscard]] bool is_outermost_blossom(std::uint32_t node) const {
    return !nodes_[node].children.empty() && nodes_[node].parent == kUnmatched;
  }

  [[nodiscard]] std::uint32_t above(std::uint32_t node) const {
    return nodes_[node].entry.from == kUnmatched ? kUnmatched : top_[nodes_[node].entry.from];
  }

  template <class Visit>
  void for_each_vertex(std::uint32_t node, Visit visit) {
    for (pending_ = {node}; !pending_.empty();) {
      const std::uint32_t next = pending_.back();
      pending_.pop_back();
      if (next < count_) visit(next);
      pending_.insert(pending_.end(), nodes_[next].children.begin(), nodes_[next].children.end());
    }
  }

  void enter(std::uint32_t node, Parity parity, Link entry) {
    nodes_[node].parity = parity;
    nodes_[node].entry = entry;
    if (parity == Parity::even)
      for_each_vertex(node, [&](std::uint32_t v) { queue_.push_back(v); });
  }

  /// Dissolves the blossoms that no dual holds together, and roots a tree at each single vertex.
  void plant_forest() {
    std::vector<std::uint32_t> blossoms(count_);
    std::iota(blossoms.begin(), blossoms.end(), count_);
    while (!blossoms.empty()) {
      const std::uint32_t blossom = blossoms.back();
      blossoms.pop_back();
      if (!is_outermost_blossom(blossom) || nodes_[blossom].dual > 0) continue;
      for (const std::uint32_t child : nodes_[blossom].children) {
        nodes_[child].parent = kUnmatched;
        for_each_vertex(child, [&](std::uint32_t v) { top_[v] = child; });
        blossoms.push_back(child);
      }
      nodes_[blossom] = {};
      unused_.push_back(blossom);
    }
    for (Node& node : nodes_) node.parity = Parity::none;
    queue_.clear();
    for (std::uint32_t vertex = 0; vertex < count_; ++vertex) {
      if (partners_[vertex] == kUnmatched) enter(top_[vertex], Parity::even, {});
    }
  }

  /// Follows tight pairs. True if that led to one more pair.
  bool grow_forest() {
    while (!queue_.empty()) {
      const std::uint32_t from = queue_.back();
      queue_.pop_back();
      for (const WeightedPair* pair : pairs_at_[from]) {
        const std::uint32_t to = pair->first + pair->second - from;
        if (top_[from] == top_[to] || parity_at(to) == Parity::odd || slack(*pair) > 0) continue;
        if (parity_at(to) == Parity::none) {
          const std::uint32_t base = nodes_[top_[to]].base;
          enter(top_[to], Parity::odd, {from, to});
          enter(top_[partners_[base]], Parity::even, {base, partners_[base]});
        } else if (const std::uint32_t fork = common_ancestor(top_[from], top_[to]);
                   fork != kUnmatched) {
          shrink(fork, {from, to});
        } else {
          augment({from, to});
          augment({to, from});
          return true;
        }
      }
    }
    return false;
  }

  std::uint32_t common_ancestor(std::uint32_t one, std::uint32_t other) {
    for (++visit_; one != kUnmatched || other != kUnmatched; std::swap(one, other)) {
      if (one == kUnmatched) continue;
      if (nodes_[one].visit == visit_) return one;
      nodes_[one].visit = visit_;
      one = above(one);
    }
    return kUnmatched;
  }

  void shrink(std::uint32_t fork, Link closing) {
    const std::uint32_t id = unused_.back();
    unused_.pop_back();
    Node& blossom = nodes_[id];
    for (std::uint32_t node = top_[closing.from]; node != fork; node = above(node)) {
      blossom.children.push_back(node);
      blossom.links.push_back(nodes_[node].entry);
    }
    blossom.children.push_back(fork);
    std::reverse(blossom.children.begin(), blossom.children.end());
    std::reverse(blossom.links.begin(), blossom.links.end());
    blossom.links.push_back(closing);
    for (std::uint32_t node = top_[closing.to]; node != fork; node = above(node)) {
      blossom.children.push_back(node);
      blossom.links.push_back({nodes_[node].entry.to, nodes_[node].entry.from});
    }
    blossom.base = nodes_[fork].base;
    blossom.parity = Parity::even;
    blossom.entry = nodes_[fork].entry;
    for (const std::uint32_t child : blossom.children) {
      nodes_[child].parent = id;
      for_each_vertex(child, [&](std::uint32_t vertex) {
        top_[vertex] = id;
        if (nodes_[child].parity == Parity::odd) queue_.push_back(vertex);
      });
    }
  }

  /// Pairs `link.from` with `link.to`, and flips the path from there to the root of its tree.
  void augment(Link link) {
    while (true) {
      const std::uint32_t even = top_[link.from];
      rebase(even, link.from);
      partners_[link.from] = link.to;
      if (above(even) == kUnmatched) return;
      const std::uint32_t odd = above(even);
      link = nodes_[odd].entry;
      rebase(odd, link.to);
      partners_[link.to] = link.from;
    }
  }

  /// Pairs up all vertices of a node but one, which becomes its base.
  void rebase(std::uint32_t outermost, std::uint32_t new_base) {
    for (std::vector<std::pair<std::uint32_t, std::uint32_t>> work{{outermost, new_base}};
         !work.empty();) {
      const auto [id, base] = work.back();
      work.pop_back();
      Node& node = nodes_[id];
      if (node.base == base) continue;
      node.base = base;
      std::uint32_t child = base;
      while (nodes_[child].parent != id) child = nodes_[child].parent;
      const auto shift =
          std::find(node.children.begin(), node.children.end(), child) - node.children.begin();
      std::rotate(node.children.begin(), node.children.begin() + shift, node.children.end());
      std::rotate(node.links.begin(), node.links.begin() + shift, node.links.end());
      work.emplace_back(child, base);
      for (std::size_t k = 1; k < node.links.size(); k += 2) {
        const Link link = node.links[k];
        partners_[link.from] = link.to;
        partners_[link.to] = link.from;
        work.emplace_back(node.children[k], link.from);
        work.emplace_back(node.children[k + 1], link.to);
      }
    }
  }

  /// As far as they can go before a pair turns tight or an odd blossom's dual reaches 0.
  /// False if nothing limits them: no larger pairing exists.
  bool change_duals() {
    std::optional<Wide> step;

    for (const WeightedPair& pair : pairs_) {
      const Parity first = parity_at(pair.first);
      const Parity second = parity_at(pair.second);
      if (top_[pair.first] == top_[pair.second] || first == Parity::odd || second == Parity::odd)
        continue;
      if (first == Parity::none && second == Parity::none) continue;
      const Wide room = first == second ? slack(pair) / 2 : slack(pair);
      if (step && room > *step) continue;
      if (step != room) queue_.clear();
      step = room;
      queue_.push_back(first == Parity::even ? pair.first : pair.second);
    }
    for (std::uint32_t id = count_; id < nodes_.size(); ++id) {
      if (is_outermost_blossom(id) && nodes_[id].parity == Parity::odd) {
        step = std::min(step.value_or(nodes_[id].dual), nodes_[id].dual);
      }
    }
    if (!step) return false;

    const auto change = [&](Parity parity) {
      return parity == Parity::even ? *step : parity == Parity::odd ? -*step : 0;
    };
    for (std::uint32_t vertex = 0; vertex < count_; ++vertex) {
      nodes_[vertex].dual -= change(parity_at(vertex));
    }
    bool spent = false;
    for (std::uint32_t id = count_; id < nodes_.size(); ++id) {
      if (!is_outermost_blossom(id)) continue;
      nodes_[id].dual += change(nodes_[id].parity);
      spent |= nodes_[id].dual == 0;
    }
    if (spent) plant_forest();
    return true;
  }

  std::uint32_t count_;
  std::span<const WeightedPair> pairs_;
  std::vector<std::vector<const WeightedPair*>> pairs_at_;
  std::vector<std::uint32_t> partners_;
  std::vector<std::uint32_t> top_;  // by vertex: the outermost node that holds it
  std::vector<Node> nodes_;
  std::vector<std::uint32_t> unused_;
  std::vector<std::uint32_t> queue_;  // even vertices whose pairs are to be followed
  std::vector<std::uint32_t> pending_;
  std::uint64_t visit_ = 0;
};

}  // namespace

HeaviestPairing heaviest_pairing(std::uint32_t count, std::span<const WeightedPair> pairs,
                                 const Stop& stop) {
  return PrimalDual(count, pairs).run(stop);
}

}  // namespace alldiff
