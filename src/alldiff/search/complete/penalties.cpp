#include "alldiff/search/complete/penalties.hpp"

namespace alldiff::search {

void Penalties::add(engine::View x, Value weight) {
  weights_.resize(store_.variable_count());
  weights_[x.var()] = weight;
  terms_.push_back(x);
}

Wide Penalties::lower_bound() const {
  Wide bound = constant_;
  for (engine::View x : terms_) bound += Wide{weight(x)} * store_.min(x);
  for (const auto& [weight, x] : passive_) bound += Wide{weight} * store_.min(x);
  for (const Core& core : cores_) bound += core.weight * core.least;
  return bound;
}

std::vector<engine::Atom> Penalties::assumptions() const {
  std::vector<engine::Atom> atoms;
  for (engine::View x : terms_) {
    if (weight(x) >= stratum_ && !store_.fixed(x)) atoms.push_back(x.at_most(store_.min(x)));
  }
  return atoms;
}

bool Penalties::lower_stratum() {
  std::erase_if(terms_, [this](engine::View x) { return weight(x) == 0; });
  std::stable_sort(terms_.begin(), terms_.end(),
                   [this](engine::View x, engine::View y) { return weight(x) > weight(y); });
  const auto next = std::find_if(terms_.begin(), terms_.end(), [this](engine::View x) {
    return weight(x) < stratum_ && !store_.fixed(x);
  });
  if (next == terms_.end()) return false;
  stratum_ = weight(*next) / 2 + 1;
  return true;
}

void Penalties::relax(std::span<const engine::Atom> core) {
  Core sum{{}, 0, kMaxValue};
  Wide step = kMaxValue;
  for (engine::Atom bound : core) {
    const engine::View x{engine::opposite(bound.side), 0};
    sum.terms.push_back(x);
    sum.least += store_.min(x);
    sum.weight = std::min(sum.weight, weight(x));
    step = std::min(step, Wide{x.value_in(bound)} + 1 - store_.min(x));
  }
  sum.least += step;
  for (engine::View x : sum.terms) weights_[x.var()] -= sum.weight;
  cores_.push_back(std::move(sum));
}

}  // namespace alldiff::search
