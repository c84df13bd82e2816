// Every level and algorithm against the definitions.

#include <gmock/gmock.h>

#include "filter/checks.hpp"

namespace alldiff {
namespace {

using oracle::Domains;

class EachLevel : public testing::TestWithParam<Level> {
 protected:
  /// The filters are reused, so whatever they keep between calls is tested too.
  void use(const std::vector<Method>& methods) {
    methods_ = methods;
    for (Method method : methods) filters_.emplace_back(method);
  }

  void check(const Domains& domains, const oracle::Fixpoint& expected) {
    for (std::size_t k = 0; k < filters_.size(); ++k) {
      ASSERT_TRUE(narrows_to(filters_[k], domains, expected)) << name_of(methods_[k]);
    }
  }

  std::vector<Method> methods_;
  std::vector<Filter> filters_;
};

INSTANTIATE_TEST_SUITE_P(Filters, EachLevel, testing::ValuesIn(kLevels),
                         [](const auto& test) { return std::string(name_of(test.param)); });

TEST_P(EachLevel, EqualsTheOracleOnAllSmallProblems) {
  use(methods_of(GetParam()));
  for (std::size_t count = 0; count <= 4; ++count) {
    oracle::for_each_tuple(Domains(count, Interval{0, 15}), [&](const oracle::Tuple& sets) {
      // With four variables, each problem in just one order.
      if (HasFailure() || (count == 4 && !std::is_sorted(sets.begin(), sets.end()))) return;
      Domains domains(count);
      for (std::size_t i = 0; i < count; ++i) {
        for (Value v = 0; v < 4; ++v) {
          if ((sets[i] >> v & 1) != 0) domains[i].append({v, v});
        }
      }
      check(domains, oracle::fixpoint(domains, GetParam()));
    });
  }
}

TEST_P(EachLevel, EqualsTheOracleOnRandomProblemsAndNamesAMinimalViolator) {
  use(methods_of(GetParam()));
  Random random(5);
  for (int round = 0; round < 1500 && !HasFailure(); ++round) {
    const Value least = std::array<Value, 3>{kMinValue, -3, kMaxValue - 7}[round % 3];
    const Domains domains =
        oracle::random_domains(random, 4 + random.below(4), {least, least + random.between(5, 7)});
    const oracle::Fixpoint expected = oracle::fixpoint(domains, GetParam());
    check(domains, expected);
    if (expected) continue;
    ASSERT_TRUE(is_minimal(filters_[0].violator(), domains));
    Domains copy = domains;
    ASSERT_TRUE(is_minimal(filter(copy, GetParam()).violator, domains));
  }
}

TEST_P(EachLevel, EqualsTheOracleAroundWordBoundaries) {
  use(fast_methods_of(GetParam()));
  Random random(6);
  for (int round = 0; round < 5; ++round) {
    for (Value values : {63, 64, 65, 127, 128, 129}) {
      const Domains domains = oracle::planted_domains(random, values - round % 2, {1, values});
      check(domains, oracle::large_fixpoint(domains, GetParam()));
    }
  }
}

/// Six variables on 0..9, of which some also run on to an end of the 64-bit values.
/// Ten values beyond are as good as any number, so the oracle sees only those.
TEST_P(EachLevel, HandlesDomainsAsWideAsAllValues) {
  std::vector<Method> methods = methods_of(GetParam());
  std::erase_if(methods,
                [](Method method) { return method.algorithm() == Algorithm::mohr_masini; });
  use(methods);
  const auto stretched = [](Domains domains) {
    for (Domain& domain : domains) {
      std::vector<Interval> runs(domain.runs().begin(), domain.runs().end());
      if (domain.min() == -10) runs.front().lo = kMinValue;
      if (domain.max() == 19) runs.back().hi = kMaxValue;
      domain = Domain::of_runs(runs);
    }
    return domains;
  };
  Random random(7);
  for (int round = 0; round < 300 && !HasFailure(); ++round) {
    Domains domains = oracle::random_domains(random, 6, {0, random.between(3, 9)});
    for (Domain& domain : domains) {
      std::vector<Interval> runs(domain.runs().begin(), domain.runs().end());
      const double wide = 0.15 * (1 + round % 3);
      if (random.chance(wide)) runs.push_back({-10, random.between(-1, 4)});
      if (random.chance(wide)) runs.push_back({random.between(3, 10), 19});
      domain = Domain::of_runs(runs);
    }
    const oracle::Fixpoint expected = oracle::large_fixpoint(domains, GetParam());
    check(stretched(domains), expected ? oracle::Fixpoint(stretched(*expected)) : std::nullopt);
  }
}

TEST_P(EachLevel, FollowsALongCascade) {
  use(fast_methods_of(GetParam()));
  Random random(8);
  for (int round = 0; round < 12; ++round) {
    Domains domains;
    for (Value v = 0; v < 40; ++v) {
      const Value lo = std::max<Value>(0, v - 1 - random.between(0, round));
      domains.push_back(round % 2 == 0 ? Domain(Interval{lo, v}) : Domain{2 * lo, 2 * v});
    }
    for (const Domain& domain : oracle::random_domains(random, 3, {30, 50}))
      domains.push_back(domain);
    random.shuffle(domains);
    check(domains, oracle::large_fixpoint(domains, GetParam()));
  }
}

TEST(DomainLevel, IgnoresHowFarApartTheValuesAre) {
  const auto scattered = [](Domains domains) {
    for (Domain& domain : domains) {
      std::vector<Value> values = domain.values();
      for (Value& v : values) v = v / 3 * 100'000'000'000'000'000 + v % 3;
      domain = Domain::of_values(values);
    }
    return domains;
  };
  Random random(9);
  for (Method method : fast_methods_of(Level::domain)) {
    Filter filter(method);
    for (int round = 0; round < 40; ++round) {
      const Domains domains = oracle::planted_domains(random, random.between(55, 70), {-35, 35});
      oracle::Fixpoint expected = oracle::large_fixpoint(domains, Level::domain);
      if (expected) expected = scattered(*expected);
      ASSERT_TRUE(narrows_to(filter, scattered(domains), expected)) << name_of(method);
    }
  }
}

/// Each value stands for `kCopies` values and each variable for as many variables, which leaves the
/// Hall sets as they were. Listing the values would take 10^9 edges.
TEST(DomainLevel, NeverListsTheValuesOfManyLongRuns) {
  constexpr Value kCopies = 10'000;
  const auto blown_up = [](const Domains& domains) {
    Domains many;
    for (const Domain& domain : domains) {
      Domain wide;
      for (Interval run : domain.runs())
        wide.append({run.lo * kCopies, (run.hi + 1) * kCopies - 1});
      many.insert(many.end(), kCopies, wide);
    }
    return many;
  };
  for (const Domains& domains : {Domains{{1, 3}, {1, 3}, {1, 2, 3, 5}, {2, 5}, {1, 2, 3, 4, 5, 6}},
                                 Domains{{2, 3}, {2, 3}, {1, 2, 3, 4}, {3, 4, 5}}}) {
    EXPECT_TRUE(filtered(blown_up(domains), Level::domain) ==
                blown_up(*oracle::fixpoint(domains, Level::domain)));
  }
}

TEST(Filters, FollowAVeryLongChain) {
  constexpr Value kLength = 30'000;
  Domains chain;
  Domains fixed;
  for (Value v = 0; v < kLength; ++v) {
    chain.push_back({2 * v, 2 * std::min(v + 1, kLength - 1)});
    fixed.push_back({2 * v});
  }
  for (Method method : std::vector<Method>{Level::value, Level::bounds, Level::range, Level::domain,
                                           Algorithm::run_graph}) {
    EXPECT_TRUE(filtered(chain, method) == fixed) << name_of(method);
  }
}

TEST(Filters, RefuseProblemsPastTheLimitOfANamedAlgorithm) {
  const auto refuses = [](Method method, std::size_t count, Value values) {
    EXPECT_THAT(
        [&] {
          filtered(Domains(count, Interval{1, values}), method);
        },
        testing::ThrowsMessage<Error>(testing::HasSubstr(name_of(method) + "' is limited")));
  };
  EXPECT_TRUE(filtered(Domains(9, Interval{1, 9}), Algorithm::mohr_masini));
  refuses(Algorithm::mohr_masini, 10, 10);
  refuses(Algorithm::mohr_masini, 2, kMaxValue);
  refuses(Algorithm::decomposition, 4001, 5000);
  refuses(Method::relational(20), 12, 12);
  refuses(Method::relational(1000), 30, 29);
  refuses(Algorithm::regin, 50'000, 49'999);
  refuses(Algorithm::word_parallel, 50'000, 49'999);
  EXPECT_THROW((void)Method::relational(0), Error);
}

TEST(Algorithms, AreFoundByName) {
  for (Algorithm algorithm : kAlgorithms) EXPECT_EQ(algorithm_named(name_of(algorithm)), algorithm);
  EXPECT_EQ(algorithm_named("mehlhorn_thiel"), Algorithm::mehlhorn_thiel);
  EXPECT_EQ(algorithm_named("mehlhorn"), std::nullopt);
}

}  // namespace
}  // namespace alldiff
