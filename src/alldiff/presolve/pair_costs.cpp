// Finds a quadratic assignment in a plain model: an objective of which much depends on two terms of
// one alldifferent at a time.

#include "alldiff/presolve/pair_costs.hpp"

#include <algorithm>
#include <utility>

#include "alldiff/presolve/presolve.hpp"

namespace alldiff::model {
namespace {

constexpr std::size_t kFewestPairedTerms = 3;
constexpr std::size_t kMostPairAtoms = 1 << 20;

/// In the tables of all pairs: 16 MB, or some forty terms that all interact.
constexpr std::size_t kMostPairCells = 1 << 21;

/// The lists of terms that all differ, and have few enough values between them.
std::vector<const Terms*> short_distinct_lists(const Presolved& p) {
  std::vector<const Terms*> lists;
  const auto consider = [&](const Terms& terms) {
    const auto is_small = [&](Term t) {
      return p.domain(t).size() <= QuadraticCosts::kMostColumns;
    };
    if (terms.size() >= kFewestPairedTerms && terms.size() <= QuadraticCosts::kMostColumns &&
        std::ranges::all_of(terms, is_small))
      lists.push_back(&terms);
  };
  p.for_each_constraint([&](const Constraint& constraint) {
    if (const auto* c = std::get_if<AllDifferent>(&constraint); c != nullptr && c->except.empty())
      consider(c->terms);
    if (const auto* c = std::get_if<WeightedAllDifferent>(&constraint)) consider(c->terms);
    if (const auto* c = std::get_if<Circuit>(&constraint)) consider(c->successors);
    if (const auto* c = std::get_if<Inverse>(&constraint)) {
      consider(c->forward);
      consider(c->backward);
    }
  });
  return lists;
}

class PairPricer {
 public:
  explicit PairPricer(Presolved& presolved)
      : p_(presolved),
        view_(presolved, kMostPairAtoms),
        sum_(objective_sum(view_)),
        row_of_(presolved.images.size(), kUnmatched) {}

  void run(const std::vector<const Terms*>& lists) {
    if (!fits_value(-sum_.constant) || !choose_terms(lists)) return;
    const std::size_t columns = found_.values.size();
    QuadraticCosts costs{found_.terms.size(), columns, {}};
    prices_.resize(view_.atom_count());
    known_.resize(view_.atom_count());
    known_[AtomView::kTrue] = true;
    for (Term term : found_.terms) {
      for (AtomView::Case c : view_.cases(term)) known_[c.atom] = true;
    }

    found_.rest = {sum_.factor, sum_.constant, {}};
    std::vector<LinearForm::Item> priced;
    for (LinearForm::Item item : sum_.items) {
      p_.check_stop();
      (price_pair(item) || price_single(item) ? priced : found_.rest.items).push_back(item);
    }
    if (parts_.empty()) return;
    costs.linear = linear_costs();
    std::optional<QuadraticCosts> all = with_pairs(std::move(costs), parts_, p_.stop);
    if (!all) return;
    found_.costs = std::move(*all);
    found_.total = add_total(priced);
    p_.for_each_constraint([this](const Constraint& constraint) {
      const auto* c = std::get_if<AllDifferent>(&constraint);
      found_.has_stated_level |= c != nullptr && c->level && c->terms == found_.terms;
    });
    p_.pair_costs = std::make_shared<PairCosts>(std::move(found_));
  }

 private:
  /// Notes the row that each source belongs to, or forgets them again.
  void mark(const Terms& terms, bool on) {
    for (std::uint32_t row = 0; row < terms.size(); ++row) {
      const Term term = p_.resolve(terms[row]);
      if (!term.is_constant()) row_of_[view_.sources(term.var).vars[0]] = on ? row : kUnmatched;
    }
  }

  /// Takes the list that has most of the objective's pairs, if that is one for every two terms.
  bool choose_terms(const std::vector<const Terms*>& lists) {
    std::vector<AtomView::Sources> pairs;
    for (LinearForm::Item item : sum_.items) {
      if (view_.sources(item.var).is_pair()) pairs.push_back(view_.sources(item.var));
    }
    std::size_t most = 1;
    for (const Terms* terms : lists) {
      if (pairs.size() <= most) break;
      p_.check_stop();
      if (!std::ranges::all_of(*terms, [this](Term t) { return view_.has_cases(t); })) continue;
      mark(*terms, true);
      const auto count = static_cast<std::size_t>(std::ranges::count_if(
          pairs, [this](AtomView::Sources sources) { return has_rows(sources); }));
      mark(*terms, false);
      if (count <= most || 2 * count < terms->size()) continue;
      std::vector<Value> values;
      for (Term term : *terms) {
        for (Value v : p_.domain(term).values()) values.push_back(v);
      }
      values = Domain::of_values(values).values();
      if (values.size() > QuadraticCosts::kMostColumns ||
          count * values.size() * values.size() > kMostPairCells)
        continue;
      most = count;
      found_.terms = *terms;
      found_.values = std::move(values);
    }
    mark(found_.terms, true);
    return !found_.terms.empty();
  }

