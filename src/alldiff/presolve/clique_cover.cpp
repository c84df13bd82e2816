#include "alldiff/presolve/clique_cover.hpp"

#include <algorithm>
#include <numeric>
#include <tuple>

namespace alldiff::model {
namespace {

constexpr std::size_t kSmallestClique = 3;

class CliqueFinder {
 public:
  /// Each edge becomes two arcs, one in each direction.
  CliqueFinder(const Presolved& presolved, std::vector<Separation> edges, std::size_t probes)
      : presolved_(presolved),
        arcs_(std::move(edges)),
        covered_(presolved.dropped.size() + presolved.added.size()),
        probes_left_(static_cast<std::int64_t>(probes)) {
    arcs_.reserve(2 * arcs_.size());
    for (std::size_t i = arcs_.size(); i-- > 0;)
      arcs_.push_back({arcs_[i].to, arcs_[i].from, -arcs_[i].shift, arcs_[i].constraint});
    std::sort(arcs_.begin(), arcs_.end(), precedes);
    starts_.resize(arcs_.back().from + 2);
    for (const Separation& arc : arcs_) ++starts_[arc.from + 1];
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  }

  std::vector<Clique> run() {
    std::vector<Clique> cliques;
    for (const Separation& seed : arcs_) {
      if (probes_left_ <= 0) break;
      if (seed.from > seed.to || covered_[seed.constraint]) continue;
      if (++seeds_ % 64 == 0) presolved_.check_stop();
      Clique clique{grow(seed), {}};
      if (clique.nodes.size() < kSmallestClique) continue;
      for (std::size_t i = 0; i < clique.nodes.size(); ++i) {
        for (std::size_t j = 0; j < i; ++j) {
          for (const Separation& arc : between(clique.nodes[i], clique.nodes[j])) {
            covered_[arc.constraint] = true;
            clique.constraints.push_back(arc.constraint);
          }
        }
      }
      cliques.push_back(std::move(clique));
    }
    return cliques;
  }

 private:
  static constexpr auto precedes = [](const Separation& a, const Separation& b) {
    return std::tie(a.from, a.to, a.shift) < std::tie(b.from, b.to, b.shift);
  };

  [[nodiscard]] std::span<const Separation> arcs_from(std::uint32_t node) const {
    return std::span(arcs_).subspan(starts_[node], starts_[node + 1] - starts_[node]);
  }

  std::span<const Separation> between(Term a, Term b) {
    --probes_left_;
    const Separation wanted{a.var, b.var, b.offset - a.offset, 0};
    const auto arcs = arcs_from(a.var);
    const auto [first, last] = std::equal_range(arcs.begin(), arcs.end(), wanted, precedes);
    return {first, last};
  }

  /// Neighbours by uncovered arcs go first, so that a row is not mixed with a box that crosses it.
  Terms grow(const Separation& seed) {
    Terms clique{Term::of(seed.to) + seed.shift};
    for (bool covered : {false, true}) {
      for (const Separation& arc : arcs_from(seed.from)) {
        if (covered_[arc.constraint] != covered) continue;
        const Term candidate = Term::of(arc.to) + arc.shift;
        const auto apart = [&](Term member) { return !between(candidate, member).empty(); };
        if (std::all_of(clique.begin(), clique.end(), apart)) clique.push_back(candidate);
      }
    }
    clique.push_back(Term::of(seed.from));
    return clique;
  }

  const Presolved& presolved_;
  std::vector<Separation> arcs_;
  std::vector<std::uint32_t> starts_;
  std::vector<bool> covered_;  // by constraint
  std::int64_t probes_left_;
  std::size_t seeds_ = 0;
};

}  // namespace

std::vector<Clique> cover_with_cliques(const Presolved& presolved, std::vector<Separation> edges,
                                       std::size_t probes_per_edge) {
  if (edges.empty()) return {};
  const std::size_t probes = probes_per_edge * edges.size();
  return CliqueFinder(presolved, std::move(edges), probes).run();
}

}  // namespace alldiff::model
