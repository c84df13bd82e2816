#pragma once

#include <memory>

#include "alldiff/search/board.hpp"

namespace alldiff::search {

/// One way of searching, with an engine of its own, that can be run in slices.
class Worker {
 public:
  enum class State : std::uint8_t { running, retired };

  Worker(Board& board, const model::Presolved& presolved, model::LoadOptions load);
  virtual ~Worker() = default;

  /// Works until the engine's ticks reach `deadline`. Results go to the board.
  [[nodiscard]] virtual State run(std::uint64_t deadline) = 0;

  [[nodiscard]] std::uint64_t ticks() const { return engine_.ticks(); }
  [[nodiscard]] Statistics statistics() const;
  [[nodiscard]] std::uint64_t failures() const { return counts_.failures; }

 protected:
  void note_node() {
    ++counts_.nodes;
    counts_.peak_depth = std::max<std::uint64_t>(counts_.peak_depth, engine_.level());
  }

  Board& board_;
  model::Instance instance_;
  engine::Engine& engine_;
  engine::Store& store_;
  engine::View cost_;  // constant unless the board is optimising
  Statistics counts_;
};

/// The open variables whose values tell solutions apart.
[[nodiscard]] std::vector<engine::View> shown_views(const model::Instance& instance);

/// Narrows an instance to a subproblem, at the root.
void confine(model::Instance& instance, const Subproblem& subproblem);

}  // namespace alldiff::search
