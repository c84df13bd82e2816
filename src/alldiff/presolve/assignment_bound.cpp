// Recognises a minimum-weight alldifferent in a plain model: an objective that sums, over variables
// of one alldifferent, a multiple of each or a constant looked up by it.

#include <algorithm>
#include <map>
#include <unordered_map>
#include <utility>

#include "alldiff/extensions.hpp"
#include "alldiff/presolve/presolve.hpp"

namespace alldiff::model {
namespace {

constexpr std::size_t kFewestPricedTerms = 3;
constexpr Wide kMostChoices = 4'000'000;

/// Costs up to this leave the assignment algorithm room for its sums.
constexpr Wide kDearestChoice = Wide{1} << 38;

/// A part of the objective that depends on one variable alone.
struct Price {
  LinearForm::Item item;
  const Element* lookup;  // none if the item is that variable
};

class Recogniser {
 public:
  explicit Recogniser(Presolved& presolved) : p_(presolved) {}

  void run() {
    if (!find_objective_sum()) return;
    find_prices();
    const AllDifferent* best = nullptr;
    std::size_t most = 0;
    p_.for_each_constraint([&](const Constraint& constraint) {
      const auto* c = std::get_if<AllDifferent>(&constraint);
      if (c == nullptr || !c->except.empty()) return;
      const auto priced = std::count_if(c->terms.begin(), c->terms.end(), [&](Term term) {
        return prices_.contains(p_.resolve(term).var);
      });
      if (std::cmp_greater(priced, most)) std::tie(best, most) = std::pair(c, priced);
    });
    if (most >= kFewestPricedTerms && 2 * most >= prices_.size()) add_bound(Terms(best->terms));
  }

 private:
  /// Finds the longest constraint that reads cost >= items - constant, up to a positive factor.
  bool find_objective_sum() {
    const Term cost = p_.resolve(p_.original.objective->cost());
    LinearForm sum;
    p_.for_each_constraint([&](const Constraint& constraint) {
      const auto* c = std::get_if<Linear>(&constraint);
      if (c == nullptr || !c->condition.always() || c->relation == Relation::not_equal) return;
      if (c->terms.size() <= objective_.items.size()) return;
      sum.assign(p_, *c);
      const auto own = std::find_if(sum.items.begin(), sum.items.end(),
                                    [&](LinearForm::Item item) { return item.var == cost.var; });
      if (own == sum.items.end()) return;
      const bool flipped = (own->coefficient > 0) != cost.negated;
      if (flipped && c->relation != Relation::equal) return;
      objective_ = sum;
      if (!flipped) return;
      objective_.constant = -sum.constant;
      for (LinearForm::Item& item : objective_.items)
        item.coefficient = checked(-Wide{item.coefficient});
    });
    cost_var_ = cost.var;
    return objective_.items.size() > kFewestPricedTerms && fits_value(objective_.constant);
  }

  void find_prices() {
    std::unordered_map<VarId, const Element*> lookups;
    p_.for_each_constraint([&](const Constraint& constraint) {
      const auto* c = std::get_if<Element>(&constraint);
      if (c == nullptr || p_.resolve(c->index).is_constant()) return;
      if (std::all_of(c->array.begin(), c->array.end(), [](Term t) { return t.is_constant(); })) {
        lookups.emplace(p_.resolve(c->result).var, c);
      }
    });
    for (LinearForm::Item item : objective_.items) {
      if (item.var == cost_var_) continue;
      const auto found = lookups.find(item.var);
      const Element* lookup = found == lookups.end() ? nullptr : found->second;
      prices_[lookup != nullptr ? p_.resolve(lookup->index).var : item.var].push_back(
          {item, lookup});
    }
  }

  /// What a price comes to when its variable is `v`.
  [[nodiscard]] Wide amount(const Price& price, Wide v) const {
    if (price.lookup != nullptr) {
      const Term result = p_.resolve(price.lookup->result);
      const auto index = static_cast<std::size_t>(p_.resolve(price.lookup->index).at(v));
      v = result.sign() * (Wide{price.lookup->array[index].offset} - result.offset);
    }
    return std::clamp(v, -kDearestChoice - 1, kDearestChoice + 1) * price.item.coefficient;
  }

  /// Adds total >= the assignment's cost, and the objective's constraint with total in its place.
  void add_bound(Terms terms) {
    WeightedAllDifferent weighted{std::move(terms), {}, {}};
    Wide choices = 0;
    for (Term term : weighted.terms) choices += p_.domain(term).size();
    if (choices > kMostChoices) return;

    std::map<VarId, Value> rest;
    for (LinearForm::Item item : objective_.items) rest[item.var] = item.coefficient;
    Wide reach = 0;
    for (Term& term : weighted.terms) {
      term = p_.resolve(term);
      const std::vector<Price> prices = std::exchange(prices_[term.var], {});
      Wide dearest = 0;
      auto& row = weighted.choices.emplace_back();
      for (Value value : p_.domain(term).values()) {
        Wide cost = 0;
        for (const Price& price : prices) {
          const Wide part = amount(price, term.sign() * (Wide{value} - term.offset));
          if (magnitude(part) > kDearestChoice) return;
          cost += part;
        }
        dearest = std::max(dearest, magnitude(cost));
        row.push_back({value, saturate(cost)});
      }
      reach += dearest;
      for (const Price& price : prices) rest.erase(price.item.var);
    }
    if (reach > kMaxCostSum) return;

    weighted.bound =
        p_.add_variable(Interval{static_cast<Value>(-reach), static_cast<Value>(reach)});
    Linear link{{1}, {weighted.bound}, Relation::at_most, static_cast<Value>(objective_.constant)};
    Linear definition{{-1}, {weighted.bound}, Relation::equal, 0};
    for (const auto& [var, coefficient] : objective_.items) {
      Linear& holder = rest.contains(var) ? link : definition;
      holder.coefficients.push_back(coefficient);
      holder.terms.push_back(Term::of(var));
    }
    p_.added.emplace_back(std::move(link));
    p_.added.emplace_back(std::move(definition));
    p_.added.emplace_back(std::move(weighted));
  }

  Presolved& p_;
  LinearForm objective_;  // items <= constant, where the cost has a negative coefficient
  VarId cost_var_ = Term::kNoVar;
  std::unordered_map<VarId, std::vector<Price>> prices_;
};

}  // namespace

void bound_by_assignment(Presolved& presolved) {
  if (presolved.original.objective) Recogniser(presolved).run();
}

}  // namespace alldiff::model
