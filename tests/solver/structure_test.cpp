// Presolve finds a structure however it is spelled, and no solution is gained or lost by that.
// ALLDIFF_MODELS and ALLDIFF_FIRST_MODEL choose the seeds of the random models.

#include <gtest/gtest.h>

#include <iostream>
#include <map>
#include <numeric>

#include "alldiff/load/instance.hpp"
#include "alldiff/presolve/presolve.hpp"
#include "alldiff/search/audit.hpp"
#include "alldiff/search/solve.hpp"
#include "solver/structured.hpp"

namespace alldiff::testing::structure {
namespace {

using namespace model;

template <class Kind>
std::size_t added(const Presolved& presolved) {
  return std::ranges::count_if(presolved.added,
                               [](const Constraint& c) { return std::holds_alternative<Kind>(c); });
}

void note_rules(const Problem& problem, std::map<std::string, int>& fired) {
  const Presolved p = presolve(problem, true, Stop());
  for (const auto& [rule, times] :
       std::map<std::string, std::size_t>{{"conditions settled", p.findings.decided},
                                          {"twin names", p.findings.twin_names},
                                          {"unit propagation", p.findings.propagated},
                                          {"probing", p.findings.probed},
                                          {"equivalent literals", p.findings.equivalent},
                                          {"channels", p.findings.channels},
                                          {"variables recovered", p.recovered.size()},
                                          {"alldifferent", added<AllDifferent>(p)},
                                          {"cardinality", added<Cardinality>(p)},
                                          {"count from a sum", added<Count>(p)},
                                          {"flow over totals", p.joint_counts.size()},
                                          {"sum of distinct terms", p.distinct_sums.size()}})
    fired[rule] += times > 0 ? 1 : 0;
}

Options any_options(Random& random) {
  Options options{.threads = random.chance(0.1) ? 2U : 1U, .seed = random.next()};
  options.free_search = random.chance(0.5);
  options.learning = options.audit = random.chance(0.75);
  return options;
}

void expect_all_solutions(const Problem& problem, const std::vector<Solution>& truth,
                          Random& random) {
  std::vector<Solution> found;
  search::Request request{.all_solutions = true};
  request.on_solution = [&](std::span<const Value> solution) {
    found.emplace_back(solution.begin(), solution.end());
    return true;
  };
  if (!truth.empty()) request.witness = truth[random.below(truth.size())];
  EXPECT_EQ(search::solve(problem, any_options(random), request).status,
            truth.empty() ? Status::unsatisfiable : Status::all_solutions);
  std::ranges::sort(found);
  EXPECT_EQ(found, truth);
}

/// Under a random objective, which leaves out the variables with far-off values.
void expect_optimum(Problem problem, const std::vector<Solution>& truth, Random& random) {
  Linear sum;
  for (VarId var = 0; var < problem.variables.size(); ++var) {
    const bool is_near = Interval{-1000, 1000}.contains(problem.variables[var].domain.hull());
    sum.terms.push_back(Term::of(var));
    sum.coefficients.push_back(is_near ? random.between(-3, 9) : 0);
  }
  search::Request request;
  for (Solution solution : truth) {
    solution.push_back(
        std::inner_product(solution.begin(), solution.end(), sum.coefficients.begin(), Value{0}));
    if (request.witness.empty() || solution.back() < request.witness.back())
      request.witness = solution;
  }
  problem.objective = {sum.terms.emplace_back(problem.add_variable(Interval{-99'999, 99'999}))};
  sum.coefficients.push_back(-1);
  problem.constraints.emplace_back(sum);
  const Report report = search::solve(problem, any_options(random), request);
  EXPECT_EQ(report.status, Status::optimal);
  EXPECT_EQ(report.objective, request.witness.back());
}

TEST(Structure, RandomModelsKeepTheirSolutions) {
  constexpr std::size_t kMostListed = 1500;
  const char* first_text = std::getenv("ALLDIFF_FIRST_MODEL");
  const char* count_text = std::getenv("ALLDIFF_MODELS");
  const int first = first_text != nullptr ? std::stoi(first_text) : 0;
  const int count = count_text != nullptr ? std::stoi(count_text) : 1000;
  std::map<std::string, int> fired;
  for (int seed = first; seed < first + count && !HasFailure(); ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    Random random(seed);
    const Problem problem = structured_problem(static_cast<Structure>(seed % kStructures), random);
    const std::vector<Solution> truth = by_backtracking(problem);
    note_rules(problem, fired);
    fired["has a solution"] += truth.empty() ? 0 : 1;
    try {
      if (truth.size() <= kMostListed) expect_all_solutions(problem, truth, random);
      if (!truth.empty()) expect_optimum(problem, truth, random);
    } catch (const std::exception& error) {
      FAIL() << error.what();
    }
  }
  for (const auto& [rule, models] : fired) {
    std::cout << rule << ": " << models << " of " << count << " models\n";
    EXPECT_GE(models, count / 200) << rule;
  }
}

// Pigeons that do not fit their holes, which only reasoning about the whole shows at the root.

Terms variables(Problem& problem, std::size_t count, Interval values) {
  Terms terms;
  while (terms.size() < count) terms.push_back(problem.add_variable(values));
  return terms;
}

Linear total(const Terms& terms, Relation relation, Value constant, Value sign = 1) {
  return {std::vector<Value>(terms.size(), sign), terms, relation, sign * constant};
}

void exclude_in_pairs(Problem& problem, const Terms& cells) {
  for (std::size_t i = 0; i < cells.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j)
      problem.constraints.emplace_back(Clause{{!cells[i], !cells[j]}});
  }
}

bool fails_at_root(const Problem& problem) {
  const Report report = search::solve(problem, {.time_limit = 5}, {});
  return report.status == Status::unsatisfiable && report.statistics.nodes == 0;
}

struct Matrix {
  Problem problem;
  std::vector<Terms> rows, columns;

