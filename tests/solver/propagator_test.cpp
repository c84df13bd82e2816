// The one harness for all propagators. It walks each constraint of the catalogue at random, down
// and back up, and checks soundness, strength, the fixpoint, explanations and restoration at each
// step.

#include <gtest/gtest.h>

#include "alldiff/model/check.hpp"
#include "alldiff/propagators/linear_bound/linear_bound.hpp"
#include "alldiff/search/audit.hpp"
#include "solver/catalogue.hpp"
#include "solver/pair_model.hpp"
#include "solver/priced_model.hpp"
#include "solver/structured.hpp"

namespace alldiff::testing {
namespace {

using engine::Atom;
using engine::View;

/// Given the solutions, it lets presolve look for structure.
class TreeWalk {
 public:
  TreeWalk(const model::Problem& problem, Strength strength, model::LoadOptions options,
           Random& random, std::optional<std::vector<Solution>> solutions = {})
      : problem_(problem),
        strength_(strength),
        random_(random),
        presolved_(model::presolve(problem, solutions.has_value(), never_)),
        solutions_(solutions ? *solutions : brute_force(problem, domains_of(problem))) {
    if (presolved_.unsatisfiable) return;
    instance_.emplace(presolved_, options, never_);
    options.learning = false;
    twin_.emplace(presolved_, options, never_);
    audit_.emplace(instance_->engine, twin_->engine,
                   [this](auto id) { return twin_->siblings(id); });
    instance_->engine.auditor = &*audit_;
  }

  void run() {
    const bool consistent = instance_ && propagate();
    ASSERT_TRUE(consistent || solutions_.empty());
    if (!consistent) return;
    check_node();
    for (int step = 0; step < 30 && !::testing::Test::HasFailure(); ++step) {
      const std::optional<Atom> decision = any_open_atom();
      if (!decision && engine().level() == 0) return;
      if (!decision || !descend(*decision)) back_up();
    }
  }

  /// How many explanations the bound on pair costs gave, which is posted last.
  [[nodiscard]] int pair_explanations() const { return presolved_.pair_costs ? by_last_ : 0; }

 private:
  static constexpr unsigned kMostListed = 1000;

  engine::Engine& engine() { return instance_->engine; }
  engine::Store& store() { return engine().store(); }

