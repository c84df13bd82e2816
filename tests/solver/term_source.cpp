#include "alldiff/model/check.hpp"
#include "solver/catalogue.hpp"

namespace alldiff::testing {

using model::Term;

std::optional<model::VarId> TermSource::variable_to_repeat(bool boolean) {
  Wide assignments = 1;
  std::vector<model::VarId> fitting;
  for (model::VarId var = 0; var < problem_.variables.size(); ++var) {
    const Domain& values = problem_.variables[var].domain;
    assignments *= values.size();
    if (!boolean || Interval{0, 1}.contains(values.hull())) fitting.push_back(var);
  }
  const bool crowded = habits_.repeats > 0 && assignments > habits_.most_assignments / 4;
  if (fitting.empty() || !(crowded || random.chance(habits_.repeats))) return std::nullopt;
  return fitting[random.below(fitting.size())];
}

Domain TermSource::set(Value lo, Value hi) {
  const double density = random.chance(0.4) ? 1 : 0.6;
  std::vector<Value> values{random.between(lo, hi)};
  for (Value v = lo; v <= hi; ++v) {
    if (random.chance(density)) values.push_back(v);
  }
  return Domain::of_values(values);
}

Term TermSource::term(Value lo, Value hi) {
  if (random.chance(0.08)) return Term::constant(random.between(lo, hi));
  const bool negated = habits_.views && random.chance(0.3);
  if (const auto var = variable_to_repeat(false)) {
    return {*var, negated, !habits_.views ? 0 : negated ? lo + hi : random.between(-1, 1)};
  }
  const Value offset = habits_.views && random.chance(0.5) ? random.between(-3, 3) : 0;
  std::vector<Value> values = set(lo, hi).values();
  if (habits_.scattered && random.chance(0.6)) {
    const Value far = std::array<Value, 4>{70, 200, 3000, 5'000'000'000}[random.below(4)];
    values.push_back(random.chance(0.5) ? far : -far);
  }
  for (Value& v : values) v = negated ? offset - v : v - offset;
  return {problem_.add_variable(Domain::of_values(values)).var, negated, offset};
}

model::Terms TermSource::terms(std::size_t count, Value lo, Value hi) {
  model::Terms all;
  while (all.size() < count) all.push_back(term(lo, hi));
  return all;
}

Term TermSource::boolean() {
  if (random.chance(0.08)) return Term::constant(random.between(0, 1));
  const auto var = variable_to_repeat(true);
  const Term b = var ? Term::of(*var) : problem_.add_variable(Interval{0, 1});
  return habits_.views && random.chance(0.5) ? !b : b;
}

model::Terms TermSource::booleans(std::size_t count) {
  model::Terms all;
  while (all.size() < count) all.push_back(boolean());
  return all;
}

model::Condition TermSource::condition() {
  return random.chance(0.3) ? model::Condition{} : model::Condition{boolean(), random.chance(0.5)};
}

std::vector<Domain> domains_of(const model::Problem& problem) {
  std::vector<Domain> domains;
  domains.reserve(problem.variables.size());
  for (const model::Variable& variable : problem.variables) domains.push_back(variable.domain);
  return domains;
}

std::vector<Solution> brute_force(const model::Problem& problem,
                                  const std::vector<Domain>& domains) {
  std::vector<std::vector<Value>> choices;
  Solution values;
  for (const Domain& domain : domains) {
    if (domain.empty()) return {};
    choices.push_back(domain.values());
    values.push_back(domain.min());
  }
  std::vector<std::size_t> digits(domains.size());
  std::vector<Solution> solutions;
  while (true) {
    bool all_hold = true;
    for (const model::Constraint& c : problem.constraints)
      all_hold = all_hold && model::holds(c, values);
    if (all_hold) solutions.push_back(values);
    std::size_t i = 0;
    for (; i < digits.size(); ++i) {
      if (++digits[i] == choices[i].size()) digits[i] = 0;
      values[i] = choices[i][digits[i]];
      if (digits[i] != 0) break;
    }
    if (i == digits.size()) return solutions;
  }
}

}  // namespace alldiff::testing
