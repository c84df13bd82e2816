#pragma once

#include "alldiff/propagators/post.hpp"
#include "alldiff/support/error.hpp"

namespace alldiff::engine {

/// A task as the scheduling propagators see it: as long as its least duration. They reason on
/// earliest starts only, and get latest starts from the same code with time running backwards.
struct Task {
  View start, duration, demand;

  /// `Domains` is the store or an explanation.
  template <class Domains>
  [[nodiscard]] View start_towards(bool backwards, const Domains& domains) const {
    return backwards ? -start + -domains.min(duration) : start;
  }
};

/// `x`, or a copy of it if it shares a variable with one of `moved`: a run narrows starts and the
/// capacity, and counts on the rest standing still meanwhile.
inline View apart_from(Engine& engine, const Views& moved, View x) {
  const auto shares = [x](View other) { return other.var() == x.var(); };
  if (engine.store().fixed(x) || std::none_of(moved.begin(), moved.end(), shares)) return x;
  const View copy = engine.add_variable(engine.store().domain(x));
  post_equality(engine, copy, x, kAlways, kNeverTrue);
  return copy;
}

/// Rules out negative durations and demands, and checks that sums of times and of demands fit.
inline std::vector<Task> make_tasks(Engine& engine, const Views& starts, const Views& durations,
                                    const Views& demands) {
  const Store& store = engine.store();
  std::vector<Task> tasks;
  Wide reach = 0;
  Wide work = 0;
  Wide load = 0;
  for (std::size_t i = 0; i < starts.size(); ++i) {
    engine.require(durations[i].at_least(0));
    engine.require(demands[i].at_least(0));
    tasks.push_back({starts[i], apart_from(engine, starts, durations[i]),
                     apart_from(engine, starts, demands[i])});
    reach = std::max({reach, -Wide{store.min(starts[i])}, Wide{store.max(starts[i])},
                      magnitude(Wide{starts[i].offset})});
    work += store.max(durations[i]);
    load += store.max(demands[i]);
  }
  if (std::max(reach + work, load) > kLimit / 2) {
    throw Error("integer overflow: task times or demands may exceed 2^62; tighten their domains");
  }
  return tasks;
}

}  // namespace alldiff::engine
