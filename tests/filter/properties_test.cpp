// Properties of every method, on inputs that RapidCheck makes and shrinks.

#include <rapidcheck.h>

#include "filter/checks.hpp"

namespace alldiff {
namespace {

using oracle::Domains;

TEST(Properties, EveryMethodEqualsTheOracleAtAnyOffset) {
  EXPECT_TRUE(rc::check([] {
    const Value base = *rc::gen::inRange(kMinValue / 2, kMaxValue / 2);
    Domains domains(*rc::gen::resize(100, rc::gen::inRange(0, 7)));
    for (Domain& domain : domains) {
      const int members = *rc::gen::resize(100, rc::gen::inRange(1, 64));
      for (Value v = 0; v < 6; ++v) {
        if ((members >> v & 1) != 0) domain.append({base + v, base + v});
      }
    }
    for (Level level : kLevels) {
      const oracle::Fixpoint expected = oracle::fixpoint(domains, level);
      for (Method method : methods_of(level)) RC_ASSERT(filtered(domains, method) == expected);
    }
  }));
}

TEST(Properties, FilteringAnyRunsIsIdempotentAndIndifferentToOrder) {
  EXPECT_TRUE(rc::check([](const std::vector<std::pair<Value, std::uint8_t>>& seeds) {
    Domains domains;
    for (auto [far, near] : seeds) {
      const Value lo = near % (seeds.size() + 1);
      domains.push_back(
          Domain::of_runs({{lo, lo + near % 3}, {far, near % 5 == 0 ? kMaxValue : lo}}));
    }
    for (Level level : kLevels) {
      oracle::Fixpoint once = filtered(domains, level);
      if (once) {
        RC_ASSERT(filtered(*once, level) == once);
        std::reverse(once->begin(), once->end());
      }
      RC_ASSERT(filtered({domains.rbegin(), domains.rend()}, level) == once);
    }
  }));
}

}  // namespace
}  // namespace alldiff
