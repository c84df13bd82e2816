// The linear relaxation: its floating-point parts against their definitions, and the search that
// uses it against brute force. ALLDIFF_MODELS and ALLDIFF_FIRST_MODEL choose the seeds.

#include <gtest/gtest.h>

#include <cmath>
#include <map>
#include <numeric>

#include "alldiff/graph/light_cuts.hpp"
#include "alldiff/search/complete/relaxation_search.hpp"
#include "solver/priced_model.hpp"

namespace alldiff::testing {
namespace {

using relaxation::Proposal;
using relaxation::Simplex;

/// A linear program in the open, to check what the simplex method says of it.
struct Dense {
  std::vector<double> costs;
  std::vector<Simplex::Range> columns, rows;
  std::vector<std::vector<double>> matrix;

  /// The Lagrangian bound, which no solution can beat.
  [[nodiscard]] double bound(const std::function<double(std::uint32_t)>& dual,
                             double weight) const {
    double total = 0;
    for (std::uint32_t i = 0; i < rows.size(); ++i)
      total += std::min(dual(i) * rows[i].lo, dual(i) * rows[i].hi);
    for (std::size_t j = 0; j < costs.size(); ++j) {
      double rate = weight * costs[j];
      for (std::uint32_t i = 0; i < rows.size(); ++i) rate -= dual(i) * matrix[i][j];
      total += std::min(rate * columns[j].lo, rate * columns[j].hi);
    }
    return total;
  }

  void expect_optimal(const Simplex& simplex) const {
    const auto expect_within = [](double value, Simplex::Range range) {
      EXPECT_NEAR(value, std::clamp(value, range.lo, range.hi), 1e-6);
    };
    const auto sum = [&](const std::vector<double>& factors) {
      double total = 0;
      for (std::uint32_t j = 0; j < costs.size(); ++j) total += factors[j] * simplex.value(j);
      return total;
    };
    for (std::uint32_t j = 0; j < costs.size(); ++j) expect_within(simplex.value(j), columns[j]);
    for (std::size_t i = 0; i < rows.size(); ++i) expect_within(sum(matrix[i]), rows[i]);
    EXPECT_NEAR(simplex.objective(), sum(costs), 1e-5);
    EXPECT_NEAR(bound([&](std::uint32_t i) { return simplex.dual(i); }, 1), sum(costs), 1e-5);
  }
};

TEST(Simplex, MeetsItsDualBoundOrShowsThereIsNoSolution) {
  int optimal = 0;
  int infeasible = 0;
  for (int seed = 0; seed < 150 && !HasFailure(); ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    Random random(seed);
    const auto real = [&](Value lo, Value hi) {
      return static_cast<double>(random.between(lo, hi));
    };
    Dense lp;
    Simplex simplex;
    for (auto n = random.between(2, 60); n > 0; --n) {
      simplex.add_column(lp.costs.emplace_back(real(-9, 9)),
                         lp.columns.emplace_back(Simplex::Range{-1, real(0, 3)}));
      if (random.chance(0.2)) simplex.prefer(static_cast<std::uint32_t>(lp.costs.size() - 1));
    }
    for (int step = 0; step < 50; ++step) {
      if (random.chance(0.6)) {
        relaxation::Nonzeros entries;
        std::vector<double>& row = lp.matrix.emplace_back(lp.costs.size());
        for (std::uint32_t j = 0; j < row.size(); ++j) {
          if (random.chance(0.25) && (row[j] = real(-2, 3)) != 0) entries.push_back({j, row[j]});
        }
        simplex.add_row(entries, lp.rows.emplace_back(Simplex::Range{-real(0, 2), real(0, 2)}),
                        random.chance(0.2));
      } else {
        const auto j = static_cast<std::uint32_t>(random.below(lp.costs.size()));
        simplex.set_bounds(j, lp.columns[j] = {real(-2, 1), real(1, 2)});
      }
      const Simplex::Outcome outcome = simplex.solve(HUGE_VAL, simplex.work() + 100'000'000);
      if (outcome == Simplex::Outcome::infeasible) {
        ++infeasible;
        EXPECT_GT(lp.bound([&](std::uint32_t i) { return simplex.ray(i); }, 0), 1e-9);
      } else {
        ++optimal;
        ASSERT_EQ(outcome, Simplex::Outcome::optimal);
        lp.expect_optimal(simplex);
      }
    }
  }
  EXPECT_GT(optimal, 1000);
  EXPECT_GT(infeasible, 300);
}

TEST(LightCuts, AreFoundExactlyWhenThereAreAny) {
  int with_cuts = 0;
  for (int seed = 0; seed < 1000; ++seed) {
    Random random(seed);
    const auto nodes = static_cast<std::uint32_t>(random.between(4, 9));
    std::vector<std::uint32_t> order(nodes);
    std::iota(order.begin(), order.end(), 0);
    std::vector<Link> links;
    for (double weight : {0.5, 0.25, 0.25}) {
      if (weight == 0.5 || random.chance(0.3)) random.shuffle(order);
      std::swap(order[0], order[random.below(nodes)]);
      const std::uint32_t cut =
          random.chance(0.6) ? static_cast<std::uint32_t>(random.between(2, nodes - 2)) : nodes;
      for (std::uint32_t k = 0; k < nodes; ++k)
        links.push_back({order[k], order[k + 1 == cut ? 0 : k + 1 == nodes ? cut : k + 1], weight});
    }
    const auto is_light = [&](unsigned set) {
      double weight = 0;
      for (const Link& link : links)
        weight += (set >> link.a & 1) != (set >> link.b & 1) ? link.weight : 0;
      return set != 0 && set + 1 != 1U << nodes && weight < 1.9;
    };
    bool any = false;
    for (unsigned set = 0; set < 1U << nodes; ++set) any = any || is_light(set);
    std::uint64_t work = 0;
    const auto cuts = find_light_cuts(nodes, links, 1.9, work);
    ASSERT_EQ(!cuts.empty(), any) << "seed " << seed;
    for (const auto& members : cuts) {
      unsigned set = 0;
      for (std::uint32_t node : members) set |= 1U << node;
      ASSERT_TRUE(is_light(set)) << "seed " << seed;
    }
    with_cuts += any ? 1 : 0;
  }
  EXPECT_GT(with_cuts, 200);
  EXPECT_LT(with_cuts, 950);
}

/// What the relaxation's worker does with a model on its own, under audit.
struct Trial {
  bool finished = true;
  std::optional<Value> objective;
  std::uint64_t solutions = 0;
  Value first_bound = kMinValue;
  engine::LinearBound::Counts counts;

