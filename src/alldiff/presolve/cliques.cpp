// The decomposition in reverse: pairwise disequalities become alldifferent constraints.

#include "alldiff/presolve/bounds.hpp"
#include "alldiff/presolve/clique_cover.hpp"
#include "alldiff/presolve/presolve.hpp"

namespace alldiff::model {

void merge_cliques(Presolved& presolved) {
  constexpr std::size_t kProbesPerDisequality = 64;
  const auto is_roomy = [&](VarId var) {
    return Interval{-kRoomy, kRoomy}.contains(presolved.domains[var].hull());
  };
  std::vector<Separation> edges;
  LinearForm sum;
  presolved.for_each_numbered([&](std::size_t number, const Constraint& constraint) {
    const auto* c = std::get_if<Linear>(&constraint);
    if (c == nullptr || c->relation != Relation::not_equal || !c->condition.always()) return;
    sum.assign(presolved, *c);
    if (sum.items.size() != 2) return;
    const auto [x, a] = sum.items[0];
    const auto [y, b] = sum.items[1];
    if (Wide{a} + b != 0 || sum.constant % a != 0 || magnitude(sum.constant / a) > kRoomy) return;
    if (is_roomy(x) && is_roomy(y))
      edges.push_back({x, y, static_cast<Value>(sum.constant / a), number});
  });
  std::vector<std::size_t> replaced;
  for (Clique& clique : cover_with_cliques(presolved, std::move(edges), kProbesPerDisequality)) {
    replaced.insert(replaced.end(), clique.constraints.begin(), clique.constraints.end());
    presolved.added.emplace_back(AllDifferent{std::move(clique.nodes)});
  }
  presolved.drop(replaced);
}

}  // namespace alldiff::model
