// The decomposition in reverse: pairwise disequalities become alldifferent constraints.

#include <algorithm>
#include <numeric>
#include <tuple>

#include "alldiff/presolve/bounds.hpp"
#include "alldiff/presolve/presolve.hpp"

namespace alldiff::model {
namespace {

constexpr std::size_t kSmallestClique = 3;

/// The search may test this many pairs for each disequality, which keeps it near linear.
constexpr std::size_t kProbesPerEdge = 64;

/// from != to + shift. Each disequality gives two, one in each direction.
struct Arc {
  VarId from, to;
  Value shift;
  std::uint32_t constraint;

  [[nodiscard]] auto key() const { return std::tie(from, to, shift); }
};

/// Covers the arcs with cliques, greedily. A clique is a set of terms x + offset.
class CliqueFinder {
 public:
  CliqueFinder(Presolved& presolved, std::vector<Arc> arcs)
      : presolved_(presolved), arcs_(std::move(arcs)), starts_(presolved.images.size() + 1) {
    std::sort(arcs_.begin(), arcs_.end(),
              [](const Arc& a, const Arc& b) { return a.key() < b.key(); });
    for (const Arc& arc : arcs_) ++starts_[arc.from + 1];
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    probes_left_ = static_cast<std::int64_t>(kProbesPerEdge * arcs_.size() / 2);
  }

  void run() {
    for (const Arc& seed : arcs_) {
      if (probes_left_ <= 0) return;
      if (seed.from > seed.to || presolved_.dropped[seed.constraint]) continue;
      if (++seeds_ % 64 == 0) presolved_.check_stop();
      Terms clique = grow(seed);
      if (clique.size() < kSmallestClique) continue;
      for (std::size_t i = 0; i < clique.size(); ++i) {
        for (std::size_t j = 0; j < i; ++j) {
          for (const Arc& arc : between(clique[i], clique[j]))
            presolved_.dropped[arc.constraint] = true;
        }
      }
      presolved_.added.emplace_back(AllDifferent{std::move(clique)});
    }
  }

 private:
  [[nodiscard]] std::span<const Arc> arcs_from(VarId var) const {
    return std::span(arcs_).subspan(starts_[var], starts_[var + 1] - starts_[var]);
  }

  /// The disequalities that keep two terms apart.
  std::span<const Arc> between(Term a, Term b) {
    --probes_left_;
    const Arc wanted{a.var, b.var, b.offset - a.offset, 0};
    const auto arcs = arcs_from(a.var);
    const auto [first, last] =
        std::equal_range(arcs.begin(), arcs.end(), wanted,
                         [](const Arc& x, const Arc& y) { return x.key() < y.key(); });
    return {first, last};
  }

  /// Neighbours by uncovered arcs go first, so that a row is not mixed with a box that crosses it.
  Terms grow(const Arc& seed) {
    Terms clique{Term::of(seed.to) + seed.shift};
    for (bool covered : {false, true}) {
      for (const Arc& arc : arcs_from(seed.from)) {
        if (presolved_.dropped[arc.constraint] != covered) continue;
        const Term candidate = Term::of(arc.to) + arc.shift;
        const auto apart = [&](Term member) { return !between(candidate, member).empty(); };
        if (std::all_of(clique.begin(), clique.end(), apart)) clique.push_back(candidate);
      }
    }
    clique.push_back(Term::of(seed.from));
    return clique;
  }

  Presolved& presolved_;
  std::vector<Arc> arcs_;
  std::vector<std::uint32_t> starts_;
  std::int64_t probes_left_;
  std::size_t seeds_ = 0;
};

}  // namespace

void merge_cliques(Presolved& presolved) {
  const auto is_roomy = [&](VarId var) {
    return Interval{-kRoomy, kRoomy}.contains(presolved.domains[var].hull());
  };
  std::vector<Arc> arcs;
  LinearForm sum;
  for (std::uint32_t i = 0; i < presolved.dropped.size(); ++i) {
    const auto* c = std::get_if<Linear>(&presolved.original.constraints[i]);
    if (c == nullptr || c->relation != Relation::not_equal || !c->condition.always()) continue;
    if (i % 4096 == 0) presolved.check_stop();
    sum.assign(presolved, *c);
    if (sum.items.size() != 2) continue;
    const auto [x, a] = sum.items[0];
    const auto [y, b] = sum.items[1];
    if (Wide{a} + b != 0 || sum.constant % a != 0 || magnitude(sum.constant / a) > kRoomy) continue;
    const auto shift = static_cast<Value>(sum.constant / a);
    if (!is_roomy(x) || !is_roomy(y)) continue;
    arcs.push_back({x, y, shift, i});
    arcs.push_back({y, x, -shift, i});
  }
  if (!arcs.empty()) CliqueFinder(presolved, std::move(arcs)).run();
}

}  // namespace alldiff::model
