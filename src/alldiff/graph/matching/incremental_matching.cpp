#include "alldiff/graph/matching/incremental_matching.hpp"

#include <algorithm>

namespace alldiff {

void IncrementalMatching::release(std::uint32_t variable) {
  taken_.erase(values_[variable]);
  owner_.erase(values_[variable]);
}

void IncrementalMatching::restore(std::uint32_t variable) {
  taken_.insert(values_[variable]);
  owner_[values_[variable]] = variable;
}

void IncrementalMatching::begin_search(std::uint32_t start) {
  values_.resize(std::max<std::size_t>(values_.size(), start + 1));
  visited_.resize(values_.size());
  ++visit_;
  queue_.clear();
}

/// Queues a variable that is new to this search. True if it has a free value, which ends the path.
bool IncrementalMatching::reach(Reached reached, RunLists::Runs runs) {
  if (std::exchange(visited_[reached.variable], visit_) == visit_) return false;
  queue_.push_back(reached);
  const std::optional<Value> free = taken_.first_free(runs);
  if (free) flip_path(*free);
  return free.has_value();
}

/// Gives the variable at the end of the queue a free value, and each before it on the path the
/// value that its successor leaves.
void IncrementalMatching::flip_path(Value free) {
  taken_.insert(free);
  for (std::uint32_t k = queue_.size() - 1; k != kUnmatched; k = queue_[k].parent) {
    owner_[free] = queue_[k].variable;
    std::swap(free, values_[queue_[k].variable]);
  }
}

std::vector<std::size_t> IncrementalMatching::violator() const {
  std::vector<std::size_t> variables;
  variables.reserve(queue_.size());
  for (Reached reached : queue_) variables.push_back(reached.variable);
  std::sort(variables.begin(), variables.end());
  return variables;
}

}  // namespace alldiff
