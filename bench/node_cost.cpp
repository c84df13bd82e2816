// What a node of n-queens costs at `value` and at `domain`.
//
// The two levels walk different trees, and a node near the leaves costs a hundredth of one near the
// root, so whole runs do not compare. Here both make the same moves: those of a search at `domain`.

#include <cmath>
#include <cstdio>

#include "alldiff/presolve/presolve.hpp"
#include "alldiff/search/brancher.hpp"
#include "solver/classics.hpp"

namespace {

using namespace alldiff;

struct Move {
  std::uint32_t level;  // to return to first
  engine::Atom atom;
  bool is_decision;
};

bool make(engine::Engine& engine, const Move& move) {
  engine.backtrack_to(move.level);
  if (move.is_decision) engine.push_level();
  return engine.store().impose(move.atom, {}) && engine.propagate();
}

/// Depth-first search up to the first solution, or `most` nodes.
std::vector<Move> search_moves(model::Instance& instance, std::size_t most) {
  search::Brancher brancher(instance, 0);
  std::vector<Move> moves;
  std::vector<Move> alternatives;
  for (bool alive = true; moves.size() < most; alive = make(instance.engine, moves.back())) {
    if (!alive) {
      moves.push_back(alternatives.back());
      alternatives.pop_back();
    } else if (const std::optional<engine::Atom> decision = brancher.next()) {
      moves.push_back({instance.engine.level(), *decision, true});
      alternatives.push_back({instance.engine.level(), ~*decision, false});
    } else {
      break;
    }
  }
  return moves;
}

/// Choosing the variable is part of a node, so it is timed although the choice is ignored.
double seconds_to_replay(const model::Presolved& presolved, Level level,
                         std::span<const Move> moves) {
  const Stop never;
  const Stopwatch clock;
  model::Instance instance(presolved, {.level = level}, never);
  search::Brancher brancher(instance, 0);
  for (const Move& move : moves) {
    if (make(instance.engine, move)) static_cast<void>(brancher.next());
  }
  return clock.seconds();
}

}  // namespace

int main() {
  constexpr std::size_t kMostNodes = 20'000;
  constexpr int kRepeats = 5;
  std::puts("| n | Nodes | A node at `value` | At `domain` | Ratio |\n|--:|--:|--:|--:|--:|");
  for (Value n : {200, 300, 500, 1000, 1500, 2000}) {
    const Stop never;
    model::Problem problem = testing::queens(n);
    problem.search = {{testing::variables_of(problem), VariableOrder::first_fail}};
    const model::Presolved presolved = model::presolve(problem, false, never);
    model::Instance guide(presolved, {.level = Level::domain}, never);
    const std::vector<Move> moves = search_moves(guide, kMostNodes);
    double value = HUGE_VAL;
    double domain = HUGE_VAL;
    for (int repeat = 0; repeat < kRepeats; ++repeat) {
      value = std::min(value, seconds_to_replay(presolved, Level::value, moves));
      domain = std::min(domain, seconds_to_replay(presolved, Level::domain, moves));
    }
    const double scale = 1e6 / static_cast<double>(moves.size());
    std::printf("| %d | %zu | %.1f µs | %.1f µs | %.2f |\n", static_cast<int>(n), moves.size(),
                value * scale, domain * scale, domain / value);
  }
}