  /// Each cell is there with that chance.
  Matrix(std::size_t height, std::size_t width, Random& random, double density = 1)
      : rows(height), columns(width) {
    for (Terms& row : rows) {
      for (Terms& column : columns) {
        if (random.chance(density))
          row.push_back(column.emplace_back(problem.add_variable(Interval{0, 1})));
      }
    }
  }
  void add(const Constraint& constraint) { problem.constraints.push_back(constraint); }
};

using Spelling = void (*)(Matrix&, const Terms&);

TEST(Structure, FindsPigeonsInAnySpellingOfAMatrix) {
  const std::vector<Spelling> somewhere{
      [](Matrix& m, const Terms& row) { m.add(total(row, Relation::equal, 1)); },
      [](Matrix& m, const Terms& row) { m.add(total(row, Relation::at_most, 1, -1)); },
      [](Matrix& m, const Terms& row) { m.add(Clause{row}); },
      [](Matrix& m, const Terms& row) {
        m.add(Count{row, 1, Term::constant(1)});
      },
      [](Matrix& m, const Terms& row) {
        const Terms named = variables(m.problem, row.size(), {0, 1});
        for (std::size_t i = 0; i < row.size(); ++i)
          m.add(Linear{{1}, {row[i]}, Relation::equal, 1, {named[i], true}});
        m.add(total(named, Relation::equal, 1));
      },
      [](Matrix& m, const Terms& row) {
        m.add(Clause{row});
        exclude_in_pairs(m.problem, row);
      }};
  const std::vector<Spelling> alone{
      [](Matrix& m, const Terms& column) { m.add(total(column, Relation::at_most, 1)); },
      [](Matrix& m, const Terms& column) { m.add(total(column, Relation::equal, 1, -2)); },
      [](Matrix& m, const Terms& column) { exclude_in_pairs(m.problem, column); },
      [](Matrix& m, const Terms& column) {
        Terms with_total = column;
        with_total.push_back(-m.problem.add_variable(Interval{0, 1}));
        m.add(total(with_total, Relation::equal, 0));
      }};
  Random random(1);
  for (std::size_t round = 0; round < 4 * somewhere.size() * alone.size(); ++round) {
    SCOPED_TRACE("round " + std::to_string(round));
    Matrix m(13, 12, random, round % 2 == 0 ? 1 : 0.6);
    if (round % 4 >= 2) {
      m.add(total({m.rows[0][0], m.rows[1][1], m.rows[2][2], m.rows[3][3]}, Relation::equal, 1));
      m.add(Linear{{2, 3, 4}, {m.rows[4][0], m.rows[5][1], m.rows[5][2]}, Relation::at_most, 6});
      m.add(Clause{{!m.rows[6][0], m.rows[7][2]}});
    }
    for (const Terms& row : m.rows) somewhere[round / 4 % somewhere.size()](m, row);
    for (const Terms& column : m.columns) alone[round / 4 / somewhere.size()](m, column);
    if (round % 3 == 0) random.shuffle(m.problem.constraints);
    EXPECT_TRUE(fails_at_root(m.problem));
  }
}

TEST(Structure, FindsCapacitiesInAMatrixWithAnOddRow) {
  Random random(1);
  Matrix m(20, 6, random);
  for (const Terms& column : m.columns) m.add(total(column, Relation::at_most, 3));
  for (const Terms& row : m.rows) m.add(total(row, Relation::equal, row == m.rows[0] ? 2 : 1));
  EXPECT_TRUE(fails_at_root(m.problem));
}

TEST(Structure, FindsEveryAlldifferentOfALatinSquareInBooleans) {
  constexpr std::size_t n = 5;
  Problem problem;
  const Terms cube = variables(problem, n * n * n, {0, 1});
  for (std::size_t i = 0; i < n * n; ++i) {
    Terms by_symbol, by_column, by_row;
    for (std::size_t k = 0; k < n; ++k) {
      by_symbol.push_back(cube[i * n + k]);
      by_column.push_back(cube[i / n * n * n + k * n + i % n]);
      by_row.push_back(cube[k * n * n + i]);
    }
    for (const Terms& line : {by_symbol, by_column, by_row})
      problem.constraints.emplace_back(total(line, Relation::equal, 1));
  }
  const Presolved presolved = presolve(problem, true, Stop());
  EXPECT_EQ(presolved.recovered.size(), n * n);
  EXPECT_EQ(added<AllDifferent>(presolved), 2 * n);
  EXPECT_EQ(std::ranges::count(presolved.dropped, false), 0);
}

TEST(Structure, JoinsCountsAndSumsOfIndicators) {
  for (Value by_counts : {0, 3, 9}) {
    Problem problem;
    Terms x = variables(problem, 21, {1, 5});
    for (Term term : variables(problem, 4, {1, 9})) x.push_back(term);
    for (Value v = 1; v <= 9; ++v) {
      if (v <= by_counts) {
        problem.constraints.emplace_back(Count{x, v, problem.add_variable(Interval{0, 4})});
        continue;
      }
      const Terms cells = variables(problem, x.size(), {0, 1});
      for (std::size_t i = 0; i < x.size(); ++i)
        problem.constraints.emplace_back(Linear{{1}, {x[i]}, Relation::equal, v, {cells[i], true}});
      problem.constraints.emplace_back(total(cells, Relation::at_most, 4));
    }
    EXPECT_TRUE(fails_at_root(problem)) << by_counts;
  }
}

/// Counts around a planted assignment, with few values for each term and little room in the totals.
Problem tight_counts(Value values, Value stride, Random& random, Terms& x) {
  Problem problem;
  std::vector<Value> loads(values + 1);
  while (std::ssize(x) < 3 * values / 2) {
    const Value planted = random.between(0, values);
    ++loads[planted];
    x.push_back(problem.add_variable({planted * stride, random.between(0, values) * stride,
                                      random.between(0, values) * stride}));
  }
  for (Value v = 0; v < values; ++v) {
    const Interval limits{loads[v] - random.chance(0.3), loads[v] + random.chance(0.3)};
    problem.constraints.emplace_back(Count{x, v * stride, problem.add_variable(limits)});
  }
  return problem;
}

/// Beyond brute force, the library's filter is the oracle, and every explanation is audited.
TEST(Structure, AFlowOverManyWordsAgreesWithTheCapacityFilter) {
  const Stop never;
  int explained = 0;
  for (int seed = 0; seed < 40; ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    Random random(seed);
    Terms x;
    const Problem problem =
        tight_counts(std::array{62, 63, 64, 65, 140}[seed % 5], 1 + seed % 4 / 3, random, x);
    Presolved presolved = presolve(problem, false, never);
    JointCount& joint = presolved.joint_counts.emplace_back(JointCount{x, {}, {}});
    for (const Constraint& count : problem.constraints) {
      joint.values.push_back(std::get<Count>(count).value);
      joint.totals.push_back(std::get<Count>(count).total);
    }
    Instance instance(presolved, {.learning = true}, never), twin(presolved, {}, never);
    engine::Engine& engine = instance.engine;
    engine::Store& store = engine.store();
    search::Audit audit(engine, twin.engine, [&](auto id) { return twin.siblings(id); });
    engine.auditor = &audit;
    store.be_thorough();
    ASSERT_TRUE(engine.propagate());

    for (Term decided : x) {
      const engine::View view = instance.view(decided);
      if (store.fixed(view)) continue;
      const engine::Time start = store.now();
      engine.decide(view.differs(random.chance(0.5) ? store.min(view) : store.max(view)));
      std::vector<Domain> expected;
      std::vector<Capacity> capacities;
      for (Term term : x) expected.push_back(store.domain(instance.view(term)));
      for (std::size_t k = 0; k < joint.values.size(); ++k) {
        const Interval total = store.bounds(instance.view(joint.totals[k]));
        capacities.push_back({joint.values[k], static_cast<std::uint32_t>(total.lo),
                              static_cast<std::uint32_t>(total.hi)});
      }
      ASSERT_NE(CapacityFilter(capacities, kUnlimited).narrow(expected), Outcome::failed);
      ASSERT_TRUE(engine.propagate());
      for (std::size_t i = 0; i < x.size(); ++i)
        ASSERT_EQ(store.domain(instance.view(x[i])), expected[i]);
      for (engine::Time time = start; time < store.now(); ++time) {
        const engine::Event& event = store.event(time);
        if (event.reason.source + 1 != engine.propagator_count()) continue;
        std::vector<engine::Atom> premises;
        engine.explain(event.reason, time, event.as_asked(), premises);
        ++explained;
      }
    }
  }
  EXPECT_GT(explained, 200);
}

TEST(Counting, BoundsSumsOfDistinctTermsExactly) {
  const auto is_refuted = [](Interval values, const auto& make_sum) {
    Problem problem;
    const Terms x = variables(problem, 15, values);
    const Terms y = variables(problem, 5, values);
    Terms both = x;
    both.insert(both.end(), y.begin(), y.end());
    problem.constraints = {AllDifferent{x}, AllDifferent{y}, make_sum(x, both)};
    if (fails_at_root(problem)) return true;
    EXPECT_EQ(search::solve(problem, {}, {}).status, Status::satisfied);
    return false;
  };
  for (Value spare : {0, -1}) {
    const bool expected = spare < 0;
    EXPECT_EQ(expected, is_refuted({1, Value{1} << 50}, [=](const Terms& x, const Terms&) {
                return total(x, Relation::at_most, 120 + spare);
              }));
    EXPECT_EQ(expected, is_refuted({1, 15}, [=](const Terms& x, const Terms&) {
                return total(x, Relation::equal, 120 - spare);
              }));
    EXPECT_EQ(expected, is_refuted({1, 30}, [=](const Terms&, const Terms& both) {
                return total(both, Relation::at_most, 120 + 15 + spare);
              }));
    EXPECT_EQ(expected, is_refuted({1, 30}, [=](const Terms& x, const Terms&) {
                return Linear{{1, 5, 3, -2, -1},
                              Terms(x.begin(), x.begin() + 5),
                              Relation::at_most,
                              5 * 1 + 3 * 2 + 1 * 3 - 2 * 30 - 29 + spare};
              }));
  }
}

TEST(Counting, LeavesTheTreeOfAStatedLevelAndSearchAlone) {
  Problem problem;
  const Terms x = variables(problem, 6, {1, 9});
  problem.constraints = {AllDifferent{x, Level::domain}, total(x, Relation::at_most, 20)};
  problem.search = {{x}};
  const auto failures = [&](const Options& options) {
    return search::solve(problem, options, {}).statistics.failures;
  };
  EXPECT_EQ(failures({.learning = false}), failures({.learning = false, .find_cliques = false}));
  EXPECT_GT(failures({.learning = false}), 1);
  EXPECT_EQ(failures({.free_search = true}), 1);
}

TEST(Probing, FeedsTheOtherRules) {
  Problem problem;
  const Terms x = variables(problem, 3, {1, 5});
  const Terms b = variables(problem, 6, {0, 1});
  // b[0] and b[1] name one atom, which implies b[2] and b[3], and they exclude each other.
  problem.constraints = {Linear{{1}, {x[0]}, Relation::equal, 2, {b[0], true}},
                         Linear{{-3}, {x[0] + 1}, Relation::not_equal, -9, {!b[1], true}},
                         Clause{{!b[0], b[2]}},
                         Clause{{!b[1], b[3]}},
                         Clause{{!b[2], !b[3]}},
                         Clause{{!b[4], b[5]}},
                         Clause{{b[4], !b[5]}}};
  for (std::size_t i = 0; i < 3; ++i) {
    problem.constraints.emplace_back(
        Linear{{1, -1}, {x[i], x[(i + 1) % 3]}, Relation::equal, 0, {b[0], true}});
  }
  const Presolved presolved = presolve(problem, true, Stop());
  EXPECT_EQ(presolved.domain(x[0]), (Domain{1, 3, 4, 5}));
  EXPECT_EQ(presolved.resolve(b[4]), presolved.resolve(b[5]));
  EXPECT_EQ(added<AllDifferent>(presolved), 1);
}

/// Loading fixes all of the sum's terms but one, so that its Boolean only names an atom.
TEST(SumsOfDistinctTerms, LeaveAllWorkersTheSameVariables) {
  Problem problem;
  Terms x;
  while (x.size() < 3) x.push_back(problem.add_variable(Interval{1, 9}));
  const Term small = problem.add_variable(Interval{0, 1}, true);
  problem.constraints = {Table{{x[0], x[1]}, {1, 2, 3, 20, 20, 4}}, AllDifferent{x, Level::domain},
                         Linear{{1, 1, 1}, x, Relation::at_most, 8, {small, true}}};
  problem.shown = x;
  const Stop never;
  const Presolved presolved = presolve(problem, true, never);
  ASSERT_EQ(presolved.distinct_sums.size(), 1);
  const auto variables = [&](bool exact_levels) {
    return Instance(presolved, {.exact_levels = exact_levels}, never)
        .engine.store()
        .variable_count();
  };
  EXPECT_EQ(variables(true), variables(false));
}

}  // namespace
}  // namespace alldiff::testing::structure