  Trial(const PricedModel& model, const search::Tuning& tuning,
        const std::function<void(std::vector<Proposal>&)>& tamper = {}) {
    const Options options{.free_search = true, .audit = true};
    const search::Request request{.witness = model.best.value_or(Solution()), .tuning = tuning};
    search::SharedState shared(model.problem, options, request);
    const model::Presolved presolved = model::presolve(model.problem, true, shared.stop);
    if (presolved.unsatisfiable) return;
    search::RelaxationSearch worker({shared, presolved});
    if (worker.linear_bound() != nullptr) worker.linear_bound()->tamper = tamper;
    constexpr std::uint64_t kMostTicks = 200'000'000;
    while (worker.run(worker.ticks() + 1) == search::Worker::State::running && finished) {
      if (first_bound <= -engine::kLimit) first_bound = shared.cost_bound();
      finished = worker.ticks() < kMostTicks;
    }
    objective = shared.progress().objective;
    solutions = shared.solutions();
    if (worker.linear_bound() != nullptr) counts = worker.linear_bound()->counts();
  }

  void expect_right(const PricedModel& model) const {
    EXPECT_TRUE(finished);
    EXPECT_EQ(solutions > 0, model.best.has_value());
    if (model.best && model.problem.objective) {
      EXPECT_EQ(objective, static_cast<Value>(model.problem.objective->term.in(*model.best)));
    }
  }
};

/// Small models go down the paths that are meant for large ones.
search::Tuning random_tuning(Random& random) {
  search::Tuning tuning;
  if (random.chance(0.6)) {
    for (const char* setting : {"cuts.ticks=0", "cuts.share=0"}) tuning.set(setting);
  }
  for (const char* setting :
       {"relaxation.dive_failures=1", "relaxation.dive_ticks=20000", "relaxation.node_ticks=300",
        "relaxation.trials=0", "relaxation.last_step=1000", "relaxation.first_step=0.3",
        "relaxation.atoms=12", "relaxation.rounds=1"}) {
    if (random.chance(0.25)) tuning.set(setting);
  }
  return tuning;
}

TEST(RandomModels, AreSolvedRightlyByTheRelaxation) {
  const int first = setting("ALLDIFF_FIRST_MODEL", 0);
  const int count = setting("ALLDIFF_MODELS", 1200);
  std::map<std::string, int> ran;
  for (int seed = first; seed < first + count && !HasFailure(); ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    Random random(seed);
    const PricedModel model = random_priced_model(random);
    try {
      const Trial trial(model, random_tuning(random));
      trial.expect_right(model);
      const auto& [failures, bounds, removals, explanations, cuts, roundings, subtours] =
          trial.counts;
      for (const auto& [path, times] : std::map<std::string, std::uint64_t>{
               {"failures", failures},
               {"bounds", bounds},
               {"removals", removals},
               {"explanations", explanations},
               {"cuts", cuts},
               {"roundings", roundings},
               {"subtours", subtours},
               {"huge_costs", model.has_huge_costs ? explanations : 0}}) {
        ran[path] += times > 0 ? 1 : 0;
      }
    } catch (const std::exception& error) {
      FAIL() << error.what();
    }
  }
  if (HasFailure()) return;
  for (const auto& [path, models] : ran) {
    RecordProperty(path, models);
    EXPECT_GE(models, count / 500) << path;
  }
}

/// With costs of 1 beside costs of 2^56, floating point sees a failure here that is none.
TEST(Relaxation, GoesOnAfterAFailureThatIntegersDoNotConfirm) {
  Random random(75366);
  const PricedModel model = random_priced_model(random);
  ASSERT_TRUE(model.has_huge_costs);
  Trial(model, random_tuning(random)).expect_right(model);
}

TEST(Relaxation, SpoiltMultipliersWeakenTheBoundAndKeepTheOptimum) {
  int weaker = 0;
  int stronger = 0;
  for (int seed = 0; seed < 400 && !HasFailure(); ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    Random random(seed);
    const PricedModel model = random_priced_model(random);
    const Trial spoilt(model, {}, [&](std::vector<Proposal>& proposals) {
      constexpr std::array kFactors{0.0, -1.0, 0.5, 3.0, 1e9, 1e300, 1e-300, HUGE_VAL, double{NAN}};
      for (Proposal& proposal : proposals) {
        if (random.chance(0.4))
          proposal.multiplier *= kFactors[random.below(seed % 2 == 0 ? 4 : kFactors.size())];
      }
    });
    spoilt.expect_right(model);
    if (!model.best || !model.problem.objective) continue;
    const Trial sound(model, {});
    weaker += spoilt.first_bound < sound.first_bound ? 1 : 0;
    stronger += spoilt.first_bound > sound.first_bound ? 1 : 0;
  }
  // Another bound may by chance lead propagation further.
  EXPECT_GT(weaker, 20 + 10 * stronger);
}

}  // namespace
}  // namespace alldiff::testing
