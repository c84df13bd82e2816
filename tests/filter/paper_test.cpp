// The survey's examples, tables and propositions, and the slips in it. See docs/paper.md.

#include <bit>

#include "filter/checks.hpp"

namespace alldiff {
namespace {

using oracle::Domains;
using oracle::Fixpoint;

void expect_fixpoint(const Domains& given, Level level, const Fixpoint& expected) {
  EXPECT_EQ(oracle::fixpoint(given, level), expected) << "oracle";
  for (Method method : methods_of(level)) {
    EXPECT_EQ(filtered(given, method), expected) << name_of(method);
  }
}

const Domains kTable1{Interval{3, 6}, Interval{3, 4}, Interval{2, 5},
                      Interval{2, 4}, Interval{3, 4}, Interval{1, 6}};

/// Without Krzysztof and Luca.
const Domains kFourSpeakers{kTable1[0], kTable1[1], kTable1[2], kTable1[4]};

TEST(Paper, Example1AndTable1) {
  expect_fixpoint(kTable1, Level::value, kTable1);
  for (Level level : {Level::bounds, Level::range, Level::domain}) {
    expect_fixpoint(kTable1, level, Domains{{6}, {3, 4}, {5}, {2}, {3, 4}, {1}});
  }
}

TEST(Paper, Example2) {
  const Domains p{{1, 3}, {2}, {1, 2, 3}};
  expect_fixpoint(p, Level::bounds, p);
  expect_fixpoint(p, Level::range, Domains{{1, 3}, {2}, {1, 3}});
  expect_fixpoint(p, Level::domain, Domains{{1, 3}, {2}, {1, 3}});

  Domains p_prime(3, {1, 3});
  expect_fixpoint(p_prime, Level::range, p_prime);
  expect_fixpoint(p_prime, Level::domain, std::nullopt);
  const FilterResult result = filter(p_prime);
  EXPECT_EQ(result.violator.variables, (std::vector<std::size_t>{0, 1, 2}));
  EXPECT_EQ(result.violator.values, (Domain{1, 3}));
}

TEST(Paper, Example3) {
  for (Value n = 3; n <= 7; ++n) {
    Domains p(n - 1, Interval{1, n - 1});
    Domains narrowed = p;
    p.emplace_back(Interval{1, n});
    narrowed.push_back({n});
    expect_fixpoint(p, Level::value, p);
    expect_fixpoint(p, Level::domain, narrowed);
  }
}

TEST(Paper, Example4) {
  expect_fixpoint({{1, 2}, {1, 2}, {2, 3}}, Level::bounds, Domains{{1, 2}, {1, 2}, {3}});
}

TEST(Paper, Table2) {
  expect_fixpoint(kFourSpeakers, Level::domain, Domains{{5, 6}, {3, 4}, {2, 5}, {3, 4}});
  expect_fixpoint(kFourSpeakers, Level::bounds, Domains{{5, 6}, {3, 4}, {2, 3, 4, 5}, {3, 4}});
}

TEST(Paper, Figures1To3) {
  ValueGraph graph(7);
  graph.add_variable({3, 4, 5, 6});
  graph.add_variable({3, 4});
  graph.add_variable({2, 3, 4, 5});
  graph.add_variable({3, 4});
  const std::vector<std::uint32_t> matching = maximum_matching(graph);
  EXPECT_TRUE(oracle::all_different({matching.begin(), matching.end()}));
  for (std::size_t x = 0; x < 4; ++x) EXPECT_TRUE(kFourSpeakers[x].contains(matching[x]));
  EXPECT_EQ(supported_edges(graph), (std::vector{false, false, true, true, true, true,  //
                                                 true, false, false, true, true, true}));
}

/// The survey's order on problems, in which a failure is the smallest.
bool at_most(Fixpoint smaller, const Fixpoint& larger) {
  if (!smaller || !larger) return !smaller;
  for (std::size_t i = 0; i < smaller->size(); ++i) {
    if ((*smaller)[i].keep((*larger)[i])) return false;
  }
  return true;
}

void for_random_problems(const std::function<void(const Domains&)>& check) {
  Random random(40);
  for (int round = 0; round < 400 && !testing::Test::HasFailure(); ++round) {
    check(oracle::random_domains(random, 2 + random.below(4), {1, 5}));
  }
}

TEST(Paper, Propositions1And2OrderTheLevels) {
  for_random_problems([](const Domains& p) {
    EXPECT_TRUE(at_most(filtered(p, Level::domain), filtered(p, Level::range)));
    EXPECT_TRUE(at_most(filtered(p, Level::range), filtered(p, Level::bounds)));
    EXPECT_TRUE(at_most(filtered(p, Level::range), filtered(p, Algorithm::decomposition)));
  });
}

/// Calls `visit` with the members of each set of variables, as bits, and the union of their
/// domains.
void for_each_subset(const Domains& p, const std::function<void(unsigned, const Domain&)>& visit) {
  for (unsigned members = 1; members < 1U << p.size(); ++members) {
    std::vector<Interval> runs;
    for (std::size_t i = 0; i < p.size(); ++i) {
      if ((members >> i & 1) != 0) runs.insert(runs.end(), p[i].runs().begin(), p[i].runs().end());
    }
    visit(members, Domain::of_runs(runs));
  }
}

TEST(Paper, HallsTheorem) {
  for_random_problems([](const Domains& p) {
    bool violated = false;
    for_each_subset(p, [&](unsigned members, const Domain& values) {
      violated |= std::popcount(members) > values.size();
    });
    EXPECT_EQ(filtered(p, Level::domain).has_value(), !violated);
  });
}

/// Definition 6: every set of m disequalities, by enumerating its solutions.
Fixpoint relational_fixpoint(const Domains& given, int m) {
  Fixpoint p = given;
  const std::size_t n = given.size();
  for (Domains before; before != *p;) {
    before = *p;
    for (unsigned chosen = 0; chosen < 1U << n * (n - 1) / 2; ++chosen) {
      if (std::popcount(chosen) != m) continue;
      p = oracle::supported(*p, [&](const oracle::Tuple& tuple) {
        for (std::size_t x = 0, c = 0; x < n; ++x) {
          for (std::size_t y = x + 1; y < n; ++y, ++c) {
            if ((chosen >> c & 1) != 0 && tuple[x] == tuple[y]) return false;
          }
        }
        return true;
      });
      if (!p) return p;
    }
  }
  return p;
}

TEST(Paper, Proposition3RelationalConsistencyRunsFromValueToDomain) {
  for_random_problems([](const Domains& p) {
    EXPECT_EQ(filtered(p, Method::relational(1)), oracle::fixpoint(p, Level::value));
    EXPECT_EQ(filtered(p, Method::relational(p.size() * (p.size() - 1) / 2)),
              oracle::fixpoint(p, Level::domain));
    for (int m = 2; p.size() == 4 && m <= 5; ++m) {
      EXPECT_EQ(filtered(p, Method::relational(m)), relational_fixpoint(p, m));
    }
  });
  const Domains pigeons(4, {1, 2, 3});
  EXPECT_EQ(filtered(pigeons, Method::relational(5)), pigeons);
  EXPECT_EQ(filtered(pigeons, Method::relational(6)), std::nullopt);
}

TEST(Paper, Proposition4HallIntervals) {
  for_random_problems([](const Domains& p) {
    bool consistent = true;
    for (Value lo = 1; lo <= 5; ++lo) {
      for (Interval i{lo, lo}; i.hi <= 5; ++i.hi) {
        Value inside = 0;
        bool touched = false;
        for (const Domain& d : p) {
          inside += i.contains(d.hull()) ? 1 : 0;
          touched |= !i.contains(d.hull()) && (i.contains(d.min()) || i.contains(d.max()));
        }
        consistent &= inside < i.size() || (inside == i.size() && !touched);
      }
    }
    EXPECT_EQ(filtered(p, Algorithm::puget) == p, consistent);
  });
}

TEST(Paper, Proposition5HallSets) {
  for_random_problems([](const Domains& p) {
    bool consistent = true;
    for_each_subset(p, [&](unsigned members, const Domain& values) {
      if (std::popcount(members) != values.hull().size()) return;
      for (std::size_t i = 0; i < p.size(); ++i) {
        consistent &= (members >> i & 1) != 0 || !Domain(p[i]).remove(values.hull());
      }
    });
    EXPECT_EQ(filtered(p, Algorithm::leconte) == p, consistent);
  });
}

TEST(Paper, Proposition6EdgesOfCoveringMatchings) {
  for_random_problems([](const Domains& p) {
    EXPECT_EQ(filtered(p, Algorithm::regin), oracle::supported(p, oracle::all_different));
  });
}

TEST(Corrections, AFullIntervalIsNoFailureAndItsMembersKeepTheirBounds) {
  expect_fixpoint({{1, 2}, {1, 2}}, Level::bounds, Domains{{1, 2}, {1, 2}});
}

TEST(Corrections, MatchedEdgesStay) {
  expect_fixpoint({{1}, {1, 2}}, Level::domain, Domains{{1}, {2}});
}

TEST(Corrections, EdgesOnPathsFromAFreeValueStay) {
  expect_fixpoint({{1, 2}, {2, 3}}, Level::domain, Domains{{1, 2}, {2, 3}});
}

TEST(Corrections, HolesNeedASecondPass) {
  expect_fixpoint({{1}, {1, 3}, {1, 3}}, Level::bounds, std::nullopt);
  expect_fixpoint({{1}, {1, 3}, {1, 3}}, Level::range, std::nullopt);
}

TEST(Corrections, RangeConsistencyDetectsOverload) {
  expect_fixpoint(Domains(4, {1, 3}), Level::range, std::nullopt);
}

TEST(Corrections, HallSetsAndSupportsSeeOnlyHulls) {
  const Domains p{{1, 3}, {1, 3}, {1, 3, 4}};
  expect_fixpoint(p, Level::range, p);
}

TEST(Corrections, ValueAndBoundsAreIncomparable) {
  expect_fixpoint({{2}, {1, 2, 3}}, Level::value, Domains{{2}, {1, 3}});
  expect_fixpoint({{2}, {1, 2, 3}}, Level::bounds, Domains{{2}, {1, 2, 3}});
  expect_fixpoint(Domains(3, {1, 2}), Level::value, Domains(3, {1, 2}));
  expect_fixpoint(Domains(3, {1, 2}), Level::bounds, std::nullopt);
}

}  // namespace
}  // namespace alldiff
