#include "alldiff/search/worker.hpp"

namespace alldiff::search {

std::vector<engine::View> shown_views(const model::Instance& instance) {
  const model::Problem& problem = instance.problem();
  const engine::Store& store = instance.engine.store();
  std::vector<bool> shown(store.variable_count());
  if (problem.shown) {
    for (model::Term term : *problem.shown) shown[instance.view(term).var()] = true;
  }
  std::vector<engine::View> views;
  for (engine::VarIndex var = 0; var < shown.size(); ++var) {
    const bool counts = problem.shown ? shown[var] : instance.source_of(var) != model::Term::kNoVar;
    if (counts && !store.fixed(engine::View::of(var))) views.push_back(engine::View::of(var));
  }
  return views;
}

void confine(model::Instance& instance, const Subproblem& subproblem) {
  for (const Restriction& restriction : subproblem) {
    if (restriction.variable >= instance.problem().variables.size()) {
      throw Error("the subproblem restricts variable " + std::to_string(restriction.variable) +
                  ", which the model does not have");
    }
    instance.engine.require(instance.atom(restriction));
  }
}

Worker::Worker(Board& board, const model::Presolved& presolved, model::LoadOptions load)
    : board_(board),
      instance_(presolved, load, board.stop),
      engine_(instance_.engine),
      store_(engine_.store()) {
  if (board.optimising()) cost_ = instance_.view(board.problem.objective->cost());
  for (model::VarId var = 0; var < board.problem.variables.size(); ++var) {
    const model::Variable& variable = board.problem.variables[var];
    const std::optional<engine::View> x = instance_.find_view(model::Term::of(var));
    if (!x || variable.introduced) continue;
    counts_.root_removals +=
        static_cast<double>(variable.domain.size() - (engine_.refuted() ? 0 : store_.size(*x)));
  }
  confine(instance_, board.options.subproblem);
}

Statistics Worker::statistics() const {
  Statistics all = counts_;
  all.propagations = engine_.propagations();
  all.variables = store_.variable_count() - 1;
  all.propagators = engine_.propagator_count();
  return all;
}

}  // namespace alldiff::search
