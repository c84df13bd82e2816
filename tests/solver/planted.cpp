#include "solver/planted.hpp"

#include "alldiff/model/check.hpp"

namespace alldiff::testing {
namespace {

class Planter {
 public:
  explicit Planter(Random& random)
      : random_(random),
        width_(std::array<Value, 5>{300, 20'000, 1'000'000, 1'000'000'000,
                                    1'000'000'000'000'000}[random.below(5)]) {}

  Planted run() {
    const Value centre = random_.between(-width_, width_);
    for (Value n = random_.between(2, 6); n > 0; --n)
      variable(random_.chance(0.7) ? centre + random_.between(-4, 4)
                                   : random_.between(-width_, width_));
    for (Value n = random_.between(1, 9), tries = 0;
         std::ssize(problem().constraints) < n && tries < 100; ++tries) {
      const model::Constraint constraint = draw();
      if (model::holds(constraint, planted_.solution)) problem().constraints.push_back(constraint);
    }
    if (random_.chance(0.4)) problem().objective = {term(), random_.chance(0.5)};
    if (random_.chance(0.4)) {
      problem().search.push_back({booleans_, VariableOrder::input_order, ValueOrder::max});
      problem().search.push_back({terms(2), static_cast<VariableOrder>(random_.below(9)),
                                  static_cast<ValueOrder>(random_.below(13))});
    }
    return std::move(planted_);
  }

 private:
  using Term = model::Term;
  using Terms = model::Terms;

  model::Problem& problem() { return planted_.problem; }
  [[nodiscard]] Value at(Term x) const { return static_cast<Value>(x.in(planted_.solution)); }

  Term add(Domain values, Value v) {
    planted_.solution.push_back(v);
    return problem().add_variable(std::move(values));
  }

  Term variable(Value v) {
    const auto reach = [this] {
      return random_.chance(0.15) ? random_.between(0, 3) : random_.between(0, width_);
    };
    const Value below = reach();
    Domain values = Interval{v - below, v + reach()};
    while (random_.chance(0.2)) {
      const Value start = v + 1 + reach();
      values.remove(Interval{start, start + reach()});
    }
    return integers_.emplace_back(add(std::move(values), v));
  }

  Term small(Value lo, Value hi) { return add(Interval{lo, hi}, random_.between(lo, hi)); }
  Term boolean() { return booleans_.emplace_back(small(0, 1)); }

  Term term() {
    const Term x = integers_[random_.below(integers_.size())];
    return (random_.chance(0.1) ? -x : x) + (random_.chance(0.3) ? random_.between(-2, 2) : 0);
  }

  Terms terms(Value count) {
    Terms all;
    while (std::ssize(all) < count) all.push_back(term());
    return all;
  }

  /// A term with this value: a new variable, or a view of an old one.
  Term equal_to(Value v) {
    if (random_.chance(0.5)) return variable(v);
    const Term x = term();
    return x + (Wide{v} - at(x));
  }

  model::Linear linear() {
    model::Linear c{{1, -1}, terms(2), model::Relation::at_most};
    if (random_.chance(0.3)) c.coefficients = {random_.between(1, 3), -random_.between(1, 3)};
    while (random_.chance(0.35)) {
      c.coefficients.push_back(random_.between(-2, 2));
      c.terms.push_back(random_.chance(0.5) ? term() : small(0, 3));
    }
    if (random_.chance(0.35)) c.relation = static_cast<model::Relation>(random_.below(2));
    Wide sum = 0;
    for (std::size_t i = 0; i < c.terms.size(); ++i)
      sum += Wide{c.coefficients[i]} * at(c.terms[i]);
    c.constant = saturate(sum + (random_.chance(0.4) ? 0 : random_.between(-3, 3)));
    if (random_.chance(0.6)) c.condition = {boolean(), random_.chance(0.5)};
    return c;
  }

  model::Arithmetic arithmetic() {
    using enum model::Operator;
    const Term x = term();
    const Term y = random_.chance(0.6) ? Term::constant(random_.between(2, 5)) : small(-2, 3);
    const model::Operator op = at(y) == 0 || random_.chance(0.2)
                                   ? absolute
                                   : static_cast<model::Operator>(random_.below(3));
    if (magnitude(at(x)) > 4 * width_) return {absolute, x, y, equal_to(magnitude(at(x)))};
    const Value result = op == absolute ? magnitude(at(x))
                         : op == times  ? at(x) * at(y)
                         : op == divide ? at(x) / at(y)
                                        : at(x) % at(y);
    return {op, x, y, equal_to(result)};
  }

  model::Cardinality cardinality(const Terms& all) {
    model::Cardinality c{all, {}, {}};
    for (Term x : terms(3)) {
      const Value count = std::ranges::count(all, at(x), [this](Term y) { return at(y); });
      c.values.push_back(at(x));
      c.limits.push_back({count - random_.between(0, 1), count + random_.between(0, 1)});
    }
    return c;
  }

  model::Table table(const Terms& columns) {
    model::Table c{columns, {}};
    for (Value row = 0; row < 4; ++row) {
      for (Term x : columns)
        c.tuples.push_back(at(x) +
                           (row == 0 ? 0 : random_.between(-1, 1) * random_.between(0, width_)));
    }
    return c;
  }

  model::Constraint draw() {
    const Terms some = terms(random_.between(2, 4));
    const auto each = [&](auto make) {
      Terms all;
      while (all.size() < some.size()) all.push_back(make());
      return all;
    };
    const auto length = [this] {
      return Term::constant(random_.between(1, random_.chance(0.8) ? 3 : width_));
    };
    switch (random_.below(24)) {
      case 0:
      case 1:
        return model::AllDifferent{
            some, random_.chance(0.5) ? std::nullopt : std::optional(kLevels[random_.below(4)])};
      case 2:
        return model::AllDifferent{some, std::nullopt, Domain{at(term())}};
      case 3:
        return model::DynamicAllDifferent{some, each([this] { return boolean(); })};
      case 4:
      case 5:
        return model::Maximum{
            some, equal_to(at(std::ranges::max(some, {}, [this](Term x) { return at(x); })))};
      case 6: {
        const Term index = small(0, std::ssize(some) - 1);
        return model::Element{index, some, equal_to(at(some[at(index)]))};
      }
      case 7:
        return model::Lex{some, terms(random_.between(2, 4)), random_.chance(0.5)};
      case 8:
      case 9:
      case 10:
        return arithmetic();
      case 11:
        return cardinality(some);
      case 12:
        return model::Count{some, at(term()), small(0, 2)};
      case 13:
        return model::Disjunctive{some, each(length), random_.chance(0.5)};
      case 14:
        return model::Cumulative{some, each(length), Terms(some.size(), Term::constant(1)),
                                 small(1, 2)};
      case 15:
        return random_.chance(0.5)
                   ? model::Constraint(table(some))
                   : model::Member{some[0],
                                   Domain::of_runs({{at(term()), at(term())}, {0, 0}}),
                                   {boolean(), true}};
      default:
        return linear();
    }
  }

  Random& random_;
  Value width_;
  Planted planted_;
  Terms integers_, booleans_;
};

}  // namespace

Planted plant_in_huge_domains(Random& random) { return Planter(random).run(); }

}  // namespace alldiff::testing
