#include "alldiff/search/beliefs/exact_cover.hpp"

namespace alldiff::search {
namespace {

using engine::View;
using AllDifferents = std::vector<std::vector<View>>;

/// Each constraint joins the first layer that has none of its variables; the last takes any.
std::array<AllDifferents, kWordBits> in_layers(ExactCover::Constraints constraints,
                                               const engine::Store& store) {
  std::array<AllDifferents, kWordBits> layers;
  std::vector<Word> layers_of(store.variable_count());
  for (const std::vector<View>& terms : constraints) {
    Word used = 0;
    for (View x : terms) used |= word_if(!store.fixed(x), layers_of[x.var()]);
    const unsigned layer = lowest_bit(~used | bit(kWordBits - 1));
    for (View x : terms) layers_of[x.var()] |= bit(layer);
    layers[layer].push_back(terms);
  }
  return layers;
}

}  // namespace

bool ExactCover::fits(const engine::Store& store, Constraints constraints, const Tuning& tuning) {
  Wide edges = 0;
  std::vector<bool> counted(store.variable_count());
  for (const std::vector<View>& terms : constraints) {
    Wide takers = 0;
    for (View x : terms) {
      takers += store.size(x);
      edges += counted[x.var()] ? 0 : store.size(x);
      counted[x.var()] = true;
    }
    edges += takers + std::min(takers, store.hull(terms).size());  // each value may have slack
  }
  return edges <= tuning.count("belief.edges");
}

ExactCover::ExactCover(const engine::Store& store, Constraints constraints)
    : variables_(store.variable_count(), kNone) {
  std::vector<View> variables;
  for (const std::vector<View>& terms : constraints) {
    for (View x : terms) {
      if (!store.fixed(x)) variables.push_back(View::of(x.var()));
    }
  }
  std::ranges::sort(variables, {}, [&](View x) { return std::pair(store.size(x), x.var()); });
  variables.erase(std::unique(variables.begin(), variables.end()), variables.end());
  variable_count_ = variables.size();

  std::vector<Item> options_by_var(store.variable_count());
  for (View x : variables) {
    variables_[x.var()] = static_cast<Index>(item_count());
    store.for_each(x, [&](Value v) {
      options_by_var[x.var()].push_back(option_count_++);
      atoms_.push_back(x.equals(v));
      return true;
    });
    add_item(options_by_var[x.var()]);
  }
  for (const AllDifferents& layer : in_layers(constraints, store)) {
    std::vector<Item> items;
    for (const std::vector<View>& terms : layer) list_values(terms, options_by_var, items);
    std::ranges::stable_sort(items, {}, &Item::size);
    for (const Item& item : items) add_item(item);
  }
}

/// Appends an item for each value that the open terms can take.
void ExactCover::list_values(std::span<const View> terms, std::span<const Item> options_by_var,
                             std::vector<Item>& items) {
  std::vector<std::pair<Value, Index>> takers;
  std::size_t open = 0;
  for (View x : terms) {
    open += options_by_var[x.var()].empty() ? 0 : 1;
    for (Index option : options_by_var[x.var()])
      takers.emplace_back(x.from_var(atoms_[option].value), option);
  }
  std::ranges::sort(takers);
  const std::size_t first = items.size();
  for (std::size_t k = 0; k < takers.size(); ++k) {
    if (k == 0 || takers[k].first != takers[k - 1].first) items.emplace_back();
    items.back().push_back(takers[k].second);
  }
  if (items.size() - first == open) return;
  for (Item& item : std::span(items).subspan(first)) item.push_back(option_count_++);
}

void ExactCover::add_item(const Item& item) {
  options_.insert(options_.end(), item.begin(), item.end());
  starts_.push_back(static_cast<Index>(options_.size()));
}

}  // namespace alldiff::search
