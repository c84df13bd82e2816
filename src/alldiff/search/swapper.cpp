#include "alldiff/search/swapper.hpp"

namespace alldiff::search {

bool Swapper::suits(const model::Presolved& presolved) {
  bool suitable = true;
  std::size_t all_differents = 0;
  model::Sum sum;
  presolved.for_each_constraint([&](const model::Constraint& constraint) {
    if (!suitable) return;
    if (const auto* linear = std::get_if<model::Linear>(&constraint)) {
      sum.assign(presolved, *linear);
      suitable = linear->condition.always() && sum.items.size() <= 1;
      return;
    }
    const auto* c = std::get_if<model::AllDifferent>(&constraint);
    suitable = c != nullptr && c->except.empty();
    ++all_differents;
  });
  return suitable && all_differents > 1;
}

Swapper::Swapper(Board& board, const model::Presolved& presolved, std::uint64_t seed)
    : Worker(board, presolved, {false, Level::domain}) {
  if (engine_.propagate() && SwapSearch::fits(store_, instance_.all_differents())) {
    search_.emplace(store_, instance_.all_differents(), seed);
  }
}

Worker::State Swapper::run(std::uint64_t deadline) {
  constexpr std::uint64_t kTicksPerMove = 15;
  if (!search_) return State::retired;
  while (!search_->solved()) {
    if (engine_.ticks() >= deadline) return State::running;
    engine_.add_ticks(kTicksPerMove * (search_->step() + 1));
  }
  // The engine confirms the values, and gives some to variables that are in no constraint.
  bool possible = true;
  for (engine::Atom atom : search_->assignment()) possible = possible && store_.impose(atom, {});
  for (engine::VarIndex var = 0; var < store_.variable_count(); ++var) {
    const engine::View x = engine::View::of(var);
    possible = possible && store_.assign(x, store_.min(x), {});
  }
  if (possible && engine_.propagate()) board_.submit(instance_, Board::Origin::elsewhere);
  return State::retired;
}

}  // namespace alldiff::search
