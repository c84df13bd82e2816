#include "alldiff/search/seeker.hpp"

#include "alldiff/search/belief_search.hpp"
#include "alldiff/search/swap_search.hpp"

namespace alldiff::search {

bool Seeker::suits(const model::Presolved& presolved) {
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
  return suitable && all_differents > 0;
}

Seeker::Seeker(Board& board, const model::Presolved& presolved, Method method, std::uint64_t seed)
    : Worker(board, presolved, {false, Level::domain}) {
  if (!engine_.propagate()) return;
  const AllDifferents& constraints = instance_.all_differents();
  if (method == Method::swaps && SwapSearch::fits(store_, constraints)) {
    search_ = std::make_unique<SwapSearch>(store_, constraints, seed, board.stop);
  } else if (method == Method::beliefs && ExactCover::fits(store_, constraints)) {
    search_ = std::make_unique<BeliefSearch>(ExactCover(store_, constraints), seed);
  }
}

Worker::State Seeker::run(std::uint64_t deadline) {
  if (!search_) return State::retired;
  for (std::size_t clashes = search_->clashes(); clashes > 0; clashes = search_->clashes()) {
    if (clashes <= milestone_) {
      milestone_ = clashes * 2 / 3;
      ticks_at_milestone_ = ticks();
    }
    if (ticks() >= deadline) return State::running;
    engine_.add_ticks(search_->step());
  }
  submit();
  return State::retired;
}

/// The engine confirms the values, and gives some to variables that are in no constraint.
void Seeker::submit() {
  bool possible = true;
  for (engine::Atom atom : search_->assignment()) possible = possible && store_.impose(atom, {});
  for (engine::VarIndex var = 0; var < store_.variable_count(); ++var) {
    const engine::View x = engine::View::of(var);
    possible = possible && store_.assign(x, store_.min(x), {});
  }
  if (possible && engine_.propagate()) board_.submit(instance_, Board::Origin::elsewhere);
}

}  // namespace alldiff::search
