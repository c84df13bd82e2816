#pragma once

#include "alldiff/engine/propagator.hpp"

namespace alldiff::engine {

class Engine;

/// Cuts short a propagation in which the same bounds move again and again.
///
/// Once a fixpoint has taken many runs, the bounds that move are traced, and their propagators are
/// asked for the rules that moved them. These form a graph from inputs to targets. Its chains are
/// run once, in topological order. Its cycles are taken to their end in one step, if they are seen
/// to diverge. Failing that, small moves stop waking propagators until the next decision.
class Creep {
 public:
  /// Tracing starts after `patience` runs of propagators.
  Creep(Engine& engine, std::uint32_t patience) : engine_(engine), patience_(patience) {}

  /// The runs that a fixpoint gets before the first call of `intervene`, and then between calls.
  [[nodiscard]] std::uint32_t window() const { return window_ == 0 ? patience_ : window_; }
  /// False if it finds a conflict.
  [[nodiscard]] bool intervene();
  /// To be called when propagation has ended.
  void rest() {
    if (window_ != 0) stop_tracing();
  }

 private:
  class Graph;

  void stop_tracing();
  [[nodiscard]] bool end_cycles(const Graph& graph);

  Engine& engine_;
  std::uint32_t patience_;
  std::uint32_t window_ = 0;  // 0 unless tracing
  std::vector<Push> pushes_;
  std::vector<std::uint32_t> nodes_;  // by side, for the graph
  std::uint64_t cycles_ = 0;          // taken to their end
};

}  // namespace alldiff::engine
