#include "alldiff/propagators/post.hpp"

namespace alldiff::engine {

/// A state variable between each two symbols, and a table for each step. The chain has no cycle, so
/// this is domain consistent (Quimper and Walsh 2006), and learned clauses can speak of states.
void post_regular(Engine& engine, const Views& word, std::span<const Value> transitions,
                  Value start, const Domain& accepting) {
  std::vector<Value> states{start};
  for (std::size_t t = 0; t < transitions.size(); t += 3) {
    states.insert(states.end(), {transitions[t], transitions[t + 2]});
  }
  states = Domain::of_values(states).values();
  const auto number = [&](Value state) {
    return std::lower_bound(states.begin(), states.end(), state) - states.begin();
  };
  std::vector<Value> steps(transitions.begin(), transitions.end());
  for (std::size_t t = 0; t < steps.size(); t += 3) {
    steps[t] = number(steps[t]);
    steps[t + 2] = number(steps[t + 2]);
  }

  View state = View::constant(number(start));
  for (View symbol : word) {
    engine.stop().check();
    const View next = engine.add_variable(Interval{0, std::ssize(states) - 1});
    post_table(engine, {state, symbol, next}, steps);
    state = next;
  }
  for (Value s : states) {
    if (!accepting.contains(s)) engine.require(state.differs(number(s)));
  }
}

}  // namespace alldiff::engine