  [[nodiscard]] bool has_rows(AtomView::Sources sources) const {
    const auto has_row = [this](VarId var) {
      return row_of_[var] != kUnmatched && p_.domains[var].size() <= QuadraticCosts::kMostColumns;
    };
    return sources.is_pair() && has_row(sources.vars[0]) && has_row(sources.vars[1]);
  }

  [[nodiscard]] std::size_t column_of(Value v) const {
    return std::lower_bound(found_.values.begin(), found_.values.end(), v) - found_.values.begin();
  }

  /// For each value of a source, the value of its row's term.
  [[nodiscard]] std::vector<Value> term_values(VarId source) const {
    const std::vector<Value> values = p_.domains[source].values();
    return tabulate(p_, view_.definitions(), p_.resolve(found_.terms[row_of_[source]]),
                    std::array{Given{source, values}});
  }

  /// Whether there is room for an item of this magnitude, which it then takes.
  bool make_room(Wide extent) {
    if (extent > QuadraticCosts::kMostCost - reach_) return false;
    reach_ += static_cast<Value>(extent);
    return true;
  }

  bool price_pair(LinearForm::Item item) {
    const AtomView::Sources sources = view_.sources(item.var);
    if (!has_rows(sources)) return false;
    const std::vector<Value> entries = view_.pair_table(item.var);
    Wide extent = 0;
    for (Value entry : entries) {
      if (entry != kImpossible)
        extent = std::max(extent, magnitude(Wide{entry} * item.coefficient));
    }
    if (!make_room(extent)) return false;

    const std::size_t columns = found_.values.size();
    const std::vector<Value> seconds = term_values(sources.vars[1]);
    std::vector<Value> costs(columns * columns, kForbidden);
    auto next = entries.begin();
    for (Value a : term_values(sources.vars[0])) {
      for (Value b : seconds) {
        const Value entry = *next++;
        if (entry == kImpossible || a == kImpossible || b == kImpossible || a == b) continue;
        Value& cost = costs[column_of(a) * columns + column_of(b)];
        cost = std::min(cost, entry * item.coefficient);
      }
    }
    parts_.push_back({row_of_[sources.vars[0]], row_of_[sources.vars[1]], std::move(costs)});
    return true;
  }

  bool price_single(LinearForm::Item item) {
    if (!view_.has_cases(Term::of(item.var))) return false;
    const AtomView::Cases parts = view_.sum(Term::of(item.var));
    Wide extent = 0;
    for (const auto& [atom, value] : parts) {
      extent += magnitude(Wide{value} * item.coefficient);
      if (!known_[atom] || extent > QuadraticCosts::kMostCost) return false;
    }
    if (!make_room(extent)) return false;
    for (const auto& [atom, value] : parts) prices_[atom] += value * item.coefficient;
    return true;
  }

  /// Each value costs as much as its cheapest atom. An atom is paid for by the first term to ask.
  [[nodiscard]] std::vector<Value> linear_costs() {
    const std::size_t columns = found_.values.size();
    std::vector<Value> costs(found_.terms.size() * columns, kForbidden);
    Value always = std::exchange(prices_[AtomView::kTrue], 0);
    for (std::size_t row = 0; row < found_.terms.size(); ++row, always = 0) {
      for (const auto& [atom, value] : view_.cases(found_.terms[row])) {
        Value& cost = costs[row * columns + column_of(value)];
        cost = std::min(cost, std::exchange(prices_[atom], 0) + always);
      }
    }
    std::replace(costs.begin(), costs.end(), kForbidden, Value{0});
    return costs;
  }

  /// The cost itself if nothing else is in it, or else a new variable for the priced items.
  Term add_total(const std::vector<LinearForm::Item>& priced) {
    const Term cost = p_.original.objective->cost();
    const Interval range = p_.domain(cost).hull();
    if (found_.rest.items.empty() && sum_.factor == 1 &&
        std::max({magnitude(sum_.constant), magnitude(Wide{p_.resolve(cost).offset}),
                  -Wide{range.lo}, Wide{range.hi}}) <= kMaxCostSum) {
      return cost + -sum_.constant;
    }
    const Term total = p_.add_variable(Interval{-reach_, reach_});
    const auto add = [this](Linear c, const std::vector<LinearForm::Item>& items) {
      for (const auto& [var, coefficient] : items) {
        c.coefficients.push_back(coefficient);
        c.terms.push_back(Term::of(var));
      }
      p_.bounds.emplace_back(std::move(c));
    };
    add({{-1}, {total}}, priced);
    add({{-sum_.factor, 1}, {cost, total}, Relation::at_most, static_cast<Value>(-sum_.constant)},
        found_.rest.items);
    return total;
  }

  Presolved& p_;
  AtomView view_;
  ObjectiveSum sum_;
  PairCosts found_;
  std::vector<std::uint32_t> row_of_;  // by source
  std::vector<bool> known_;            // by atom: whether it belongs to a row
  std::vector<Value> prices_;          // by atom
  std::vector<QuadraticCosts::Table> parts_;
  Value reach_ = 0;  // the priced items add up to no greater magnitude
};

}  // namespace

void find_pair_costs(Presolved& presolved) {
  if (!presolved.original.objective) return;
  const std::vector<const Terms*> lists = short_distinct_lists(presolved);
  if (!lists.empty()) PairPricer(presolved).run(lists);
}

}  // namespace alldiff::model
