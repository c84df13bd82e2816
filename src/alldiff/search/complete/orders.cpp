#include "alldiff/search/complete/orders.hpp"

namespace alldiff::search {

using engine::Atom;
using engine::View;

Orders::Orders(model::Instance& instance, Brancher& brancher, std::uint64_t seed,
               const Tuning& tuning)
    : engine_(instance.engine),
      store_(engine_.store()),
      brancher_(brancher),
      tuning_(tuning),
      random_(seed) {
  for (View x : brancher.decisions()) {
    if (store_.size(x) <= tuning.count("branch.largest_enumerated")) decisions_.push_back(x);
  }
  for (const Terms& terms : instance.all_differents()) {
    if (largest_open(terms) && store_.hull(terms).size() == terms.size()) tight_.push_back(terms);
  }
  std::vector<bool> is_decision(store_.variable_count());
  for (View x : decisions_) is_decision[x.var()] = true;
  for (bool over_decisions : {false, true}) {
    const auto found = std::ranges::find_if(tight_, [&](const Terms& terms) {
      return over_decisions ==
             std::ranges::any_of(terms, [&](View x) { return is_decision[x.var()]; });
    });
    if (found == tight_.end()) continue;
    ends_.push_back(*found);
    for (View& x : ends_.emplace_back(*found)) x = -x;
  }
  kinds_.assign(ends_.size(), Kind::from_end);
  if (!tight_.empty()) kinds_.push_back(Kind::scarcest);
  if (!decisions_.empty()) kinds_.push_back(Kind::in_turn);
  kinds_.push_back(Kind::usual);
}

std::optional<Orders::Fork> Orders::next(std::size_t order, bool at_random) {
  std::optional<Fork> fork;
  if (kinds_[order] == Kind::from_end) fork = from_top(ends_[order], at_random);
  if (kinds_[order] == Kind::scarcest) fork = scarcest(at_random);
  if (!fork && kinds_[order] != Kind::usual) fork = in_turn(at_random);
  return fork ? fork : by_brancher(at_random);
}

std::size_t Orders::open_decisions() const {
  engine_.add_ticks(decisions_.size());
  return std::ranges::count_if(decisions_, [this](View x) { return !store_.fixed(x); });
}

std::optional<Orders::Fork> Orders::by_brancher(bool at_random) {
  const std::optional<Atom> first = brancher_.next();
  if (!first) return std::nullopt;
  const View x = View::of(first->var());
  if (first->is_bound() || store_.size(x) > tuning_.count("branch.largest_enumerated"))
    return Fork{at_random && random_.chance(0.5) ? ~*first : *first, 2};
  return at_random ? on_variable(x, true) : Fork{*first, store_.size(x)};
}

std::optional<Orders::Fork> Orders::in_turn(bool at_random) {
  std::uint32_t first = first_open_;
  while (first < decisions_.size() && store_.fixed(decisions_[first])) ++first;
  if (first == decisions_.size()) return std::nullopt;
  if (first != first_open_) store_.set(first_open_, first);
  return on_variable(decisions_[first], at_random);
}

std::optional<Orders::Fork> Orders::scarcest(bool at_random) {
  const std::optional<View> smallest = smallest_decision();
  std::uint64_t fewest = smallest ? store_.size(*smallest) : ~std::uint64_t{0};
  const Terms* holder = nullptr;
  Value value = 0;
  for (const Terms& terms : tight_) {
    if (fewest <= 2) break;
    const Value least = store_.hull(terms).lo;
    tally_.assign(terms.size(), 0);
    for (View x : terms) {
      engine_.spend(4 + 2 * store_.size(x));
      store_.for_each(x, [&](Value v) { return ++tally_[v - least] > 0; });
    }
    for (std::size_t k = 0; k < tally_.size(); ++k) {
      if (tally_[k] < 2 || tally_[k] >= fewest) continue;
      std::tie(fewest, holder, value) =
          std::tuple(tally_[k], &terms, least + static_cast<Value>(k));
    }
  }
  if (holder != nullptr) return on_value(*holder, value, at_random);
  return smallest ? std::optional(on_variable(*smallest, at_random)) : std::nullopt;
}

/// A decision that is nearly forced comes first, as it tells the constraints where the last value
/// went.
std::optional<Orders::Fork> Orders::from_top(const Terms& terms, bool at_random) {
  const std::optional<View> smallest = smallest_decision();
  if (smallest && store_.size(*smallest) <= tuning_.count("orders.nearly_forced"))
    return on_variable(*smallest, at_random);
  const std::optional<Value> largest = largest_open(terms);
  return largest ? std::optional(on_value(terms, *largest, at_random)) : std::nullopt;
}

std::optional<View> Orders::smallest_decision() {
  std::optional<View> smallest;
  for (View x : decisions_) {
    if (!store_.fixed(x) && (!smallest || store_.size(x) < store_.size(*smallest))) smallest = x;
  }
  engine_.add_ticks(2 * decisions_.size());
  return smallest;
}

Orders::Fork Orders::on_variable(View x, bool at_random) {
  return {brancher_.choose_value(x, at_random ? ValueOrder::random : ValueOrder::min),
          store_.size(x)};
}

/// Some open term has the value. It goes first to one that has the most others: such a term is tied
/// to little that has been decided, so dives get further than with any term or the narrowest.
Orders::Fork Orders::on_value(const Terms& terms, Value v, bool at_random) {
  std::uint64_t ways = 0;
  widest_.clear();
  for (View x : terms) {
    if (store_.fixed(x) || !store_.contains(x, v)) continue;
    ++ways;
    if (!widest_.empty() && store_.size(x) > store_.size(widest_[0])) widest_.clear();
    if (widest_.empty() || store_.size(x) == store_.size(widest_[0])) widest_.push_back(x);
  }
  engine_.add_ticks(4 * terms.size());
  return {widest_[at_random ? random_.below(widest_.size()) : 0].equals(v), ways};
}

std::optional<Value> Orders::largest_open(const Terms& terms) const {
  std::optional<Value> largest;
  for (View x : terms) {
    if (!store_.fixed(x)) largest = std::max(largest.value_or(kMinValue), store_.max(x));
  }
  return largest;
}

}  // namespace alldiff::search
