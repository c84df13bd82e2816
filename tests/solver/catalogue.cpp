#include "solver/catalogue.hpp"

namespace alldiff::testing {
namespace {

using namespace model;

std::vector<Value> numbers(TermSource& s, std::size_t count, Value lo, Value hi) {
  std::vector<Value> all(count);
  for (Value& v : all) v = s.random.between(lo, hi);
  return all;
}

Linear linear(TermSource& s, Relation relation, Value largest, Condition condition,
              std::optional<Level> level = {}) {
  const std::size_t n = s.count(0, 4);
  return {numbers(s, n, -largest, largest), s.terms(n, -2, 2), relation,
          s.random.between(-3, 3),          condition,         level};
}

/// Sums that need 128 bits on the way.
Linear huge_linear(TermSource& s) {
  Linear c = linear(s, static_cast<Relation>(s.count(0, 2)), 3, s.condition());
  for (Value& a : c.coefficients) a = a * (Value{1} << 58) + s.random.between(0, 1);
  c.constant *= Value{1} << 58;
  return c;
}

Linear pair(TermSource& s, Relation relation, Condition condition) {
  return {{1, s.random.chance(0.8) ? -1 : 1},
          s.terms(2, -1, 3),
          relation,
          s.random.between(-1, 1),
          condition};
}

auto arithmetic(Operator op, Value reach) {
  return [=](TermSource& s) {
    const Value lo = s.random.chance(0.4) ? 0 : -reach;
    return Arithmetic{op, s.term(lo, reach), s.term(s.random.chance(0.4) ? 0 : -3, 3),
                      s.term(-6, 9)};
  };
}

/// Too many arguments to be listed in a table.
auto large_arithmetic(Operator op) {
  return [=](TermSource& s) {
    const Value lo = s.random.chance(0.4) ? 0 : -150;
    const Value right = s.random.between(-2, 4);
    return Arithmetic{op, s.term(lo, lo + 300), s.term(right, right + s.random.between(0, 2)),
                      s.term(-2, 4)};
  };
}

auto all_different(std::optional<Level> level) {
  return [=](TermSource& s) {
    const Value n = s.random.between(0, 5);
    Terms terms;
    for (Value i = 0; i < n; ++i) {
      const Value lo = s.random.between(0, n / 2);
      terms.push_back(s.term(lo, s.random.between(lo + 1, n)));
    }
    return AllDifferent{terms, level};
  };
}

auto weighted(bool exact) {
  return [=](TermSource& s) {
    WeightedAllDifferent c{s.terms(s.count(0, 4), 0, 4), {}, s.term(-3, 4), exact};
    for (std::size_t i = 0; i < c.terms.size(); ++i) {
      auto& row = c.choices.emplace_back();
      for (Value v : s.set(0, 4).values()) row.push_back({v, s.random.between(-3, 5)});
    }
    return c;
  };
}

Terms indices(TermSource& s, std::size_t count) {
  return s.terms(count, 0, static_cast<Value>(count));
}

Regular regular(TermSource& s) {
  Regular c{s.terms(s.count(0, 5), 0, 2), {}, 1, s.set(1, 3)};
  for (Value state = 1; state <= 3; ++state) {
    for (Value symbol : s.set(0, 2).values()) {
      c.transitions.insert(c.transitions.end(), {state, symbol, s.random.between(1, 3)});
    }
  }
  return c;
}

Cardinality cardinality(TermSource& s) {
  Cardinality c{s.terms(s.count(0, 5), 0, 3), numbers(s, s.count(0, 4), 0, 3), {}};
  for (Value lo : numbers(s, c.values.size(), -1, 2))
    c.limits.push_back({lo, std::max<Value>(lo, 1) + s.random.between(-1, 1)});
  return c;
}

Terms mostly_constant(TermSource& s, std::size_t count, Value hi) {
  Terms all;
  for (Value v : numbers(s, count, 1, hi))
    all.push_back(s.random.chance(0.8) ? Term::constant(v) : s.term(0, 2));
  return all;
}

}  // namespace

const std::vector<Entry>& catalogue() {
  using enum Strength;
  static const std::vector<Entry> entries{
      {"AtMost", domain,
       [](TermSource& s) { return linear(s, Relation::at_most, 3, s.condition()); }},
      {"UnitSum", bounds,
       [](TermSource& s) { return linear(s, Relation::equal, 1, {}, Level::bounds); }},
      {"ZeroSum", bounds,
       [](TermSource& s) {
         return Linear{{1, s.random.chance(0.5) ? 1 : -1, -1},
                       s.terms(3, -3, 4),
                       Relation::equal,
                       s.random.between(-2, 2)};
       }},
      {"DomainSum", domain,
       [](TermSource& s) { return linear(s, Relation::equal, 3, {}, Level::domain); }},
      {"Sum", sound, [](TermSource& s) { return linear(s, Relation::equal, 3, s.condition()); }},
      {"SumDifferent", domain, [](TermSource& s) { return linear(s, Relation::not_equal, 3, {}); }},
      {"ReifiedSumDifferent", sound,
       [](TermSource& s) { return linear(s, Relation::not_equal, 3, s.condition()); }},
      {"HugeSum", sound, huge_linear},
      {"Equal", domain, [](TermSource& s) { return pair(s, Relation::equal, s.condition()); }},
      {"Different", domain,
       [](TermSource& s) { return pair(s, Relation::not_equal, s.condition()); }},
      {"Clause", domain,
       [](TermSource& s) {
         return Clause{s.booleans(s.count(0, 4)), s.condition()};
       }},
      {"Parity", domain, [](TermSource& s) { return Parity{s.booleans(s.count(0, 4))}; }},
      {"Member", sound,
       [](TermSource& s) {
         return Member{s.term(-3, 5), s.set(-1, 3), s.condition()};
       }},
      {"Times", sound, arithmetic(Operator::times, 4)},
      {"Divide", domain, arithmetic(Operator::divide, 7)},
      {"Modulo", domain, arithmetic(Operator::modulo, 7)},
      {"Power", domain, arithmetic(Operator::power, 3)},
      {"Absolute", domain, arithmetic(Operator::absolute, 5)},
      {"LargeDivide", sound, large_arithmetic(Operator::divide)},
      {"LargeModulo", sound, large_arithmetic(Operator::modulo)},
      {"LargePower", sound, large_arithmetic(Operator::power)},
      {"LargeAbsolute", sound, large_arithmetic(Operator::absolute)},
      {"Maximum", bounds,
       [](TermSource& s) {
         return Maximum{s.terms(s.count(1, 4), 0, 4), s.term(0, 4)};
       }},
      {"Element", domain,
       [](TermSource& s) {
         return Element{s.term(-1, 3), s.terms(s.count(0, 4), 0, 3), s.term(0, 3)};
       }},
      {"Lookup", domain,
       [](TermSource& s) {
         return Element{s.term(-1, 6), mostly_constant(s, 6, 4), s.term(0, 4)};
       }},
      {"CostLookup", sound,
       [](TermSource& s) {
         Element c{s.term(-1, 6), {}, s.term(0, 80)};
         for (Value v : numbers(s, 6, 0, 80)) c.array.push_back(Term::constant(v));
         return c;
       }},
      {"Table", domain,
       [](TermSource& s) {
         const std::size_t n = s.count(1, 4);
         return Table{s.terms(n, 0, 3), numbers(s, n * s.count(0, 90), 0, 4)};
       }},
      {"Regular", domain, regular},
      {"Lex", domain,
       [](TermSource& s) {
         return Lex{s.terms(s.count(0, 3), 0, 2), s.terms(s.count(2, 3), 0, 2),
                    s.random.chance(0.5)};
       }},
      {"Count", sound,
       [](TermSource& s) {
         return Count{s.terms(s.count(0, 5), 0, 2), 1, s.term(0, 3)};
       }},
      {"Cumulative", sound,
       [](TermSource& s) {
         const std::size_t n = s.count(0, 3);
         return Cumulative{s.terms(n, 0, 4), mostly_constant(s, n, 3), mostly_constant(s, n, 2),
                           s.term(1, 3)};
       }},
      {"Disjunctive", sound,
       [](TermSource& s) {
         const std::size_t n = s.count(0, 4);
         return Disjunctive{s.terms(n, 0, 6), mostly_constant(s, n, 3), s.random.chance(0.5)};
       }},
      {"AllDifferentValue", sound, all_different(Level::value)},
      {"AllDifferentBounds", bounds, all_different(Level::bounds)},
      {"AllDifferentRange", range, all_different(Level::range)},
      {"AllDifferentDomain", domain, all_different(Level::domain)},
      {"Permutation", domain,
       [](TermSource& s) {
         const std::size_t n = s.count(2, 5);
         return AllDifferent{s.terms(n, 1, static_cast<Value>(n)), Level::domain};
       }},
      {"AllDifferentChosen", varying, all_different(std::nullopt)},
      {"AllDifferentExcept", domain,
       [](TermSource& s) {
         return AllDifferent{s.terms(s.count(0, 5), 0, 3), Level::domain,
                             Domain{s.random.between(0, 1), 7}};
       }},
      {"Dynamic", domain,
       [](TermSource& s) {
         const std::size_t n = s.count(0, 4);
         return DynamicAllDifferent{s.terms(n, 0, 2), s.booleans(n)};
       }},
      {"ReducedCosts", varying, weighted(false)},
      {"ExactCosts", domain, weighted(true)},
      {"Symmetric", domain,
       [](TermSource& s) {
         return SymmetricAllDifferent{indices(s, s.count(0, 5)), s.random.chance(0.6)};
       }},
      {"Cardinality", domain, cardinality},
      {"Inverse", domain,
       [](TermSource& s) {
         const std::size_t n = s.count(0, 3);
         return Inverse{indices(s, n), indices(s, s.random.chance(0.9) ? n : 1)};
       }},
      {"Circuit", sound,
       [](TermSource& s) {
         return Circuit{indices(s, s.count(0, 5)), s.random.chance(0.5)};
       }},
  };
  return entries;
}

}  // namespace alldiff::testing
