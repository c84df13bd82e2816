#include "alldiff/support/domain.hpp"

#include <gtest/gtest.h>

#include <set>

#include "alldiff/support/random.hpp"

namespace alldiff {
namespace {

std::vector<Value> some_values(Random& random) {
  std::vector<Value> values(random.below(20));
  for (Value& v : values) v = random.between(-8, 8);
  return values;
}

TEST(Domain, AgreesWithAStandardSet) {
  Random random(1);
  for (int round = 0; round < 5000; ++round) {
    const std::vector<Value> values = some_values(random);
    Domain domain = Domain::of_values(values);
    std::set<Value> oracle(values.begin(), values.end());
    const Interval run{random.between(-9, 9), random.between(-9, 9)};
    const std::vector<Value> others = some_values(random);
    bool changed = false;
    std::size_t erased = 0;
    if (round % 3 == 0) {
      changed = domain.remove(run);
      erased = std::erase_if(oracle, [&](Value v) { return run.contains(v); });
    } else if (round % 3 == 1) {
      changed = domain.keep(run);
      erased = std::erase_if(oracle, [&](Value v) { return !run.contains(v); });
    } else {
      changed = domain.keep(Domain::of_values(others));
      erased = std::erase_if(
          oracle, [&](Value v) { return std::count(others.begin(), others.end(), v) == 0; });
    }
    const std::vector<Value> expected(oracle.begin(), oracle.end());
    ASSERT_EQ(changed, erased > 0);
    ASSERT_EQ(domain.values(), expected);
    ASSERT_EQ(domain, Domain::of_values(expected));
    for (Value v = -9; v <= 9; ++v) {
      ASSERT_EQ(domain.contains(v), oracle.contains(v));
      ASSERT_NE(domain.complement().contains(v), oracle.contains(v));
    }
  }
}

TEST(Domain, HoldsEvery64BitValue) {
  Domain all = Domain::interval(kMinValue, kMaxValue);
  EXPECT_TRUE(all.size() == Wide{1} << 64);
  EXPECT_TRUE(all.complement().empty());
  EXPECT_TRUE(all.remove(Interval{kMinValue + 1, kMaxValue - 1}));
  EXPECT_EQ(all.values(), (std::vector<Value>{kMinValue, kMaxValue}));
}

TEST(Domain, PrintsRuns) { EXPECT_EQ(to_string(Domain{5, 1, 3, 4}), "1 3..5"); }

}  // namespace
}  // namespace alldiff
