#include <numeric>

#include "alldiff/propagators/task.hpp"

namespace alldiff::engine {
namespace {

/// Up to this many tasks, each pair gets a Boolean for its order, to branch on and learn about.
constexpr std::size_t kMostOrderedTasks = 200;

/// Edge finding in O(n^2) (Martin and Shmoys 1996): a task that cannot fit into a window together
/// with the tasks confined to it must come after them all.
class EdgeFinder final : public Propagator {
 public:
  explicit EdgeFinder(std::vector<Task> tasks) : tasks_(std::move(tasks)), order_(2) {
    for (auto& order : order_) {
      order.resize(tasks_.size());
      std::iota(order.begin(), order.end(), 0);
    }
  }

  void declare(Needs& needs) const override {
    needs.priority = Priority::slow;
    for (const Task& task : tasks_) {
      needs.on_bounds(task.start);
      needs.on_min(task.duration);
    }
  }

  Status propagate(Store& store) override {
    for (bool backwards : {false, true}) {
      read_windows(store, backwards);
      for (const Window& last : windows_) {
        if (!find_edges(store, backwards, last.due)) return Status::failed;
      }
    }
    return Status::consistent;
  }

  void explain(Explanation& why) override {
    const Edge edge = journal_[why.detail()];
    for (std::uint32_t j = 0; j < tasks_.size(); ++j) {
      const View start = tasks_[j].start_towards(edge.backwards, why);
      const Value duration = why.min(tasks_[j].duration);
      const bool inside = why.min(start) >= edge.release && why.max(start) + duration <= edge.due;
      if (j != edge.task && (!inside || duration == 0)) continue;
      const bool ahead = j != edge.task && why.min(start) >= edge.last_release;
      why.add(start.at_least(ahead ? edge.last_release : edge.release));
      if (j != edge.task) why.add(start.at_most(edge.due - duration));
      why.add_min(tasks_[j].duration);
    }
  }

 private:
  struct Window {
    std::uint32_t task;
    Value release, due, duration;
    Value work = 0;          // of the confined tasks released no earlier,
    Value finish = 0;        // the earliest that they can all be done,
    Value last_release = 0;  // and the release time that decides it
  };

  /// `task` does not fit into release..due, so it follows those released from `last_release`.
  struct Edge {
    std::uint32_t task;
    bool backwards;
    Value release, last_release, due;
  };

  void read_windows(const Store& store, bool backwards) {
    const auto start = [&](std::uint32_t i) { return tasks_[i].start_towards(backwards, store); };
    std::vector<std::uint32_t>& order = order_[backwards ? 1 : 0];
    std::sort(order.begin(), order.end(), [&](std::uint32_t a, std::uint32_t b) {
      return store.min(start(a)) < store.min(start(b));
    });
    windows_.clear();
    for (std::uint32_t i : order) {
      const Value duration = store.min(tasks_[i].duration);
      if (duration == 0) continue;
      windows_.push_back({i, store.min(start(i)), store.max(start(i)) + duration, duration});
    }
  }

  bool find_edges(Store& store, bool backwards, Value due) {
    Value work = 0;
    Value finish = -kLimit;
    Value last_release = 0;
    for (auto w = windows_.rbegin(); w != windows_.rend(); ++w) {
      if (w->due <= due && w->release + (work += w->duration) > finish) {
        finish = w->release + work;
        last_release = w->release;
      }
      if (finish > due) {
        const Edge overload{~std::uint32_t{0}, backwards, last_release, last_release, due};
        return store.fail(because(journal_.add(store, overload)));
      }
      w->work = work;
      w->finish = finish;
      w->last_release = last_release;
    }
    const Window* tightest = nullptr;  // of the confined tasks released earlier
    const auto end_of = [](const Window* w) { return w->release + w->work; };
    for (const Window& w : windows_) {
      if (w.due <= due) {
        if (tightest == nullptr || end_of(&w) > end_of(tightest)) tightest = &w;
        continue;
      }
      for (const Window* from : {tightest, &w}) {
        if (from == nullptr || end_of(from) + w.duration <= due) continue;
        const View start = tasks_[w.task].start_towards(backwards, store);
        if (from->finish <= store.min(start)) continue;
        const Edge edge{w.task, backwards, from->release, from->last_release, due};
        if (!store.set_min(start, from->finish, because(journal_.add(store, edge)))) return false;
      }
    }
    return true;
  }

  std::vector<Task> tasks_;
  std::vector<std::vector<std::uint32_t>> order_;  // by direction
  std::vector<Window> windows_;                    // by release time
  Journal<Edge> journal_;
};

/// condition -> `first` ends before `second` starts.
void post_precedence(Engine& engine, const Task& first, const Task& second, View condition) {
  post_at_most(engine, {{{1, first.start}, {1, first.duration}, {-1, second.start}}}, 0, condition);
}

void post_order(Engine& engine, const Task& a, const Task& b, bool strict) {
  const Store& store = engine.store();
  const bool may_vanish = !strict && std::min(store.min(a.duration), store.min(b.duration)) == 0;
  const View a_first = engine.add_boolean();
  const View b_first = may_vanish ? engine.add_boolean() : !a_first;
  post_precedence(engine, a, b, a_first);
  post_precedence(engine, b, a, b_first);
  if (!may_vanish) return;
  engine.add_clause(
      {a_first.is_true(), b_first.is_true(), a.duration.at_most(0), b.duration.at_most(0)});
}

}  // namespace

void post_disjunctive(Engine& engine, const Views& starts, const Views& durations, bool strict) {
  const Views units(starts.size(), View::constant(1));
  std::vector<Task> tasks = make_tasks(engine, starts, durations, units);
  const bool all_pairs = tasks.size() <= kMostOrderedTasks;
  if (!all_pairs) post_cumulative(engine, starts, durations, units, View::constant(1));
  const auto may_be_instant = [&](std::size_t i) { return engine.store().min(durations[i]) == 0; };
  for (std::size_t i = 0; i < tasks.size() && (all_pairs || strict); ++i) {
    engine.stop().check();
    for (std::size_t j = 0; j < i; ++j) {
      if (all_pairs || may_be_instant(i) || may_be_instant(j)) {
        post_order(engine, tasks[i], tasks[j], strict);
      }
    }
  }
  if (all_pairs && tasks.size() > 2) engine.post<EdgeFinder>(std::move(tasks));
}

}  // namespace alldiff::engine
