#include "solver/priced_model.hpp"

#include <algorithm>

#include "alldiff/model/check.hpp"

namespace alldiff::testing {
namespace {

using namespace model;

class PricedModelMaker {
 public:
  PricedModelMaker(Random& random, bool list_all) : random_(random), list_all_(list_all) {}

  PricedModel make() {
    out_.has_huge_costs = random_.chance(0.2);
    add_core();
    for (auto rules = random_.below(5); rules > 0; --rules) add_rule();
    if (random_.chance(0.9)) problem_.objective = {total(prices()), random_.chance(0.3)};
    values_.resize(problem_.variables.size());
    try_from(0);
    return std::move(out_);
  }

 private:
  using Compute = std::function<Wide(const Solution&)>;

  struct Sum {
    std::vector<Value> coefficients;
    Terms terms;
    void add(Value coefficient, Term term) {
      coefficients.push_back(coefficient);
      terms.push_back(term);
    }
  };

  Terms decide(Value count, Value values, bool distinct) {
    Terms terms;
    const auto first = static_cast<VarId>(problem_.variables.size());
    for (Value i = 0; i < count; ++i) {
      const Term view{static_cast<VarId>(first + i), random_.chance(0.1), random_.between(-2, 2)};
      Domain own = Interval{0, values - 1};
      if (random_.chance(0.15)) own.remove(random_.between(0, values - 1));
      std::vector<Value> inner;
      for (Value v : own.values()) inner.push_back(view.sign() * (v - view.offset));
      problem_.add_variable(Domain::of_values(inner));
      rules_.emplace_back();
      rivals_.push_back(distinct ? terms : Terms());
      terms.push_back(view);
      decisions_.push_back(view);
    }
    return terms;
  }

  Term compute(const Domain& values, Compute rule) {
    rules_.push_back(std::move(rule));
    return problem_.add_variable(values, random_.chance(0.7));
  }

  [[nodiscard]] Interval range_of(Term term) const {
    if (term.is_constant()) return {term.offset, term.offset};
    const Domain& values = problem_.variables[term.var].domain;
    const auto [lo, hi] = std::minmax({term.at(values.min()), term.at(values.max())});
    return {static_cast<Value>(lo), static_cast<Value>(hi)};
  }

  void post(Constraint constraint) { problem_.constraints.push_back(std::move(constraint)); }
  Term any() { return places_[random_.below(places_.size())]; }

  void add_core() {
    const auto kind = random_.below(9);
    const Value n = random_.between(kind == 7 ? 3 : 4, kind == 4 || kind == 5 ? 6
                                                       : kind == 7            ? 4
                                                                              : 5);
    if (kind == 0 || kind == 8) {
      post(AllDifferent{places_ = decide(n, n + random_.between(0, 1), true)});
    } else if (kind == 1) {
      post(AllDifferent{places_ = decide(n, std::min<Value>(n, 3), false), {}, Domain{0}});
    } else if (kind == 2) {
      post(Cardinality{
          places_ = decide(n, 3, false), {0, 1, 2}, {{0, 2}, {1, 2}, {random_.between(0, 1), 3}}});
    } else if (kind == 3) {
      places_ = decide(n, 3, false);
      for (Value v = 0; v < 3; ++v)
        extras_.push_back(count(v, random_.chance(0.7) ? Domain{0, 2, 3} : Domain{1, 2}));
    } else if (kind == 4 || kind == 5) {
      post(Circuit{places_ = decide(n, n, true), random_.chance(0.25)});
    } else if (kind == 6) {
      add_inverse(n);
    } else {
      add_packed(n);
    }
  }

  Term count(Value v, const Domain& totals) {
    const Term total = compute(totals, [terms = places_, v](const Solution& s) {
      return std::ranges::count_if(terms, [&](Term term) { return term.in(s) == v; });
    });
    post(Count{places_, v, total});
    return total;
  }

