#include "solver/drawn_model.hpp"

#include <gtest/gtest.h>

#include "alldiff/model/check.hpp"

namespace alldiff::testing {

using model::Term;

Term DrawnModel::decision(const Domain& values) {
  formulas_.emplace_back();
  return problem.add_variable(values);
}

Term DrawnModel::computed(const Domain& values, Formula formula) {
  formulas_.push_back(std::move(formula));
  return problem.add_variable(values, true);
}

Interval DrawnModel::range(Term x) const {
  if (x.is_constant()) return {x.offset, x.offset};
  const Interval hull = problem.variables[x.var].domain.hull();
  const Value a = checked(x.at(hull.lo));
  const Value b = checked(x.at(hull.hi));
  return {std::min(a, b), std::max(a, b)};
}

Term DrawnModel::sum(const std::vector<Value>& coefficients, const model::Terms& terms,
                     Value constant) {
  Wide lo = constant;
  Wide hi = constant;
  for (std::size_t i = 0; i < terms.size(); ++i) {
    const Wide a = Wide{coefficients[i]} * range(terms[i]).lo;
    const Wide b = Wide{coefficients[i]} * range(terms[i]).hi;
    lo += std::min(a, b);
    hi += std::max(a, b);
  }
  model::Linear equation{coefficients, terms, model::Relation::equal, -constant};
  equation.coefficients.push_back(-1);
  equation.terms.push_back(computed(Interval{checked(lo), checked(hi)}, [=](const Solution& s) {
    Wide total = constant;
    for (std::size_t i = 0; i < terms.size(); ++i) total += coefficients[i] * terms[i].in(s);
    return total;
  }));
  problem.constraints.emplace_back(equation);
  return equation.terms.back();
}

Term DrawnModel::lookup(Term index, const std::vector<Value>& entries) {
  const Term result = computed(Domain::of_values(entries), [=](const Solution& s) {
    return entries.at(static_cast<std::size_t>(index.in(s)));
  });
  model::Element element{index, {}, result};
  for (Value entry : entries) element.array.push_back(Term::constant(entry));
  problem.constraints.emplace_back(element);
  return result;
}

Term DrawnModel::absolute(Term x) {
  const Term result = computed(Interval{0, std::max(-range(x).lo, range(x).hi)},
                               [=](const Solution& s) { return magnitude(x.in(s)); });
  problem.constraints.emplace_back(model::Arithmetic{model::Operator::absolute, x, x, result});
  return result;
}

Term DrawnModel::maximum(Term x, Term y) {
  const Term result =
      computed(Interval{std::max(range(x).lo, range(y).lo), std::max(range(x).hi, range(y).hi)},
               [=](const Solution& s) { return std::max(x.in(s), y.in(s)); });
  problem.constraints.emplace_back(model::Maximum{{x, y}, result});
  return result;
}

Term DrawnModel::truth(Term x, Term y, model::Relation relation, Value constant) {
  const Term result = computed(Interval{0, 1}, [=](const Solution& s) {
    const Wide difference = x.in(s)-y.in(s);
    if (relation == model::Relation::at_most) return difference <= constant;
    return (difference == constant) == (relation == model::Relation::equal);
  });
  problem.constraints.emplace_back(
      model::Linear{{1, -1}, {x, y}, relation, constant, {result, true}});
  return result;
}

void DrawnModel::optimise(const std::vector<Value>& weights, const model::Terms& terms,
                          bool maximise, Value factor) {
  const Term total = sum(weights, terms, 3);
  problem.objective = {total, maximise};
  if (factor == 1) return;
  auto& equation = std::get<model::Linear>(problem.constraints.back());
  equation.relation = model::Relation::at_most;
  equation.coefficients.back() = -factor;
  Domain& values = problem.variables.back().domain;
  values = Interval{values.min() / factor - 1, values.max() / factor + 1};
  formulas_.back() = [exact = formulas_.back(), factor](const Solution& s) {
    return -floor_div<Wide>(-exact(s), factor);
  };
  problem.objective->maximize = false;
}

std::vector<Solution> DrawnModel::solutions() const {
  Solution values;
  std::vector<Solution> all;
  extend(values, [&] {
    if (model::find_violation(problem, values).empty()) all.push_back(values);
  });
  return all;
}

Solution DrawnModel::best() const {
  const Term cost = problem.objective->cost();
  Solution values;
  Solution best;
  extend(values, [&] {
    if ((best.empty() || cost.in(values) < cost.in(best)) &&
        model::find_violation(problem, values).empty())
      best = values;
  });
  return best;
}

void DrawnModel::extend(Solution& values, const std::function<void()>& visit) const {
  const std::size_t var = values.size();
  if (var == formulas_.size()) return visit();
  const auto go_on_with = [&](Value v) {
    values.push_back(v);
    extend(values, visit);
    values.pop_back();
  };
  if (formulas_[var]) return go_on_with(checked(formulas_[var](values)));
  for (Value v : problem.variables[var].domain.values()) {
    if (var >= distinct_ || std::ranges::count(values, v) == 0) go_on_with(v);
  }
}

AuditedSolve::AuditedSolve(const model::Problem& problem, Solution best, std::uint64_t seed,
                           const std::vector<std::string>& settings)
    : problem_(problem),
      options_{.seed = seed},
      request_{.witness = std::move(best)},
      presolved_(model::presolve(problem, true, never_)) {
  options_.free_search = options_.audit = true;
  request_.tuning.set("portfolio.head_start=0");
  request_.tuning.set("portfolio.turn=2000");
  for (const std::string& setting : settings) request_.tuning.set(setting);
}

std::optional<Value> AuditedSolve::optimum() const {
  if (request_.witness.empty()) return std::nullopt;
  return checked(problem_.objective->term.in(request_.witness));
}

Statistics AuditedSolve::finish(search::Worker& worker, const search::SharedState& shared) const {
  constexpr std::uint64_t kMostTicks = 300'000'000;
  try {
    while (worker.ticks() < kMostTicks &&
           worker.run(worker.ticks() + 500) == search::Worker::State::running) {
      if (!optimum()) continue;
      EXPECT_LE(std::min(shared.cost_bound(), shared.cost_limit() + 1),
                checked(problem_.objective->cost().in(request_.witness)));
    }
  } catch (const Stop::Reached&) {
    EXPECT_TRUE(shared.stop.reached());
  }
  EXPECT_TRUE(shared.exhausted());
  EXPECT_EQ(shared.progress().objective, optimum());
  return worker.statistics();
}

void AuditedSolve::in_portfolio(unsigned threads) {
  Options options = options_;
  options.threads = threads;
  const Report report = search::solve(problem_, options, request_);
  EXPECT_EQ(report.status, optimum() ? Status::optimal : Status::unsatisfiable);
  EXPECT_EQ(report.objective, optimum());
}

void PathCounts::report() const {
  for (const auto& [path, count] : counts_) {
    std::cout << count << '\t' << path << '\n';
    EXPECT_GT(count, 0) << path;
  }
}

void for_each_seed(int usual_count, const std::function<void(Random&)>& test) {
  const char* const first_text = std::getenv("ALLDIFF_FIRST_MODEL");
  const char* const count_text = std::getenv("ALLDIFF_MODELS");
  const int first = first_text != nullptr ? std::stoi(first_text) : 0;
  const int count = count_text != nullptr ? std::stoi(count_text) : usual_count;
  for (int seed = first; seed < first + count && !::testing::Test::HasFailure(); ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    Random random(seed);
    try {
      test(random);
    } catch (const std::exception& error) {
      ADD_FAILURE() << error.what();
    }
  }
}

}  // namespace alldiff::testing
