// The paths that only large or dense problems take, which the harness's small scenes never reach.

#include <gtest/gtest.h>

#include "alldiff/load/instance.hpp"
#include "filter/oracle.hpp"
#include "solver/classics.hpp"

namespace alldiff::testing {
namespace {

using engine::Atom;
using engine::View;

std::vector<Domain> domains_in(const model::Instance& instance, const model::Terms& terms) {
  std::vector<Domain> domains;
  for (model::Term term : terms)
    domains.push_back(instance.engine.store().domain(instance.view(term)));
  return domains;
}

/// Mostly an assignment; none if the chosen term is fixed.
std::optional<Atom> random_decision(const model::Instance& instance, const model::Terms& terms,
                                    Random& random) {
  const View x = instance.view(terms[random.below(terms.size())]);
  const std::vector<Value> values = instance.engine.store().domain(x).values();
  if (values.size() == 1) return std::nullopt;
  const Value v = values[random.below(values.size() - 1)];
  const Atom atom = random.chance(0.2) ? x.at_most(v) : x.equals(v);
  return random.chance(0.7) ? atom : ~atom;
}

/// Signed sums and differences of a few marks, around a planted solution, on domains with holes.
model::Problem dense_sums(Random& random, Value reach) {
  model::Problem problem;
  std::vector<Value> planted;
  const auto add_variable = [&](Value v) {
    std::vector<Value> values{planted.emplace_back(v)};
    const Value lo = v - random.between(0, reach);
    for (Value other = lo; other <= lo + reach; ++other) {
      if (random.chance(0.8)) values.push_back(other);
    }
    return problem.add_variable(Domain::of_values(values));
  };
  const auto marks = static_cast<model::VarId>(random.between(8, 13));
  for (model::VarId i = 0; i < marks; ++i) add_variable(random.between(-90, 90));
  for (model::VarId j = 0; j < marks; ++j) {
    for (model::VarId i = 0; i < j; ++i) {
      const std::vector<Value> signs{random.chance(0.8) ? 1 : -1, -1, random.chance(0.5) ? 1 : -1};
      const model::Term result = add_variable(random.between(-90, 90));
      const Value total = signs[0] * planted[j] + signs[1] * planted[i] + signs[2] * planted.back();
      problem.constraints.emplace_back(
          model::Linear{signs,
                        {model::Term::of(j), model::Term::of(i), result},
                        model::Relation::equal,
                        total,
                        {},
                        Level::bounds});
    }
  }
  return problem;
}

TEST(FastPaths, ASumNetworkLeavesWhatItsSumsWould) {
  const Stop never;
  Random random(1);
  int failures = 0;
  for (int round = 0; round < 24; ++round) {
    const model::Problem problem = dense_sums(random, std::array{20, 63, 64, 127}[round % 4]);
    const model::Terms terms = variables_of(problem);
    const model::Presolved presolved = model::presolve(problem, false, never);
    model::Instance separate(presolved, {}, never);
    model::Instance fused(presolved, {.learning = round % 3 == 2, .fuse_sums = true}, never);
    ASSERT_LT(fused.engine.propagator_count(), separate.engine.propagator_count());
    for (int step = 0; step < 60; ++step) {
      ASSERT_EQ(domains_in(fused, terms), domains_in(separate, terms));
      const std::optional<Atom> decision = random_decision(separate, terms, random);
      if (!decision) continue;
      separate.engine.decide(*decision);
      fused.engine.decide(*decision);
      const bool consistent = separate.engine.propagate();
      ASSERT_EQ(fused.engine.propagate(), consistent);
      failures += consistent ? 0 : 1;
      if (consistent && random.chance(0.8)) continue;
      const auto level = static_cast<std::uint32_t>(random.below(separate.engine.level()));
      separate.engine.backtrack_to(level);
      fused.engine.backtrack_to(level);
    }
  }
  EXPECT_GT(failures, 50);
}

/// Each term has a planted value and a random share of the others, behind a view of its own.
model::Problem large_all_different(Random& random, Value count, Value values, bool negations) {
  model::Problem problem;
  std::vector<Value> planted = Domain(Interval{0, values - 1}).values();
  random.shuffle(planted);
  const double density = std::array{1.5, 3.0, 30.0}[random.below(3)] / static_cast<double>(values);
  model::AllDifferent constraint{{}, Level::domain};
  for (Value i = 0; i < count; ++i) {
    std::vector<Value> own{planted[i]};
    for (Value v = 0; v < values; ++v) {
      if (random.chance(density)) own.push_back(v);
    }
    const bool negated = negations && random.chance(0.3);
    const Value offset = random.between(-70, 70);
    for (Value& v : own) v = negated ? offset - v : v - offset;
    constraint.terms.push_back({problem.add_variable(Domain::of_values(own)).var, negated, offset});
  }
  problem.constraints.emplace_back(constraint);
  return problem;
}

TEST(FastPaths, EveryDomainStageEqualsTheOracle) {
  const Stop never;
  Random random(2);
  for (int round = 0; round < 6; ++round) {
    for (Value values : {20, 64, 65, 128, 129, 200}) {
      const Value count = std::array{values, values - 2, values / 2}[round % 3];
      const model::Problem problem = large_all_different(random, count, values, round == 4);
      const model::Terms& terms = std::get<model::AllDifferent>(problem.constraints[0]).terms;
      const model::Presolved presolved = model::presolve(problem, false, never);
      model::Instance instance(presolved, {.learning = round == 3}, never);
      for (int step = 0; step < 8; ++step) {
        instance.engine.push_level();
        for (int n = 0; n < 3; ++n) {
          const std::optional<Atom> decision = random_decision(instance, terms, random);
          ASSERT_TRUE(!decision || instance.engine.store().impose(*decision, {}));
        }
        const oracle::Fixpoint expected =
            oracle::large_fixpoint(domains_in(instance, terms), Level::domain);
        ASSERT_EQ(instance.engine.propagate(), expected.has_value());
        ASSERT_TRUE(!expected || domains_in(instance, terms) == *expected) << values << " values";
        if (!expected || random.chance(0.2))
          instance.engine.backtrack_to(instance.engine.level() - 1);
      }
    }
  }
}

}  // namespace
}  // namespace alldiff::testing
