#include "alldiff/graph/light_cuts.hpp"

#include <algorithm>
#include <numeric>

namespace alldiff {
namespace {

/// A graph whose nodes are merged, two at a time.
class Contraction {
 public:
  using Node = std::uint32_t;
  using Sets = std::vector<std::vector<Node>>;

  Contraction(Node nodes, std::span<const Link> links, double limit, std::uint64_t& work)
      : members_(nodes),
        neighbours_(nodes),
        holds_cut_(nodes),
        left_(nodes),
        limit_(limit),
        work_(work) {
    for (Node node = 0; node < nodes; ++node) members_[node] = {node};
    for (const auto& [a, b, weight] : links) {
      add(a, b, weight);
      add(b, a, weight);
    }
  }

  /// Merges along whole links for as long as that leaves a degree of 2.
  void merge_whole_links() {
    constexpr double kWhole = 1 - 1e-7;
    for (Node node = 0; node < members_.size(); ++node) {
      while (left_ > 2 && !members_[node].empty() && !holds_cut_[node]) {
        const auto heaviest = std::max_element(
            neighbours_[node].begin(), neighbours_[node].end(),
            [](const Neighbour& a, const Neighbour& b) { return a.weight < b.weight; });
        if (heaviest == neighbours_[node].end() || heaviest->weight < kWhole ||
            holds_cut_[heaviest->node])
          break;
        merge(node, heaviest->node);
        offer(node);
      }
    }
  }

  /// Adds nodes by how strongly they are tied to those before, and merges the last two.
  void run_phases() {
    std::vector<Node> open;
    std::vector<double> ties(members_.size());
    while (left_ > 1) {
      open.clear();
      for (Node node = 0; node < members_.size(); ++node) {
        ties[node] = 0;
        if (!members_[node].empty()) open.push_back(node);
      }
      work_ += members_.size() + left_ * left_;
      Node previous = 0;
      for (; open.size() > 1; open.pop_back()) {
        std::iter_swap(std::max_element(open.begin(), open.end(),
                                        [&](Node a, Node b) { return ties[a] < ties[b]; }),
                       open.end() - 1);
        previous = open.back();
        for (const auto& [node, weight] : neighbours_[previous]) ties[node] += weight;
      }
      offer(open[0]);
      merge(previous, open[0]);
    }
  }

  [[nodiscard]] Sets take_cuts() { return std::move(cuts_); }

 private:
  struct Neighbour {
    Node node;
    double weight;
  };

  void add(Node from, Node to, double weight) {
    for (Neighbour& known : neighbours_[from]) {
      if (known.node != to) continue;
      known.weight += weight;
      return;
    }
    neighbours_[from].push_back({to, weight});
  }

  void merge(Node kept, Node gone) {
    for (const auto& [other, weight] : neighbours_[gone]) {
      std::erase_if(neighbours_[other], [gone](const Neighbour& n) { return n.node == gone; });
      work_ += 20 + neighbours_[other].size() + neighbours_[kept].size();
      if (other == kept) continue;
      add(kept, other, weight);
      add(other, kept, weight);
    }
    members_[kept].insert(members_[kept].end(), members_[gone].begin(), members_[gone].end());
    members_[gone].clear();
    holds_cut_[kept] = holds_cut_[kept] || holds_cut_[gone];
    --left_;
  }

  /// Sets within sets would be many, and say much the same.
  void offer(Node node) {
    double degree = 0;
    for (const Neighbour& neighbour : neighbours_[node]) degree += neighbour.weight;
    if (degree >= limit_ || holds_cut_[node]) return;
    cuts_.push_back(members_[node]);
    holds_cut_[node] = true;
  }

  Sets members_;  // empty for a node that is gone
  std::vector<std::vector<Neighbour>> neighbours_;
  std::vector<bool> holds_cut_;
  std::size_t left_;
  double limit_;
  std::uint64_t& work_;
  Sets cuts_;
};

}  // namespace

std::vector<std::vector<std::uint32_t>> find_light_cuts(std::uint32_t nodes,
                                                        std::span<const Link> links, double limit,
                                                        std::uint64_t& work) {
  Contraction graph(nodes, links, limit, work);
  graph.merge_whole_links();
  graph.run_phases();
  return graph.take_cuts();
}

}  // namespace alldiff
