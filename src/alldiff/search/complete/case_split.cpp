#include "alldiff/search/complete/case_split.hpp"

#include <cmath>

namespace alldiff::search {

Entry CaseSplitSearch::entry(const Lane& lane) {
  return lane.options().learning && lane.number == 0 ? Entry::joins : Entry::stays_out;
}

/// Most huge variables are computed from small ones. It waits until the others have had to branch
/// on one, and fail.
double CaseSplitSearch::opening_bid(const Lane& lane, const Record& record) {
  return record.huge_choices > 0 && record.failures > 0 ? lane.tuning()["cases.bid"] : 0;
}

/// What it may save grows with the domains.
CaseSplitSearch::CaseSplitSearch(const Lane& lane) : LearningWorker(lane, {.split_cases = true}) {
  double largest = 1;
  for (engine::VarIndex var = 0; var < store_.variable_count(); ++var) {
    if (var != cost_.var())
      largest = std::max(largest, static_cast<double>(store_.size(engine::View::of(var))));
  }
  bid_ = tuning_["cases.bid"] * std::min(1.0, std::sqrt(largest / tuning_["cases.full_size"]));
}

double CaseSplitSearch::bid(const Record& /*record*/) const {
  return withheld_cost_ && *withheld_cost_ <= shared_.cost_limit() ? 0 : bid_;
}

Worker::State CaseSplitSearch::run(std::uint64_t deadline) {
  while (engine_.ticks() < deadline && bid({}) > 0) {
    if (engine_.level() <= passed_at_) passed_at_ = kNotPassed;
    bool failed = !engine_.propagate();
    if (!failed && (shared_.cost_limit() < cost_limit_ || engine_.clauses().crowded())) {
      restart();
      cost_limit_ = shared_.cost_limit();
      engine_.require(cost_.at_most(cost_limit_));
    } else if (!failed) {
      const std::optional<engine::Atom> decision = brancher_.next();
      if (!decision && !take_solution()) return State::retired;
      failed = decision && is_refuted_before(*decision);
      if (decision && !failed) decide(*decision);
    }
    if (failed && !learn()) {
      shared_.exhaust();
      return State::retired;
    }
  }
  return State::running;
}

/// Elimination is tried before the first huge variable of a branch is narrowed, and before each
/// halving of the cost.
bool CaseSplitSearch::is_refuted_before(engine::Atom decision) {
  if (engine_.level() > passed_at_ ||
      store_.size(engine::View::of(decision.var())) <= engine::kMostTriedValues)
    return false;
  std::optional<std::vector<engine::Atom>> premises =
      refute_by_elimination(engine_, instance_.inequalities());
  if (premises) return !store_.fail(engine_.list_premises(std::move(*premises)));
  if (decision.var() != cost_.var()) passed_at_ = engine_.level();
  return false;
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