  /// A linear relaxation is not on the agenda. At the root it is also cut and narrowed.
  bool propagate() {
    using Bound = engine::LinearBound;
    Bound* const bound = instance_->linear_bound();
    for (int round = 0; engine().propagate(); ++round) {
      if (bound == nullptr || round == 3) return true;
      if (bound->revise(Bound::Effort::full, 100'000) == Bound::Revision::failed) break;
      if (engine().level() > 0 || round > 0 || !engine().propagate()) continue;
      bound->narrow(std::nullopt);
      if (bound->revise(Bound::Effort::full, 100'000) == Bound::Revision::failed) break;
      if (engine().propagate())
        bound->cut(static_cast<Bound::CutKind>(random_.below(3)), 1'000'000);
    }
    return false;
  }

  std::vector<Domain> engine_domains() {
    std::vector<Domain> all;
    for (engine::VarIndex var = 0; var < store().variable_count(); ++var) {
      all.push_back(store().domain(View::of(var)));
      EXPECT_TRUE(all.back().size() == store().size(View::of(var)));
    }
    return all;
  }

  std::vector<Domain> problem_domains() {
    std::vector<Domain> all;
    for (model::VarId var = 0; var < problem_.variables.size(); ++var) {
      Domain& left = all.emplace_back();
      if (problem_.variables[var].domain.size() > kMostListed) {
        left = store().domain(instance_->view(model::Term::of(var)));
        continue;
      }
      for (Value v : problem_.variables[var].domain.values()) {
        if (!store().is_false(instance_->atom({var, Restriction::Kind::equal, v})))
          left.append({v, v});
      }
    }
    return all;
  }

  /// About a variable of the problem's own while any is open, so that brute force can follow.
  std::optional<Atom> any_open_atom() {
    std::vector<View> own, auxiliary;
    for (engine::VarIndex var = 0; var < store().variable_count(); ++var) {
      if (!store().fixed(View::of(var))) (is_own(var) ? own : auxiliary).push_back(View::of(var));
    }
    const std::vector<View>& open = own.empty() ? auxiliary : own;
    if (open.empty()) return std::nullopt;
    const View x = open[random_.below(open.size())];
    if (store().size(x) > kMostListed)
      return x.at_most(random_.between(store().min(x), store().max(x) - 1));
    const std::vector<Value> values =
        own.empty() ? std::vector{store().min(x), store().max(x)} : store().domain(x).values();
    const std::size_t k = random_.below(values.size() - 1);
    const Atom atom =
        random_.chance(0.3) ? x.at_most(values[k]) : x.equals(values[k + random_.below(2)]);
    return random_.chance(0.4) ? atom : ~atom;
  }

  bool is_own(engine::VarIndex var) { return instance_->source_of(var) != model::Term::kNoVar; }

  bool all_own(const std::vector<Atom>& atoms) {
    return std::all_of(atoms.begin(), atoms.end(),
                       [this](Atom a) { return a.var() == 0 || is_own(a.var()); });
  }

  std::vector<Solution> solutions_with(const std::vector<Atom>& atoms) {
    std::vector<Solution> kept = solutions_;
    for (Atom atom : atoms) {
      std::erase_if(kept, [&](const Solution& s) {
        return !atom.accepts(atom.var() == 0 ? 0 : s[instance_->source_of(atom.var())]);
      });
    }
    return kept;
  }

  bool descend(Atom decision) {
    saved_.push_back(engine_domains());
    path_.push_back(decision);
    const engine::Time start = store().now();
    engine().decide(decision);
    const bool consistent = propagate();
    if (store().learning()) {
      const engine::Conflict conflict = store().conflict();
      for (engine::Time time = start; time < store().now(); ++time) {
        check_explanation(store().event(time).reason, time, store().event(time).as_asked());
      }
      if (!consistent) check_explanation(conflict.reason, store().now(), conflict.atom);
    }
    if (consistent) check_node();
    EXPECT_TRUE(consistent || !all_own(path_) || solutions_with(path_).empty())
        << "a wrong failure";
    return consistent;
  }

  void back_up() {
    const auto level = static_cast<std::uint32_t>(random_.below(engine().level()));
    engine().backtrack_to(level);
    EXPECT_EQ(engine_domains(), saved_[level]) << "backtracking did not restore the domains";
    saved_.resize(level);
    path_.resize(level);
  }

  void check_explanation(engine::Reason reason, engine::Time time, std::optional<Atom> conclusion) {
    if (!reason.is_propagator()) return;
    if (reason.source + 1 == engine().propagator_count()) ++by_last_;
    std::vector<Atom> atoms;
    engine().explain(reason, time, conclusion, atoms);
    for (Atom premise : atoms) {
      ASSERT_TRUE(store().is_true(premise));
      ASSERT_LT(store().time_of(store().canonical(premise)), time);
    }
    if (conclusion) atoms.push_back(~*conclusion);
    EXPECT_TRUE(!all_own(atoms) || solutions_with(atoms).empty())
        << "an explanation loses a solution";
  }

  void check_node() {
    const std::vector<Domain> left = problem_domains();
    if (std::all_of(left.begin(), left.end(), [](const Domain& d) { return d.fixed(); }) &&
        !any_open_atom()) {
      Solution values;
      instance_->read_solution(values);
      EXPECT_EQ(model::find_violation(problem_, values), "");
    }
    if (all_own(path_)) {
      const std::vector<Solution> solutions = solutions_with(path_);
      const std::vector<Domain> used = projections(solutions);
      for (std::size_t var = 0; var < left.size(); ++var) {
        EXPECT_FALSE(Domain(used[var]).keep(left[var])) << "a solution is lost";
      }
      check_strength(left, used);
    }
    const std::vector<Domain> before = engine_domains();
    if (strength_ == Strength::varying) return;
    EXPECT_TRUE(engine().propagate_only(0, engine().propagator_count()));
    EXPECT_EQ(engine_domains(), before) << "not a fixpoint";
  }

  void check_strength(const std::vector<Domain>& left, const std::vector<Domain>& used) {
    if (strength_ <= Strength::sound) return;
    if (strength_ == Strength::domain) {
      EXPECT_EQ(left, used) << "not domain consistent";
      return;
    }
    std::vector<Domain> hulls;
    hulls.reserve(left.size());
    for (const Domain& values : left) hulls.emplace_back(values.hull());
    const std::vector<Domain> supported = projections(brute_force(problem_, hulls));
    for (std::size_t var = 0; var < left.size(); ++var) {
      Domain claimed =
          strength_ == Strength::range ? left[var] : Domain{left[var].min(), left[var].max()};
      EXPECT_FALSE(claimed.keep(supported[var])) << "a value or bound has no support";
    }
  }

  std::vector<Domain> projections(const std::vector<Solution>& solutions) {
    std::vector<Domain> all;
    for (std::size_t var = 0; var < problem_.variables.size(); ++var) {
      std::vector<Value> values;
      values.reserve(solutions.size());
      for (const Solution& solution : solutions) values.push_back(solution[var]);
      all.push_back(Domain::of_values(values));
    }
    return all;
  }

  const model::Problem& problem_;
  Strength strength_;
  Random& random_;
  Stop never_;
  model::Presolved presolved_;
  std::vector<Solution> solutions_;
  std::optional<model::Instance> instance_, twin_;
  std::optional<search::Audit> audit_;
  std::vector<Atom> path_;
  std::vector<std::vector<Domain>> saved_;
  int by_last_ = 0;
};

/// Takes small constraints down the paths that are meant for large ones.
constexpr engine::Thresholds kEager{.creep_runs = 1, .incremental_terms = 0};

class Propagators : public ::testing::TestWithParam<std::size_t> {};

TEST_P(Propagators, PassTheHarness) {
  const Entry& entry = catalogue()[GetParam()];
  const char* rounds = std::getenv("ALLDIFF_WALKS");
  for (int seed = 0; seed < (rounds != nullptr ? std::stoi(rounds) : 96) && !HasFailure(); ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    Random random(seed);
    const TermSource::Habits habits{seed % 2 == 1, seed % 8 >= 6 ? 0.3 : 0,
                                    seed % 8 == 4 || seed % 8 == 5 || seed % 16 == 7};
    model::Problem problem;
    TermSource source(problem, random, habits);
    problem.constraints.push_back(entry.make(source));
    // Of the claims, only the domain level of alldifferent extends to scattered values.
    const bool claims =
        habits.repeats == 0 && (!habits.scattered || entry.name == "AllDifferentDomain");
    try {
      TreeWalk(
          problem, claims ? entry.strength : std::min(entry.strength, Strength::sound),
          {.learning = seed % 3 != 0, .thresholds = seed % 5 < 2 ? kEager : engine::Thresholds{}},
          random)
          .run();
    } catch (const std::exception& error) {
      FAIL() << error.what();
    }
  }
}

INSTANTIATE_TEST_SUITE_P(All, Propagators, ::testing::Range<std::size_t>(0, catalogue().size()),
                         [](const auto& info) { return catalogue()[info.param].name; });

/// The flows and the sums of distinct terms that presolve derives from several constraints.
TEST(DerivedPropagators, PassTheHarness) {
  const char* rounds = std::getenv("ALLDIFF_WALKS");
  for (int seed = 0; seed < 3 * (rounds != nullptr ? std::stoi(rounds) : 96) && !HasFailure();
       ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    Random random(seed);
    const model::Problem problem =
        structured_problem(seed % 2 == 0 ? Structure::counts : Structure::distinct_sums, random);
    try {
      TreeWalk(problem, Strength::varying, {.learning = seed % 5 != 0, .exact_levels = false},
               random, by_backtracking(problem))
          .run();
    } catch (const std::exception& error) {
      FAIL() << error.what();
    }
  }
}

TEST(LinearBound, PassesTheHarness) {
  const char* rounds = std::getenv("ALLDIFF_WALKS");
  for (int seed = 0; seed < 2 * (rounds != nullptr ? std::stoi(rounds) : 96) && !HasFailure();
       ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    Random random(seed);
    PricedModel model = random_priced_model(random, true);
    if (model.best && model.problem.objective) {
      // Reduced costs remove values only under a limit.
      const model::Term cost = model.problem.objective->cost();
      const Value limit =
          saturate(cost.in(*model.best) +
                   random.between(0, 12) * (model.has_huge_costs ? Wide{1} << 53 : 1));
      model.problem.constraints.emplace_back(model::Member{cost, Interval{kMinValue, limit}});
      std::erase_if(model.solutions, [&](const Solution& s) { return cost.in(s) > limit; });
    }
    try {
      TreeWalk(model.problem, Strength::varying, {.learning = true, .relaxed_atoms = 1000}, random,
               model.solutions)
          .run();
    } catch (const std::exception& error) {
      FAIL() << error.what();
    }
  }
}

/// This propagator has no constraint of its own: presolve finds it in an objective.
TEST(PairCostPropagators, PassTheHarness) {
  const char* rounds = std::getenv("ALLDIFF_WALKS");
  int explanations = 0;
  for (int seed = 0; seed < (rounds != nullptr ? std::stoi(rounds) : 48) && !HasFailure(); ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    Random random(seed);
    PairModel drawn(random, false, 5);
    // The bound has work to do only where the cost is limited.
    if (const Solution best = drawn.best(); !best.empty()) {
      const model::Term cost = drawn.problem.objective->cost();
      drawn.problem.constraints.emplace_back(model::Linear{
          {1}, {cost}, model::Relation::at_most, checked(cost.in(best) + random.between(0, 60))});
    }
    TreeWalk walk(drawn.problem, Strength::varying, {.learning = true}, random, drawn.solutions());
    walk.run();
    explanations += walk.pair_explanations();
  }
  RecordProperty("explanations", explanations);
  EXPECT_GT(explanations, 20);
}

/// x < y, explained rightly or by a bound that is one too weak.
class Before final : public engine::Propagator {
 public:
  Before(View x, View y, bool honest) : x_(x), y_(y), honest_(honest) {}
  void declare(engine::Needs& needs) const override {
    needs.on_min(x_);
    needs.on_max(y_);
  }
  Status propagate(engine::Store& store) override {
    return status(store.set_min(y_, store.min(x_) + 1, because()));
  }
  void explain(engine::Explanation& why) override {
    why.add(x_.at_least(why.min(x_) - (honest_ ? 0 : 1)));
  }

 private:
  View x_, y_;
  bool honest_;
};

void audit_a_bound(bool honest) {
  const Stop never;
  engine::Engine audited(true, never);
  engine::Engine twin(false, never);
  for (engine::Engine* engine : {&audited, &twin}) {
    const View x = engine->add_variable(Interval{0, 5});
    engine->post<Before>(x, engine->add_variable(Interval{0, 9}), honest);
    engine->seal();
    ASSERT_TRUE(engine->propagate());
  }
  search::Audit audit(audited, twin, [](engine::PropagatorId id) { return std::pair(id, id + 1); });
  audited.auditor = &audit;
  audited.decide(View::of(1).at_least(3));
  ASSERT_TRUE(audited.propagate());
  const engine::Time time = audited.store().time_of(View::of(2).at_least(4));
  std::vector<Atom> premises;
  audited.explain(audited.store().event(time).reason, time, View::of(2).at_least(4), premises);
}

TEST(Audit, CatchesAPlantedBadExplanation) {
  EXPECT_NO_THROW(audit_a_bound(true));
  EXPECT_THROW(audit_a_bound(false), std::logic_error);
}

TEST(Audit, CatchesANogoodThatExcludesTheWitness) {
  const Stop never;
  engine::Engine engine(true, never);
  const View x = engine.add_variable(Interval{0, 5});
  search::Audit audit(engine, engine, {});
  audit.protect({0, 3}, [] { return true; });
  EXPECT_NO_THROW(audit.check_nogood(std::array{x.at_least(2), x.differs(3)}));
  EXPECT_THROW(audit.check_nogood(std::array{x.at_least(2), x.differs(4)}), std::logic_error);
}

}  // namespace
}  // namespace alldiff::testing