  void add_inverse(Value n) {
    const Terms forward = decide(n, n, true);
    Terms backward;
    for (Value j = 0; j < n; ++j) {
      backward.push_back(compute(Interval{0, n - 1}, [forward, j](const Solution& s) {
        return std::ranges::find_if(forward, [&](Term term) { return term.in(s) == j; }) -
               forward.begin();
      }));
    }
    post(Inverse{forward, backward});
    places_ = random_.chance(0.5) ? backward : forward;
    extras_ = random_.chance(0.5) ? backward : forward;
  }

  void add_packed(Value n) {
    const bool by_index = random_.chance(0.5);
    const Value size = by_index ? 2 : n;
    const Terms rows = decide(n, size, !by_index);
    const Terms columns = decide(n, size, !by_index);
    for (Value i = 0; i < n; ++i) places_.push_back(total({{size, 1}, {rows[i], columns[i]}}));
    for (const Terms& terms : by_index ? std::vector<Terms>{places_} : std::vector{rows, columns})
      post(AllDifferent{terms});
    extras_ = rows;
  }

  Term total(const Sum& sum) {
    Interval range{0, 0};
    for (std::size_t k = 0; k < sum.terms.size(); ++k) {
      const Interval own = range_of(sum.terms[k]);
      range.lo += std::min(sum.coefficients[k] * own.lo, sum.coefficients[k] * own.hi);
      range.hi += std::max(sum.coefficients[k] * own.lo, sum.coefficients[k] * own.hi);
    }
    Sum equation = sum;
    equation.add(-1, compute(range, [sum](const Solution& s) {
      Wide all = 0;
      for (std::size_t k = 0; k < sum.terms.size(); ++k)
        all += sum.coefficients[k] * sum.terms[k].in(s);
      return all;
    }));
    post(Linear{equation.coefficients, equation.terms});
    return equation.terms.back();
  }

  Term test(const Sum& sum, Relation relation, Value constant) {
    Linear c{sum.coefficients, sum.terms, relation, constant};
    c.condition = {compute(Interval{0, 1}, [c](const Solution& s) { return holds(c, s); }), true};
    post(c);
    return c.condition.literal;
  }

  /// Some of them differ only in their last digits, which a double cannot hold.
  Value amount() {
    const Value small = random_.between(-3, 20);
    return out_.has_huge_costs ? random_.between(0, 3) * (Value{1} << 56) + small : small;
  }

  void add_price(Sum& sum, Term x) {
    const Interval range = range_of(x);
    std::vector<Value> costs;
    for (Value v = range.lo; v <= range.hi; ++v) costs.push_back(amount());
    const auto spelling = random_.below(range.size() > 7 || out_.has_huge_costs ? 2 : 5);
    if (spelling == 2) {
      for (Value v = range.lo; v <= range.hi; ++v)
        sum.add(costs[v - range.lo], test({{1}, {x}}, Relation::equal, v));
    } else if (spelling == 3) {
      sum.add(random_.between(1, 9), distance(x + -random_.between(range.lo, range.hi)));
    } else if (spelling == 4) {
      sum.add(random_.between(-5, 5), x);
    } else {
      const Term cost = compute(
          Interval{std::ranges::min(costs), std::ranges::max(costs)},
          [=](const Solution& s) { return costs.at(static_cast<std::size_t>(x.in(s)-range.lo)); });
      Element lookup{x + -range.lo, {}, cost};
      Table table{{x, cost}, {}};
      for (Value v = range.lo; v <= range.hi; ++v) {
        lookup.array.push_back(Term::constant(costs[v - range.lo]));
        table.tuples.insert(table.tuples.end(), {v, costs[v - range.lo]});
      }
      spelling == 0 ? post(lookup) : post(table);
      sum.add(1, cost);
    }
  }

  Term distance(Term x) {
    const Interval range = range_of(x);
    const Term result = compute(Interval{0, std::max(-range.lo, range.hi)},
                                [x](const Solution& s) { return magnitude(x.in(s)); });
    post(Arithmetic{Operator::absolute, x, {}, result});
    return result;
  }

  Sum loads() {
    Sum sum;
    for (Term x : places_) add_price(sum, x);
    return sum;
  }

