#include "alldiff/search/number_puzzle.hpp"

#include "alldiff/support/disjoint_sets.hpp"

namespace alldiff::search {

namespace {

std::vector<model::VarId> open_variables(const model::Presolved& presolved,
                                         std::span<const model::Term> terms) {
  std::vector<model::VarId> vars;
  for (model::Term term : terms) {
    term = presolved.resolve(term);
    if (!term.is_constant() && !presolved.domains[term.var].fixed()) vars.push_back(term.var);
  }
  return vars;
}

}  // namespace

bool is_number_puzzle(const model::Presolved& presolved, const Tuning& tuning) {
  DisjointSets parts(presolved.images.size());
  std::vector<bool> computed(presolved.images.size());  // in an equation or an absolute value
  std::vector<model::VarId> distinct;                   // in an alldifferent
  const auto join = [&](std::span<const model::Term> terms, bool computes) {
    const std::vector<model::VarId> vars = open_variables(presolved, terms);
    for (model::VarId var : vars) {
      parts.unite(var, vars.front());
      if (computes) {
        computed[var] = true;
      } else {
        distinct.push_back(var);
      }
    }
  };

  bool has_other = false;
  presolved.for_each_constraint([&](const model::Constraint& constraint) {
    if (has_other) return;
    const auto* linear = std::get_if<model::Linear>(&constraint);
    if (linear != nullptr && linear->condition.always() &&
        linear->terms.size() <= tuning.count("puzzle.longest_sum")) {
      if (linear->relation == model::Relation::equal) join(linear->terms, true);
    } else if (const auto* all_different = std::get_if<model::AllDifferent>(&constraint)) {
      join(all_different->terms, false);
    } else if (const model::Arithmetic* absolute = model::as_absolute(constraint)) {
      join(std::array{absolute->left, absolute->result}, true);
    } else {
      has_other = true;
    }
  });
  const auto is_computed = [&](model::VarId var) { return computed[var]; };
  const auto is_with_first = [&](model::VarId var) {
    return parts.leader(var) == parts.leader(distinct.front());
  };
  return !has_other && 2 * std::ranges::count_if(distinct, is_computed) > std::ssize(distinct) &&
         std::ranges::all_of(distinct, is_with_first);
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
