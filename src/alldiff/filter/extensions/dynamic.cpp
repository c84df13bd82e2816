#include <unordered_map>
#include <utility>

#include "alldiff/extensions.hpp"
#include "alldiff/support/taken_values.hpp"

namespace alldiff {

/// The matching is never trailed: backtracking only widens domains, so it stays valid.
struct DynamicFilter::State {
  struct Change {
    std::uint32_t variable;
    Domain before;  // empty if the change was the variable's joining
  };
  struct Reached {
    std::uint32_t variable;
    std::uint32_t parent;  // a place in the queue
  };

  std::vector<Domain> domains;
  std::vector<Value> values;
  std::unordered_map<Value, std::uint32_t> owner;
  TakenValues taken;
  std::vector<Change> trail;
  std::vector<Reached> queue;
  std::vector<std::uint64_t> visited;
  std::uint64_t visit = 0;
  HallViolator violator;
  Filter filter{Level::domain};

  std::uint32_t existing(std::size_t variable) const {
    if (variable < domains.size()) return variable;
    throw Error("there is no variable " + std::to_string(variable) + ": " +
                std::to_string(domains.size()) + " have joined");
  }

  void release(Value v) {
    taken.erase(v);
    owner.erase(v);
  }

  /// Gives the variable at the end of the queue a free value, and each before it on the path the
  /// value that its successor leaves.
  void flip_path(Value free) {
    taken.insert(free);
    for (std::uint32_t k = queue.size() - 1; k != kUnmatched; k = queue[k].parent) {
      owner[free] = queue[k].variable;
      std::swap(free, values[queue[k].variable]);
    }
  }

  bool reach(std::uint32_t variable, std::uint32_t parent) {
    if (std::exchange(visited[variable], visit) == visit) return false;
    queue.push_back({variable, parent});
    const std::optional<Value> free = taken.first_free(domains[variable].runs());
    if (free) flip_path(*free);
    return free.has_value();
  }

  /// Lists a domain only when all of it is taken, so at most n values of it.
  bool augment(std::uint32_t start) {
    visited.resize(domains.size());
    ++visit;
    queue.clear();
    if (reach(start, kUnmatched)) return true;
    for (std::uint32_t k = 0; k < queue.size(); ++k) {
      for (Value v : domains[queue[k].variable].values()) {
        if (reach(owner.at(v), k)) return true;
      }
    }
    std::vector<Value> crowded;
    violator.variables.clear();
    for (Reached reached : queue) {
      violator.variables.push_back(reached.variable);
      if (reached.variable != start) crowded.push_back(values[reached.variable]);
    }
    std::sort(violator.variables.begin(), violator.variables.end());
    violator.values = Domain::of_values(crowded);
    return false;
  }
};

DynamicFilter::DynamicFilter() : state_(std::make_unique<State>()) {}
DynamicFilter::DynamicFilter(DynamicFilter&&) noexcept = default;
DynamicFilter& DynamicFilter::operator=(DynamicFilter&&) noexcept = default;
DynamicFilter::~DynamicFilter() = default;

bool DynamicFilter::add(Domain domain) {
  State& state = *state_;
  const std::uint32_t variable = state.domains.size();
  state.domains.push_back(std::move(domain));
  state.values.resize(state.domains.size());
  if (!state.augment(variable)) {
    state.domains.pop_back();
    return false;
  }
  state.trail.push_back({variable, {}});
  return true;
}

bool DynamicFilter::keep(std::size_t variable, const Domain& allowed) {
  State& state = *state_;
  const std::uint32_t x = state.existing(variable);
  Domain before = state.domains[x];
  if (!state.domains[x].keep(allowed)) return true;
  if (const Value old = state.values[x]; !state.domains[x].contains(old)) {
    state.release(old);
    if (!state.augment(x)) {
      state.domains[x] = std::move(before);
      state.taken.insert(old);
      state.owner[old] = x;
      return false;
    }
  }
  state.trail.push_back({x, std::move(before)});
  return true;
}

Outcome DynamicFilter::narrow() {
  State& state = *state_;
  std::vector<Domain> narrowed = state.domains;
  const Outcome outcome = state.filter.narrow(narrowed);
  for (std::uint32_t x = 0; x < narrowed.size(); ++x) {
    if (narrowed[x] == state.domains[x]) continue;
    state.trail.push_back({x, std::exchange(state.domains[x], std::move(narrowed[x]))});
  }
  return outcome;
}

DynamicFilter::Checkpoint DynamicFilter::checkpoint() const {
  return Checkpoint{state_->trail.size()};
}

void DynamicFilter::backtrack(Checkpoint checkpoint) {
  State& state = *state_;
  const auto length = static_cast<std::size_t>(checkpoint);
  if (length > state.trail.size()) throw Error("the checkpoint has already been backtracked over");
  for (; state.trail.size() > length; state.trail.pop_back()) {
    State::Change& change = state.trail.back();
    if (change.before.empty()) {
      state.release(state.values[change.variable]);
      state.domains.pop_back();
    } else {
      state.domains[change.variable] = std::move(change.before);
    }
  }
}

std::span<const Domain> DynamicFilter::domains() const { return state_->domains; }

std::span<const Value> DynamicFilter::solution() const {
  return std::span(state_->values).first(state_->domains.size());
}

const HallViolator& DynamicFilter::violator() const { return state_->violator; }

}  // namespace alldiff