  Sum prices() {
    Sum sum = loads();
    if (random_.chance(0.2)) sum = {{1}, {total(sum)}};
    if (!extras_.empty() && random_.chance(0.5))
      add_price(sum, extras_[random_.below(extras_.size())]);
    const auto kind = random_.below(10);
    if (kind == 0)
      sum.add(random_.between(-9, 9),
              test({{1, -1}, {any(), any()}}, static_cast<Relation>(random_.below(3)),
                   random_.between(-1, 1)));
    if (kind == 1) sum.add(random_.between(1, 9), distance(total({{1, -1}, {any(), any()}})));
    if (kind == 2) {
      const Term a = any();
      const Term b = any();
      const Term product =
          compute(Interval{0, 300}, [a, b](const Solution& s) { return a.in(s)*b.in(s); });
      post(Arithmetic{Operator::times, a, b, product});
      sum.add(random_.between(-3, 3), product);
    }
    if (kind == 3 && !out_.has_huge_costs) {
      const Term most = compute(Interval{-100, 100}, [terms = sum.terms](const Solution& s) {
        return std::ranges::max(terms, {}, [&](Term term) { return term.in(s); }).in(s);
      });
      post(Maximum{sum.terms, most});
      sum.add(random_.between(1, 5), most);
    }
    return sum;
  }

  void add_rule() {
    const auto kind = random_.below(8);
    if (kind <= 2) {
      const Sum sum = loads();
      const Term used = total(sum);
      const Interval range = range_of(used);
      const Value limit =
          range.lo + static_cast<Value>(range.size() * random_.between(35, 65) / 100);
      kind == 0 ? post(Member{used, Interval{range.lo, limit}})
                : post(Linear{sum.coefficients, sum.terms, Relation::at_most, limit});
    } else if (kind <= 4) {
      post(Linear{{1, -1},
                  {any(), any()},
                  kind == 3 ? Relation::at_most : Relation::not_equal,
                  random_.between(-1, 1)});
    } else if (kind == 5) {
      post(Clause{{test({{1}, {any()}}, Relation::not_equal, 1),
                   test({{1, 1}, {any(), any()}}, Relation::at_most, 3)}});
    } else if (kind == 6) {
      post(Linear{{1, 2, -1}, {any(), any(), any()}, Relation::equal, random_.between(1, 4)});
    } else {
      const Term two = Term::constant(2);
      post(Cumulative{{any(), any(), any()},
                      {two, two, Term::constant(1)},
                      Terms(3, Term::constant(1)),
                      two + -random_.between(0, 1)});
    }
  }

  void try_from(VarId var) {
    if (var == values_.size()) {
      const auto cost = [this](const Solution& s) {
        return problem_.objective ? problem_.objective->cost().in(s) : 0;
      };
      const bool is_better = !out_.best || cost(values_) < cost(*out_.best);
      if (!(is_better || list_all_) || !find_violation(problem_, values_).empty()) return;
      if (is_better) out_.best = values_;
      if (list_all_) out_.solutions.push_back(values_);
    } else if (rules_[var]) {
      values_[var] = static_cast<Value>(rules_[var](values_));
      if (problem_.variables[var].domain.contains(values_[var])) try_from(var + 1);
    } else {
      for (Value v : problem_.variables[var].domain.values()) {
        values_[var] = v;
        const auto clashes = [&](Term rival) {
          return rival.in(values_) == decisions_[var].in(values_);
        };
        if (std::ranges::none_of(rivals_[var], clashes)) try_from(var + 1);
      }
    }
  }

  Random& random_;
  bool list_all_;
  PricedModel out_;
  Problem& problem_ = out_.problem;
  std::vector<Compute> rules_;  // by variable; none for the decisions, which come first
  Terms decisions_;
  std::vector<Terms> rivals_;  // by decision: earlier ones that must differ from it
  Terms places_, extras_;      // what prices and rules are about
  Solution values_;
};

}  // namespace

PricedModel random_priced_model(Random& random, bool list_all) {
  return PricedModelMaker(random, list_all).make();
}

}  // namespace alldiff::testing
