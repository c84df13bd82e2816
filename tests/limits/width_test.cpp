// No cost follows the width of a domain. Work is counted in nodes and runs of propagators, in bytes
// allocated, and in checks of the stop signal, which come once in so many of the engine's ticks.

#include <gtest/gtest.h>

#include <set>

#include "limits/heap.hpp"
#include "limits/models.hpp"

namespace alldiff::testing {
namespace {

using namespace model;

/// Four variables over 0..w, and some constraints on them.
struct Sample {
  std::string name;
  std::function<std::vector<Constraint>(Problem& p, const Terms& x, Value w)> make;
  Status status = Status::satisfied;
};

using Constraints = std::vector<Constraint>;

Term flag(Problem& p) { return p.add_variable(Interval{0, 1}); }
Term number(Value v) { return Term::constant(v); }
Terms first_three(const Terms& x) { return {x[0], x[1], x[2]}; }

std::vector<Sample> single_constraints() {
  const auto one = [](std::string name, auto make) {
    return Sample{std::move(name), [make](Problem& p, const Terms& x, Value w) {
                    return Constraints{make(p, x, w)};
                  }};
  };
  using P = Problem&;
  using X = const Terms&;
  std::vector<Sample> all{
      one("Sum",
          [](P, X x, Value w) {
            return Linear{{2, 3, -1, 5}, x, Relation::equal, w + 1};
          }),
      one("DomainSum",
          [](P, X x, Value w) {
            return Linear{{2, 3, -1, 5}, x, Relation::equal, w, {}, Level::domain};
          }),
      one("ReifiedSum",
          [](P p, X x, Value w) {
            return Linear{{1, 1, -1, 1}, x, Relation::not_equal, w, {flag(p), true}};
          }),
      one("Order",
          [](P p, X x, Value w) {
            return before(x[0], x[1], w / 2, {flag(p), true});
          }),
      one("Clause",
          [](P p, X, Value) {
            return Clause{{flag(p), flag(p)}};
          }),
      one("Parity",
          [](P p, X, Value) {
            return Parity{{flag(p), flag(p)}};
          }),
      one("Member",
          [](P p, X x, Value w) {
            return Member{x[0], {3, w / 2, w}, {flag(p), true}};
          }),
      one("Maximum",
          [](P, X x, Value) {
            return Maximum{first_three(x), x[3] + 2};
          }),
      one("Element",
          [](P, X x, Value w) {
            return Element{x[0], {x[1], x[2] + 1, number(w)}, x[3]};
          }),
      one("Lookup",
          [](P, X x, Value w) {
            return Element{x[0], {number(w), number(1), number(w / 2)}, x[3]};
          }),
      one("Table",
          [](P, X x, Value w) {
            return Table{x, {1, w, 2, w / 2, w, 0, w / 3, 4}};
          }),
      one("Regular",
          [](P, X x, Value w) {
            return Regular{x, {0, w, 1, 1, 2, 0, 1, w / 2, 1}, 0, Domain{0}};
          }),
      one("Lex",
          [](P, X x, Value) {
            return Lex{{x[0], x[1]}, {x[2], x[3]}, true};
          }),
      one("Cumulative",
          [](P, X x, Value w) {
            return Cumulative{first_three(x),
                              {number(w / 2), number(1), number(w / 3)},
                              {number(1), number(2), number(2)},
                              number(2)};
          }),
      one("Disjunctive",
          [](P, X x, Value w) {
            return Disjunctive{first_three(x), {number(w / 3), x[3], number(w / 3)}, true};
          }),
      one("Count",
          [](P, X x, Value w) {
            return Count{first_three(x), w / 2, x[3] + 2};
          }),
      one("Except",
          [](P, X x, Value w) {
            return AllDifferent{x, Level::domain, Interval{2, w / 2}};
          }),
      one("Dynamic",
          [](P p, X x, Value) {
            return DynamicAllDifferent{x, {number(1), flag(p), number(1), flag(p)}};
          }),
      one("Weighted",
          [](P, X x, Value w) {
            return WeightedAllDifferent{first_three(x), {3, {{0, 2}, {w / 2, 1}, {w, 3}}}, x[3]};
          }),
      one("Symmetric",
          [](P, X x, Value) {
            return SymmetricAllDifferent{x, false};
          }),
      one("Cardinality",
          [](P, X x, Value w) {
            return Cardinality{x, {5, w - 1}, {{1, 1}, {2, 2}}};
          }),
      one("FullCardinality",
          [](P, X x, Value w) {
            return Cardinality{x, {1, w / 2, w - 1}, {{1, 1}, {1, 1}, {2, 2}}};
          }),
      one("Inverse",
          [](P, X x, Value) {
            return Inverse{{x[0], x[1]}, {x[2], x[3]}};
          }),
      one("Circuit", [](P, X x, Value) { return Circuit{x}; }),
  };
  for (Level level : kLevels) {
    all.push_back(
        one("AllDifferent" + std::to_string(static_cast<int>(level)), [level](P, X x, Value) {
          return AllDifferent{x, level};
        }));
  }
  for (Operator op :
       {Operator::times, Operator::divide, Operator::modulo, Operator::power, Operator::absolute}) {
    all.push_back(one("Arithmetic" + std::to_string(static_cast<int>(op)), [op](P, X x, Value) {
      return Arithmetic{op, x[0] + -1, x[1] + 2, x[2] + 1};
    }));
  }
  return all;
}

/// Each of these, taken one step or one value at a time, costs as much as the domains are wide.
std::vector<Sample> combinations() {
  using P = Problem&;
  using X = const Terms&;
  constexpr Status kNone = Status::unsatisfiable;
  return {
      {"Cycle",
       [](P, X x, Value) {
         return Constraints{before(x[0], x[1]), before(x[1], x[2]), before(x[2], x[0])};
       },
       kNone},
      {"CycleOfSums",
       [](P, X x, Value) {
         return Constraints{Linear{{1, 1, -1}, {x[0], x[1], x[2]}, Relation::at_most, -1},
                            Linear{{1, 1, -1}, {x[2], x[3], x[0]}, Relation::at_most, 0}};
       },
       kNone},
      {"CycleOfMultiples",
       [](P, X x, Value) {
         return Constraints{Linear{{2, -3}, {x[0], x[1]}, Relation::at_most, -1},
                            Linear{{5, -1}, {x[1], x[2]}, Relation::at_most, 0},
                            Linear{{3, -10}, {x[2], x[0]}, Relation::at_most, 0}};
       },
       kNone},
      {"EvenAndOdd",
       [](P, X x, Value) {
         return Constraints{Arithmetic{Operator::modulo, x[0], number(6), number(0)},
                            Arithmetic{Operator::modulo, x[0], number(4), number(1)}};
       },
       kNone},
      {"OddSumOfEvens",
       [](P p, X x, Value) {
         return Constraints{
             Linear{{2, -2, 2, -1}, {x[0], x[1], x[2], flag(p)}, Relation::equal, 7}};
       }},
      {"MaximumAboveAll",
       [](P, X x, Value) {
         return Constraints{Maximum{{x[0], x[1]}, x[2]}, before(x[0], x[2]), before(x[1], x[2])};
       },
       kNone},
      {"MaximumHeldByOne",
       [](P, X x, Value) {
         return Constraints{Maximum{{x[0], x[1]}, x[2]}, before(x[0], x[2]),
                            before(x[1], number(7)), before(number(3), x[2])};
       }},
      {"ElementAboveAll",
       [](P, X x, Value) {
         return Constraints{Element{x[3], {x[0], x[1]}, x[2]}, before(x[0], x[2]),
                            before(x[1], x[2])};
       },
       kNone},
      {"DistinctSum",
       [](P, X x, Value) {
         return Constraints{AllDifferent{x}, Linear{{1, 1, -1}, first_three(x)}};
       }},
      {"DistinctWithTooLargeASum",
       [](P, X x, Value w) {
         return Constraints{AllDifferent{x},
                            Linear{{-1, -2, -3, -4}, x, Relation::at_most, 9 - 10 * w}};
       },
       kNone},
      {"DistinctWithABudget",
       [](P, X x, Value w) {
         return Constraints{AllDifferent{x}, Linear{{1, 1, 1, 2}, x, Relation::equal, w}};
       }},
      {"CountsOfFarValues",
       [](P p, X x, Value w) {
         Constraints all;
         for (Value v : {Value{1}, w / 2, w})
           all.emplace_back(Count{x, v, p.add_variable(Interval{1, 2})});
         return all;
       }},
      {"DistinctButEqual",
       [](P, X x, Value) {
         return Constraints{AllDifferent{x}, before(x[0], x[1], 0), before(x[1], x[0], 0)};
       },
       kNone},
      {"EqualByTwoEquations",
       [](P, X x, Value) {
         return Constraints{AllDifferent{x}, Linear{{1, 1, -1}, first_three(x)},
                            Linear{{1, 1, -1}, {x[3], x[1], x[2]}}};
       },
       kNone},
  };
}

/// The same, where only a learning search can see it.
std::vector<Sample> case_splits() {
  using P = Problem&;
  using X = const Terms&;
  constexpr Status kNone = Status::unsatisfiable;
  return {
      {"DistinctFromTheirMaximum",
       [](P, X x, Value) {
         return Constraints{AllDifferent{x}, Maximum{first_three(x), x[3]}};
       },
       kNone},
      {"DistinctAndClose",
       [](P, X x, Value) {
         Constraints all{AllDifferent{x}};
         for (Term a : x) {
           for (Term b : x) all.emplace_back(before(a, b, -2));
         }
         return all;
       },
       kNone},
      {"ConditionalCycle",
       [](P p, X x, Value) {
         const Term b = flag(p);
         return Constraints{before(x[0], x[1]), before(x[1], x[2]), before(x[2], x[0], 0, {b}),
                            before(x[1], x[0], 0, {!b})};
       },
       kNone},
      {"TasksTiedTogether",
       [](P, X x, Value) {
         return Constraints{
             Cumulative{{x[0], x[1]}, {number(3), number(3)}, {number(1), number(1)}, number(1)},
             before(x[0], x[1], -2), before(x[1], x[0], -2)};
       },
       kNone},
      {"EqualSumsOfOrderedTerms",
       [](P, X x, Value) {
         return Constraints{Linear{{1, 1, -1, -1}, x}, before(x[0], x[2]), before(x[1], x[3])};
       },
       kNone},
      {"ASumAndItsNegation",
       [](P, X x, Value) {
         return Constraints{Linear{{1, 1, -1, 2}, x},
                            Linear{{1, 1, -1, 2}, x, Relation::not_equal}};
       },
       kNone},
      {"BesideALargeAllDifferent",
       [](P p, X x, Value) {
         return Constraints{AllDifferent{add_variables(p, 120, {0, 1'000'000'000}), Level::value},
                            AllDifferent{x}, Maximum{first_three(x), x[3]}};
       },
       kNone},
      {"EachWordFirst",
       [](P, X x, Value) {
         return Constraints{Lex{{x[0], x[1]}, {x[2], x[3]}, true}, Lex{{x[2], x[3]}, {x[0], x[1]}}};
       },
       kNone},
  };
}

struct Work {
  std::uint64_t steps, bytes, checks;
};

/// With `maximize`, the search has to visit the far end of the domains, and to prove something.
Work work_for(const Sample& sample, Value width, bool learning, bool maximize) {
  constexpr std::size_t kMostBytes = 64 << 20;
  constexpr std::uint64_t kMostChecks = 2000;
  Problem problem;
  const Terms x = add_variables(problem, 4, {0, width});
  problem.constraints = sample.make(problem, x, width);
  if (maximize) problem.objective = {x[0], true};
  if (maximize) problem.search = {{{x[0]}, VariableOrder::input_order, ValueOrder::reverse_split}};

  std::uint64_t checks = 0;
  const Stop budget([&] { return ++checks > kMostChecks; });
  const std::size_t start = bytes_allocated();
  const Report report = [&] {
    const AllocationCap cap(kMostBytes);
    return search::solve(problem, {.learning = learning, .stop = &budget}, {});
  }();
  EXPECT_EQ(report.status,
            maximize && sample.status == Status::satisfied ? Status::optimal : sample.status)
      << "at width " << width << ' ' << report.warning;
  return {report.statistics.nodes + report.statistics.propagations, bytes_allocated() - start,
          checks};
}

/// Halving a domain takes steps in proportion to its digits, which grow by 2.5 times between the
/// last two widths. Their values grow by 10^9 times.
void expect_no_growth(const Sample& sample, bool learning, bool maximize) {
  SCOPED_TRACE(sample.name + (learning ? ", learning" : ", plain") +
               (maximize ? ", maximised" : ""));
  const Work narrow = work_for(sample, 10, learning, maximize);
  const Work million = work_for(sample, 1'000'000, learning, maximize);
  const Work widest = work_for(sample, 1'000'000'000'000'000, learning, maximize);
  EXPECT_LT(million.steps, narrow.steps + 200'000);
  EXPECT_LT(widest.steps, 8 * million.steps + 1000);
  EXPECT_LT(widest.bytes, 8 * million.bytes);
  EXPECT_LT(widest.checks, 8 * million.checks);
}

TEST(Width, CostsNoNativeConstraintAnything) {
  std::set<std::size_t> kinds;
  for (const Sample& sample : single_constraints()) {
    for (int mode = 0; mode < 4; ++mode) expect_no_growth(sample, mode / 2 == 1, mode % 2 == 1);
    Problem problem;
    kinds.insert(sample.make(problem, add_variables(problem, 4, {0, 10}), 10).front().index());
  }
  EXPECT_EQ(kinds.size(), std::variant_size_v<Constraint>);
}

TEST(Width, CostsNothingWhereConstraintsPushEachOther) {
  for (const Sample& sample : combinations()) {
    for (int mode = 0; mode < 4; ++mode) expect_no_growth(sample, mode / 2 == 1, mode % 2 == 1);
  }
}

TEST(Width, CostsNothingWhereOrdersDecide) {
  for (const Sample& sample : case_splits()) {
    for (bool maximize : {false, true}) expect_no_growth(sample, true, maximize);
  }
}

/// Each bound is a millionth short of the last, so they settle after millions of rounds, and no
/// shift repeats.
TEST(Width, ACycleThatSettlesSlowlyIsLeftToSearch) {
  Problem problem;
  const Terms x = add_variables(problem, 2, {0, 1'000'000'000'000'000});
  problem.constraints = {Linear{{1'000'000, -999'999}, x, Relation::at_most, 0},
                         before(x[1], x[0], 0)};
  const Report report = search::solve(problem, {}, {});
  EXPECT_EQ(report.status, Status::satisfied);
  EXPECT_LT(report.statistics.propagations, 1'000'000);
}

TEST(Width, TheSpanOfDistinctValuesIsProvedLeast) {
  Problem problem;
  const Terms x = add_variables(problem, 12, {0, 1'000'000'000});
  const Terms ends = add_variables(problem, 3, {0, 1'000'000'000});
  Terms negated;
  for (Term term : x) negated.push_back(-term);
  problem.constraints = {AllDifferent{x}, Maximum{x, ends[0]}, Maximum{negated, -ends[1]},
                         Linear{{1, -1, -1}, ends}};
  problem.objective = {ends[2]};
  const Report report = search::solve(problem, {}, {});
  EXPECT_EQ(report.status, Status::optimal);
  EXPECT_EQ(report.objective, 11);
}

TEST(Width, EquationsAreSolvedOverAllTheIntegers) {
  for (Value legs : {74, 75}) {
    Problem problem;
    const Terms x = add_variables(problem, 2, {kMinValue, kMaxValue});
    problem.constraints = {Linear{{1, 1}, x, Relation::equal, 30},
                           Linear{{3, 5}, x, Relation::equal, legs + 30}};
    std::vector<Value> found;
    const Report report =
        search::solve(problem, {}, {.all_solutions = true, .on_solution = [&](auto values) {
                                      found.insert(found.end(), values.begin(), values.end());
                                      return true;
                                    }});
    EXPECT_TRUE(report.complete());
    EXPECT_EQ(found, (legs == 74 ? std::vector<Value>{23, 7} : std::vector<Value>{}));
  }
}

}  // namespace
}  // namespace alldiff::testing
