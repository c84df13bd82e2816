#include <gmock/gmock.h>

#include <array>

#include "alldiff/model.hpp"
#include "alldiff/support/random.hpp"

namespace alldiff {
namespace {

TEST(Assumptions, HoldForOneCallOnly) {
  Model model;
  const Var x = model.var(0, 9);
  const Var y = model.var(0, 9);
  model.maximize(x + y);
  const Verdict verdict = model.solve_assuming({x * y <= 6, all_different({x, y}), y >= 2, x >= 2});
  EXPECT_EQ(verdict.objective, 5);
  EXPECT_NO_THROW(
      Solution(model, {verdict.solution->values().begin(), verdict.solution->values().end()}));
  EXPECT_EQ(model.solve().objective, 18);
}

TEST(Assumptions, TheCoreIsEmptyIfTheModelHasNoSolution) {
  Model model;
  const Var x = model.var(0, 9);
  model.add(x > 9);
  const Verdict verdict = model.solve_assuming({x == 1});
  EXPECT_EQ(verdict.status, Status::unsatisfiable);
  EXPECT_TRUE(verdict.core.empty() && verdict.core_is_minimal);
}

TEST(Assumptions, TheCoreIsMinimalByBruteForce) {
  int cores = 0;
  for (std::uint64_t seed = 0; seed < 150; ++seed) {
    Random random(seed);
    Model model;
    const std::vector<Var> x = model.vars(4, 0, 3);
    model.add(all_different(x));
    std::vector<std::array<Value, 3>> gaps;  // x[a] - x[b] <= c
    Exprs assumptions;
    while (gaps.size() < 7) {
      const auto [a, b, c] = gaps.emplace_back(
          std::array{random.between(0, 3), random.between(0, 3), random.between(-1, 2)});
      assumptions.push_back(x[a] - x[b] <= c);
    }
    const auto can_hold = [&](const std::vector<std::size_t>& places) {
      std::array<Value, 4> v{0, 1, 2, 3};
      const auto holds = [&](std::size_t at) {
        return v[gaps[at][0]] - v[gaps[at][1]] <= gaps[at][2];
      };
      do {
        if (std::all_of(places.begin(), places.end(), holds)) return true;
      } while (std::next_permutation(v.begin(), v.end()));
      return false;
    };
    const Verdict verdict = model.solve_assuming(assumptions);
    ASSERT_EQ(static_cast<bool>(verdict), can_hold({0, 1, 2, 3, 4, 5, 6}));
    if (verdict) continue;
    cores += verdict.core.size() > 1;
    EXPECT_TRUE(verdict.core_is_minimal);
    EXPECT_FALSE(can_hold(verdict.core));
    for (const std::size_t place : verdict.core) {
      std::vector<std::size_t> fewer = verdict.core;
      std::erase(fewer, place);
      EXPECT_TRUE(can_hold(fewer));
    }
  }
  EXPECT_GT(cores, 20);
}

}  // namespace
}  // namespace alldiff
