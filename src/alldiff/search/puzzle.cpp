#include "alldiff/search/puzzle.hpp"

#include "alldiff/support/disjoint_sets.hpp"

namespace alldiff::search {

bool is_number_puzzle(const model::Presolved& presolved) {
  DisjointSets parts(presolved.images.size());
  const auto join = [&](std::span<const model::Term> terms) {
    std::optional<model::VarId> first;
    for (model::Term term : terms) {
      term = presolved.resolve(term);
      if (term.is_constant() || presolved.domains[term.var].fixed()) continue;
      parts.unite(term.var, first.value_or(term.var));
      first = term.var;
    }
    return first;
  };

  bool has_sum = false;
  bool has_other = false;
  std::vector<model::VarId> anchors;  // a variable of each alldifferent
  presolved.for_each_constraint([&](const model::Constraint& constraint) {
    if (has_other) return;
    const auto* linear = std::get_if<model::Linear>(&constraint);
    if (linear != nullptr && linear->condition.always() && linear->terms.size() <= 4) {
      if (linear->relation != model::Relation::equal) return;
      has_sum |= linear->terms.size() > 2;
      join(linear->terms);
    } else if (const auto* all_different = std::get_if<model::AllDifferent>(&constraint)) {
      if (const std::optional<model::VarId> var = join(all_different->terms))
        anchors.push_back(*var);
    } else if (const model::Arithmetic* absolute = model::as_absolute(constraint)) {
      join(std::array{absolute->left, absolute->result});
    } else {
      has_other = true;
    }
  });
  const auto is_with_first = [&](model::VarId var) {
    return parts.leader(var) == parts.leader(anchors.front());
  };
  return has_sum && !has_other && !anchors.empty() && std::ranges::all_of(anchors, is_with_first);
}

std::vector<engine::View> permuted_magnitudes(const model::Instance& instance) {
  const engine::Store& store = instance.engine.store();
  std::vector<bool> is_magnitude(store.variable_count());
  if (instance.engine.refuted()) return {};
  instance.presolved().for_each_constraint([&](const model::Constraint& constraint) {
    if (const auto* c = model::as_absolute(constraint))
      is_magnitude[instance.view(c->result).var()] = true;
  });
  std::vector<engine::View> magnitudes;
  for (const std::vector<engine::View>& terms : instance.all_differents()) {
    const auto counts = [&](engine::View x) { return is_magnitude[x.var()] || store.fixed(x); };
    if (store.hull(terms).size() == terms.size() && std::ranges::all_of(terms, counts))
      magnitudes.insert(magnitudes.end(), terms.begin(), terms.end());
  }
  return magnitudes;
}

}  // namespace alldiff::search
