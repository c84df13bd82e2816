#include "alldiff/support/run_set.hpp"

#include <gtest/gtest.h>

#include <set>

#include "alldiff/support/random.hpp"

namespace alldiff {
namespace {

constexpr Value kSpan = 20;

Domain domain_of(const std::set<Value>& values) {
  return Domain::of_values(std::vector(values.begin(), values.end()));
}

void check_insert(RunSet& set, std::set<Value>& expected, Interval run) {
  std::vector<Value> fresh;
  for (Value v : Domain(run).values()) {
    if (expected.insert(v).second) fresh.push_back(v);
  }
  EXPECT_EQ(set.meets(run), Wide{fresh.size()} < run.size());
  EXPECT_EQ(set.first_free({&run, 1}), fresh.empty() ? std::nullopt : std::optional(fresh[0]));
  std::vector<Interval> parts;
  set.insert(run, [&](Interval part) { parts.push_back(part); });
  EXPECT_TRUE(std::ranges::equal(parts, Domain::of_values(fresh).runs()));
}

TEST(RunSet, EqualsASetOfValuesEvenAtTheEndsOfTheRange) {
  Random random(1);
  for (Value least : {kMinValue, Value{-5}, kMaxValue - kSpan}) {
    RunSet set;
    std::set<Value> expected;
    for (int step = 0; step < 2000 && !HasFailure(); ++step) {
      const Value offset = random.between(0, kSpan);
      if (random.chance(0.2)) {
        check_insert(set, expected,
                     {least + offset, least + std::min(kSpan, offset + random.between(0, 5))});
      } else if (expected.erase(least + offset) > 0) {
        set.erase(least + offset);
      }
      EXPECT_EQ(set.domain(), domain_of(expected));
    }
  }
}

}  // namespace
}  // namespace alldiff
