// One assignment, with and without a budget, as eight modellers might write it.

#include <gtest/gtest.h>

#include "alldiff/search/solve.hpp"
#include "solver/catalogue.hpp"

namespace alldiff::testing {
namespace {

using namespace model;
using Matrix = std::vector<std::vector<Value>>;

constexpr Value kSize = 16;

/// Builds a problem in which a matrix can be summed over the chosen cells.
class Speller {
 public:
  Problem problem;

  Terms variables(Interval values) {
    Terms terms;
    for (Value i = 0; i < kSize; ++i) terms.push_back(problem.add_variable(values));
    return terms;
  }
  Terms jobs() { return variables({0, kSize - 1}); }
  Terms distinct_jobs() {
    Terms terms = jobs();
    post(AllDifferent{terms});
    return terms;
  }
  void post(Constraint constraint) { problem.constraints.push_back(std::move(constraint)); }

  Linear by_lookups(const Terms& indices, const Matrix& matrix, bool transposed = false) {
    Linear sum;
    for (Value i = 0; i < kSize; ++i) {
      Element lookup{indices[i], {}, add(sum, 1, amount())};
      for (Value j = 0; j < kSize; ++j)
        lookup.array.push_back(Term::constant(transposed ? matrix[j][i] : matrix[i][j]));
      post(lookup);
    }
    return sum;
  }

  Linear by_tables(const Terms& indices, const Matrix& matrix) {
    Linear sum;
    for (Value i = 0; i < kSize; ++i) {
      Table table{{indices[i], add(sum, 1, amount())}, {}};
      for (Value j = 0; j < kSize; ++j) table.tuples.insert(table.tuples.end(), {j, matrix[i][j]});
      post(table);
    }
    return sum;
  }

  std::vector<Terms> cells() {
    std::vector<Terms> rows;
    for (Value i = 0; i < kSize; ++i) rows.push_back(variables({0, 1}));
    return rows;
  }

  static Linear by_cells(const std::vector<Terms>& rows, const Matrix& matrix) {
    Linear sum;
    for (Value i = 0; i < kSize; ++i) {
      for (Value j = 0; j < kSize; ++j) add(sum, matrix[i][j], rows[i][j]);
    }
    return sum;
  }

  /// Calls `visit` with each row and each column.
  template <class Visit>
  static void for_each_line(const std::vector<Terms>& rows, Visit visit) {
    for (Value i = 0; i < kSize; ++i) {
      Terms column;
      for (const Terms& row : rows) column.push_back(row[i]);
      visit(rows[i]);
      visit(column);
    }
  }

  void keep_apart_in_pairs(const Terms& terms, bool by_clauses) {
    for (std::size_t i = 0; i < terms.size(); ++i) {
      for (std::size_t k = 0; k < i; ++k) {
        by_clauses ? post(Clause{{!terms[i], !terms[k]}})
                   : post(Linear{{1, -1}, {terms[i], terms[k]}, Relation::not_equal});
      }
    }
  }

  static Term add(Linear& sum, Value coefficient, Term term) {
    sum.coefficients.push_back(coefficient);
    return sum.terms.emplace_back(term);
  }
  Term amount() { return problem.add_variable(Interval{0, 100'000}, true); }
};

using Summer = std::function<Linear(const Matrix&)>;

Summer spell(int spelling, Speller& s) {
  const auto looking_up = [&s](const Terms& indices, bool transposed = false) -> Summer {
    return [=, &s](const Matrix& m) { return s.by_lookups(indices, m, transposed); };
  };
  if (spelling == 0) return looking_up(s.distinct_jobs());
  if (spelling == 1)
    return [&s, jobs = s.distinct_jobs()](const Matrix& m) { return s.by_tables(jobs, m); };
  if (spelling <= 4) {
    const Terms jobs = s.jobs();
    if (spelling == 2) s.keep_apart_in_pairs(jobs, false);
    for (Value v = 0; spelling == 3 && v < kSize; ++v)
      s.post(Count{jobs, v, s.problem.add_variable(Interval{0, 1}, true)});
    if (spelling < 4) return looking_up(jobs);
    const Terms workers = s.jobs();
    s.post(Inverse{jobs, workers});
    return looking_up(workers, true);
  }
  const std::vector<Terms> cells = s.cells();
  if (spelling == 5) {
    const Terms jobs = s.distinct_jobs();
    for (Value i = 0; i < kSize; ++i) {
      for (Value j = 0; j < kSize; ++j)
        s.post(Linear{{1}, {jobs[i]}, Relation::equal, j, {cells[i][j], true}});
    }
  } else {
    Speller::for_each_line(cells, [&](const Terms& line) {
      if (spelling == 6)
        return s.post(Linear{std::vector<Value>(kSize, 1), line, Relation::equal, 1});
      s.post(Clause{line});
      s.keep_apart_in_pairs(line, true);
    });
  }
  return [cells](const Matrix& m) { return Speller::by_cells(cells, m); };
}

/// The least cost within the budget, by dynamic programming over the sets of jobs taken: each set
/// keeps the pairs of use and cost that no other beats in both.
Value least_cost(const Matrix& costs, const Matrix& uses, Value budget) {
  std::vector<std::vector<std::pair<Value, Value>>> fronts(1U << kSize);
  fronts[0] = {{0, 0}};
  for (unsigned taken = 0;; ++taken) {
    auto front = std::exchange(fronts[taken], {});
    std::sort(front.begin(), front.end());
    Value least = kMaxValue;
    std::erase_if(front, [&](auto pair) {
      return std::exchange(least, std::min(least, pair.second)) <= pair.second;
    });
    const int i = std::popcount(taken);
    if (i == kSize) return least;
    for (const auto& [use, cost] : front) {
      for (unsigned j = 0; j < kSize; ++j) {
        if ((taken >> j & 1) == 0 && use + uses[i][j] <= budget)
          fronts[taken | 1U << j].emplace_back(use + uses[i][j], cost + costs[i][j]);
      }
    }
  }
}

TEST(Spellings, OfOneAssignmentAreAllProvedWithLittleSearch) {
  Random random(1);
  Matrix costs(kSize, std::vector<Value>(kSize));
  Matrix uses = costs;
  for (Value i = 0; i < kSize; ++i) {
    for (Value j = 0; j < kSize; ++j)
      std::tie(costs[i][j], uses[i][j]) = std::pair{random.between(1, 1000), random.between(0, 3)};
  }
  for (const Value budget : {Value{0}, Value{8}}) {
    const Matrix spent = budget == 0 ? Matrix(kSize, std::vector<Value>(kSize)) : uses;
    const Value optimum = least_cost(costs, spent, budget);
    for (int spelling = 0; spelling < 8; ++spelling) {
      SCOPED_TRACE("spelling " + std::to_string(spelling) + ", budget " + std::to_string(budget));
      Speller s;
      const Summer sum_of = spell(spelling, s);
      Linear cost = sum_of(costs);
      s.problem.objective = {Speller::add(cost, -1, s.amount())};
      s.post(cost);
      if (budget > 0) {
        const Linear use = sum_of(spent);
        s.post(Linear{use.coefficients, use.terms, Relation::at_most, budget});
      }
      const Report report = search::solve(s.problem, {.free_search = true}, {});
      EXPECT_EQ(report.status, Status::optimal);
      EXPECT_EQ(report.objective, optimum);
      EXPECT_LE(report.statistics.failures, 100);
    }
  }
}

}  // namespace
}  // namespace alldiff::testing
