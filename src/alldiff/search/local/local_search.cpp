#include "alldiff/search/local/local_search.hpp"
#include "alldiff/search/local/tabu_search.hpp"

namespace alldiff::search {

bool LocalSearch::suits(const model::Presolved& presolved) {
  bool suitable = true;
  bool has_all_different = false;
  model::LinearForm sum;
  presolved.for_each_constraint([&](const model::Constraint& constraint) {
    if (!suitable) return;
    if (const auto* linear = std::get_if<model::Linear>(&constraint)) {
      sum.assign(presolved, *linear);
      suitable = linear->condition.always() && sum.items.size() <= 1;
      return;
    }
    const auto* c = std::get_if<model::AllDifferent>(&constraint);
    suitable = c != nullptr && c->except.empty();
    has_all_different = true;
  });
  return suitable && has_all_different;
}

Entry LocalSearch::entry(const Lane& lane) {
  return lane.options().learning && lane.wants_one_solution() && !lane.follows_model() &&
                 suits(lane.presolved)
             ? Entry::joins
             : Entry::stays_out;
}

Entry TabuWorker::entry(const Lane& lane) {
  if (LocalSearch::entry(lane) == Entry::stays_out) return Entry::stays_out;
  Wide excess = 0;
  for (const Domain& values : lane.presolved.domains)
    excess += values.size() - lane.tuning().count("tabu.loose_domain");
  return excess > 0 ? Entry::leads : Entry::joins;
}

TabuWorker::TabuWorker(const Lane& lane) : LocalSearch(lane) {
  const AllDifferents& constraints = instance_.all_differents();
  if (!engine_.propagate() || !TabuSearch::fits(store_, constraints, tuning_)) return;
  search_ = std::make_unique<TabuSearch>(store_, constraints, lane.seed(), shared_.stop, tuning_);
}

Worker::State LocalSearch::run(std::uint64_t deadline) {
  if (!search_) return State::retired;
  for (std::size_t clashes = search_->clashes(); clashes > 0; clashes = search_->clashes()) {
    if (clashes <= milestone_) {
      milestone_ =
          static_cast<std::size_t>(static_cast<double>(clashes) * tuning_["local.milestone"]);
      ticks_at_milestone_ = ticks();
    }
    if (ticks() >= deadline) return State::running;
    engine_.add_ticks(search_->step());
  }
  confirm();
  return State::retired;
}

/// The engine confirms the values, and gives some to variables that are in no constraint.
void LocalSearch::confirm() {
  bool possible = true;
  for (engine::Atom atom : search_->assignment()) possible = possible && store_.impose(atom, {});
  for (engine::VarIndex var = 0; var < store_.variable_count(); ++var) {
    const engine::View x = engine::View::of(var);
    possible = possible && store_.assign(x, store_.min(x), {});
  }
  if (possible && engine_.propagate()) submit();
}

}  // namespace alldiff::search
