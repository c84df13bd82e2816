#include "alldiff/search/puzzle.hpp"

namespace alldiff::search {

bool is_number_puzzle(const model::Presolved& presolved) {
  bool has_sum = false;
  bool has_all_different = false;
  bool has_other = false;
  presolved.for_each_constraint([&](const model::Constraint& constraint) {
    const auto* linear = std::get_if<model::Linear>(&constraint);
    if (linear != nullptr && linear->condition.always() && linear->terms.size() <= 4) {
      has_sum |= linear->terms.size() == 3 && linear->relation == model::Relation::equal;
    } else if (std::holds_alternative<model::AllDifferent>(constraint)) {
      has_all_different = true;
    } else {
      has_other |= model::as_absolute(constraint) == nullptr;
    }
  });
  return has_sum && has_all_different && !has_other;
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
