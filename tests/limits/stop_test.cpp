// The work between two checks of the stop signal is bounded, however large the problem.

#include <gtest/gtest.h>

#include "alldiff/engine/analysis.hpp"
#include "alldiff/flatzinc/document.hpp"
#include "alldiff/load/instance.hpp"
#include "alldiff/presolve/presolve.hpp"
#include "alldiff/relaxation/relaxation.hpp"
#include "alldiff/support/random.hpp"
#include "limits/heap.hpp"
#include "limits/models.hpp"

namespace alldiff::testing {
namespace {

using namespace model;
using engine::View;

/// A stop that is never reached, and notes the most work done between two checks.
class Gauge {
 public:
  /// Starts again with this count of the work.
  void measure(std::function<std::uint64_t()> work) {
    work_ = std::move(work);
    start_ = last_ = work_();
    longest_ = 0;
  }
  [[nodiscard]] std::uint64_t total() const { return work_() - start_; }
  [[nodiscard]] std::uint64_t longest() const { return std::max(longest_, work_() - last_); }

  Stop stop{[this] {
    longest_ = longest();
    last_ = work_();
    return false;
  }};

 private:
  std::function<std::uint64_t()> work_ = [] { return 0; };
  std::uint64_t start_ = 0, last_ = 0, longest_ = 0;
};

/// About a millisecond.
constexpr std::uint64_t kMostTicks = 200'000;

/// One decision runs along a chain of sums, or of clauses, to a conflict that depends on every
/// link.
TEST(StopChecks, ComeOftenInPropagationAndConflictAnalysis) {
  for (bool as_clauses : {false, true}) {
    Problem problem;
    const Terms x = add_variables(problem, 100'000, {0, 1});
    const auto implies = [&](Term a, Term b) {
      problem.constraints.push_back(as_clauses ? Constraint(Clause{{!a, b}}) : before(a, b, 0));
    };
    for (std::size_t i = 1; i < x.size(); ++i) implies(x[i - 1], x[i]);
    const Term trigger = problem.add_variable(Interval{0, 1});
    problem.constraints.emplace_back(Clause{{!x.back(), !x.front(), trigger}});
    problem.constraints.emplace_back(Clause{{!x.back(), !x.front(), !trigger}});

    Gauge gauge;
    const Presolved presolved = presolve(problem, false, gauge.stop);
    Instance instance(presolved, {.learning = true}, gauge.stop);
    engine::Engine& engine = instance.engine;
    engine.decide(instance.view(x.front()).is_true());
    gauge.measure([&] { return engine.ticks(); });
    ASSERT_FALSE(engine.propagate());
    EXPECT_GT(gauge.total(), kMostTicks);
    EXPECT_LT(gauge.longest(), kMostTicks);

    gauge.measure([&] { return engine.ticks(); });
    ASSERT_TRUE(engine::Analysis(engine).analyse(0));
    EXPECT_GT(gauge.total(), kMostTicks);
    EXPECT_LT(gauge.longest(), kMostTicks);
  }
}

/// Ticks are what a propagator says of itself. Here the changes that it makes are counted for it.
TEST(StopChecks, ComeOftenInsideALongConstraint) {
  constexpr Value kCount = 1100;
  Problem problem;
  const Terms x = add_variables(problem, kCount, {1, kCount});
  const Term any = problem.add_variable(Interval{0, 1});
  for (Value v = 1; v < kCount; ++v) problem.constraints.emplace_back(Count{x, v, any});
  Gauge gauge;
  const Presolved presolved = presolve(problem, true, gauge.stop);
  Instance instance(presolved, {}, gauge.stop);
  instance.engine.decide(instance.view(any).is_false());
  gauge.measure([&] { return instance.engine.store().trail_end(); });
  ASSERT_TRUE(instance.engine.propagate());
  EXPECT_GT(gauge.total(), 1'000'000);
  EXPECT_LT(gauge.longest(), 50'000);
}

/// These have no ticks, so the blocks that they allocate stand in. Each constraint here takes a
/// few.
TEST(StopChecks, ComeOftenInReadingPresolveAndLoading) {
  constexpr int kVariables = 300;
  std::string text;
  for (int i = 0; i < kVariables; ++i) text += "var 0..100000: x" + std::to_string(i) + ";\n";
  for (int i = 0; i < kVariables; ++i) {
    for (int j = 0; j < i; ++j) {
      const std::string pair = "[x" + std::to_string(i) + ",x" + std::to_string(j) + "]";
      text += "constraint int_lin_ne([1,-1]," + pair + ",900);\n";
      text += "constraint int_lin_le([1,-1]," + pair + ",900);\n";
    }
  }
  text += "solve satisfy;\n";

  Gauge gauge;
  const auto expect_small_steps = [&](const char* stage) {
    EXPECT_GT(gauge.total(), 40'000) << stage;
    EXPECT_LT(gauge.longest(), 20'000) << stage;
    gauge.measure(blocks_allocated);
  };
  gauge.measure(blocks_allocated);
  const flatzinc::Document document = flatzinc::parse(text, "m.fzn", gauge.stop);
  expect_small_steps("reading");
  const Presolved presolved = presolve(document.problem, true, gauge.stop);
  expect_small_steps("presolve");
  const Instance instance(presolved, {.learning = true}, gauge.stop);
  expect_small_steps("loading");
}

TEST(StopChecks, ComeOftenInFindingStructure) {
  constexpr std::size_t kSide = 40;
  Problem problem;
  const Terms cube = add_variables(problem, kSide * kSide * kSide, {0, 1});
  for (std::size_t stride : {std::size_t{1}, kSide, kSide * kSide}) {
    for (std::size_t first = 0; first < cube.size(); ++first) {
      if (first / stride % kSide != 0) continue;
      Terms line;
      for (std::size_t k = 0; k < kSide; ++k) line.push_back(cube[first + k * stride]);
      problem.constraints.emplace_back(sum_of(line, Relation::equal, 1));
    }
  }
  Gauge gauge;
  gauge.measure(blocks_allocated);
  EXPECT_EQ(presolve(problem, true, gauge.stop).recovered.size(), kSide * kSide);
  EXPECT_GT(gauge.total(), 100'000);
  EXPECT_LT(gauge.longest(), 20'000);
}

TEST(StopChecks, ComeOftenInSettingUpARelaxation) {
  constexpr std::uint32_t kColumns = 200'000;
  relaxation::Program program;
  for (std::uint32_t c = 0; c < kColumns; ++c) {
    program.groups.push_back({c, c + 1, false, c});
    program.columns.push_back({{0, 1}, -1, c, c});
    if (c > 0) program.rows.push_back({{{c - 1, 1}, {c, 1}}, 0, 1});
  }
  Gauge gauge;
  gauge.measure(blocks_allocated);
  const relaxation::Relaxation relaxed(program, std::vector(kColumns, Interval{0, 1}), gauge.stop);
  EXPECT_GT(gauge.total(), kColumns);
  EXPECT_LT(gauge.longest(), gauge.total() / 10);
}

TEST(History, AnswersAsAListOfAllItsBoundsWould) {
  const Stop never;
  engine::Engine engine(true, never);
  const View x = engine.add_variable(Interval{0, 1'000'000});
  engine.seal();
  engine::Store& store = engine.store();
  Random random(1);
  std::vector<Value> minima{0};  // by time
  for (int step = 0; step < 3000; ++step) {
    if (engine.level() > 0 && random.chance(0.02)) {
      engine.backtrack_to(engine.level() -
                          std::min<std::uint32_t>(engine.level(), random.below(40)));
      minima.resize(store.now());
    }
    minima.push_back(minima.back() + random.between(1, 5));
    engine.decide(x.at_least(minima.back()));
    const auto time = static_cast<engine::Time>(1 + random.below(minima.size()));
    ASSERT_EQ(store.min_before(x, time), minima[time - 1]);
    const Value bound = random.between(0, minima.back());
    ASSERT_EQ(store.time_of(x.at_least(bound)),
              std::ranges::lower_bound(minima, bound) - minima.begin());
  }
}

}  // namespace
}  // namespace alldiff::testing
