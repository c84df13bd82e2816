#pragma once

#include <unordered_map>
#include <utility>
#include <vector>

#include "alldiff/graph/value_graph.hpp"
#include "alldiff/support/run_set.hpp"

namespace alldiff {

/// A matching that gains and loses one variable at a time, each for one augmenting path.
///
/// For graphs whose values are not known in advance. It keys on the values themselves, while every
/// other matcher needs them numbered or cut into segments, and reads every variable at each call.
class IncrementalMatching {
 public:
  /// Matches a variable that has no value, or returns false and changes nothing.
  /// `runs_of(variable)` gives its values, which are listed only if all are taken: at most n.
  template <class RunsOf>
  [[nodiscard]] bool augment(std::uint32_t start, RunsOf runs_of) {
    begin_search(start);
    if (reach({start, kUnmatched}, runs_of(start))) return true;
    for (std::uint32_t k = 0; k < queue_.size(); ++k) {
      for (Interval run : runs_of(queue_[k].variable)) {
        for (Wide v = run.lo; v <= run.hi; ++v) {
          const std::uint32_t owner = owner_.at(static_cast<Value>(v));
          if (reach({owner, k}, runs_of(owner))) return true;
        }
      }
    }
    return false;
  }

  /// Frees the value of a matched variable.
  void release(std::uint32_t variable);
  /// Undoes `release`, if no `augment` has succeeded since.
  void restore(std::uint32_t variable);

  /// By variable: its value, or the last that it had.
  [[nodiscard]] std::span<const Value> values() const { return values_; }

  /// After a failure, ascending: the start, and the owners of all the values that these have.
  [[nodiscard]] std::vector<std::size_t> violator() const;

 private:
  struct Reached {
    std::uint32_t variable;
    std::uint32_t parent;  // a place in the queue
  };

  void begin_search(std::uint32_t start);
  [[nodiscard]] bool reach(Reached reached, RunLists::Runs runs);
  void flip_path(Value free);

  std::vector<Value> values_;
  std::unordered_map<Value, std::uint32_t> owner_;
  RunSet taken_;
  std::vector<Reached> queue_;
  std::vector<std::uint64_t> visited_;
  std::uint64_t visit_ = 0;
};

}  // namespace alldiff
