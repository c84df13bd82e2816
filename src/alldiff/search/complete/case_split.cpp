#include "alldiff/search/complete/case_split.hpp"

#include <cmath>

#include "alldiff/presolve/cases.hpp"

namespace alldiff::search {

namespace {

/// Of the huge domains. Variables that a compiler introduced are computed from the others, and need
/// no search.
std::vector<Wide> huge_sizes(const Lane& lane) {
  const std::vector<model::Variable>& variables = lane.shared.problem.variables;
  std::vector<Wide> sizes;
  for (model::VarId var = 0; var < variables.size(); ++var) {
    const model::Term x = lane.presolved.resolve(model::Term::of(var));
    if (!variables[var].introduced && lane.presolved.is_huge(x))
      sizes.push_back(lane.presolved.domains[x.var].size());
  }
  return sizes;
}

}  // namespace

/// With no cases to split, it differs only from a search that must take huge variables first.
Entry CaseSplitSearch::entry(const Lane& lane) {
  const bool applies = lane.options().learning && lane.number == 0 &&
                       huge_sizes(lane).size() >= 2 &&
                       (lane.follows_model() || !model::find_cases(lane.presolved).tests.empty());
  return applies ? Entry::joins : Entry::stays_out;
}

/// What it may save grows with the domains.
CaseSplitSearch::CaseSplitSearch(const Lane& lane) : LearningWorker(lane, true) {
  const auto largest = static_cast<double>(std::ranges::max(huge_sizes(lane)));
  bid_ = tuning_["cases.bid"] * std::min(1.0, std::sqrt(largest / tuning_["cases.full_size"]));
}

double CaseSplitSearch::bid(const Record& /*record*/) const {
  return withheld_cost_ && *withheld_cost_ <= shared_.cost_limit() ? 0 : bid_;
}

Worker::State CaseSplitSearch::run(std::uint64_t deadline) {
  while (engine_.ticks() < deadline && bid({}) > 0) {
    if (!engine_.propagate()) {
      if (learn()) continue;
      shared_.exhaust();
      return State::retired;
    }
    if (shared_.cost_limit() < cost_limit_ || engine_.clauses().crowded()) {
      restart();
      cost_limit_ = shared_.cost_limit();
      engine_.require(cost_.at_most(cost_limit_));
    } else if (const std::optional<engine::Atom> decision = brancher_.next()) {
      decide(*decision);
    } else if (!take_solution()) {
      return State::retired;
    }
  }
  return State::running;
}

/// Where solutions must come in the model's order it can only prove that none is left, so it waits
/// until the others have passed its own. Says whether to go on.
bool CaseSplitSearch::take_solution() {
  if (lane_.follows_model()) {
    withheld_cost_ = store_.value(cost_);
    return shared_.optimising();
  }
  if (!submit()) return false;
  if (!shared_.optimising()) exclude_solution();
  return true;
}

}  // namespace alldiff::search
