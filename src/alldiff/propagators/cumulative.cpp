#include "alldiff/propagators/task.hpp"

namespace alldiff::engine {
namespace {

/// A task passes an obstacle one duration at a time, which gives each step a single time point as
/// its reason, unless that would take more steps than this.
constexpr Value kMostSteps = 8;

/// Time-tabling: no task may overlap a stretch where the compulsory parts of the others leave it no
/// room. Explained by time points (Schutt, Feydy, Stuckey and Wallace 2011).
class TimeTable final : public Propagator {
 public:
  TimeTable(std::vector<Task> tasks, View capacity)
      : tasks_(std::move(tasks)), capacity_(capacity) {}

  void declare(Needs& needs) const override {
    needs.priority = Priority::graph;
    needs.extra_ticks = static_cast<std::uint32_t>(20 * tasks_.size());
    needs.on_max(capacity_);
    for (const Task& task : tasks_) {
      needs.on_bounds(task.start);
      needs.on_min(task.duration);
      needs.on_min(task.demand);
    }
  }

  Status propagate(Store& store) override {
    build_profile(store);
    Stretch peak{{0, 0}, 0};
    for (const Stretch& stretch : profile_) {
      if (stretch.load > peak.load) peak = stretch;
    }
    if (peak.load > store.min(capacity_)) {
      const Value middle = peak.times.lo + (peak.times.hi - peak.times.lo) / 2;
      const Reason reason = because(journal_.add(store, {kNoTask, false, middle}));
      if (!store.set_min(capacity_, peak.load, reason)) return Status::failed;
    }
    for (bool backwards : {false, true}) {
      for (std::uint32_t i = 0; i < tasks_.size(); ++i) {
        const bool may_clash = parts_[i].load > store.max(capacity_) - peak.load;
        if (may_clash && !store.fixed(tasks_[i].start) && !push(store, i, backwards)) {
          return Status::failed;
        }
      }
      std::reverse(profile_.begin(), profile_.end());
      for (Stretch& stretch : profile_) stretch.times = mirrored(stretch.times);
      for (Stretch& part : parts_) part.times = mirrored(part.times);
    }
    return Status::consistent;
  }

  void explain(Explanation& why) override {
    const Step step = journal_[why.detail()];
    if (step.task == kNoTask) {
      return add_load(why, step, {step.time, step.time}, capacity_.value_in(why.conclusion()));
    }
    const Task& task = tasks_[step.task];
    const View start = task.start_towards(step.backwards, why);
    const Value duration = why.min(task.duration);
    const Value last = std::max(start.value_in(why.conclusion()) - 1, step.time);
    const Value first = std::min(last, why.min(start) + duration - 1);
    why.add(start.at_least(first - duration + 1));
    why.add_min(task.duration);
    why.add_min(task.demand);
    why.add_max(capacity_);
    add_load(why, step, {first, last}, why.max(capacity_) - why.min(task.demand) + 1);
  }

 private:
  static constexpr std::uint32_t kNoTask = ~std::uint32_t{0};

  struct Stretch {
    Interval times;
    Value load;
  };

  /// `task` was pushed by the stretch that begins at `time`; or that time raised the capacity.
  struct Step {
    std::uint32_t task;
    bool backwards;
    Value time;
  };

  static Interval mirrored(Interval times) { return {-times.hi - 1, -times.lo - 1}; }

  void build_profile(const Store& store) {
    parts_.clear();
    changes_.clear();
    for (const Task& task : tasks_) {
      const Value duration = store.min(task.duration);
      const Stretch part{{store.max(task.start), store.min(task.start) + duration - 1},
                         duration > 0 ? store.min(task.demand) : 0};
      parts_.push_back(part);
      if (part.times.empty() || part.load == 0) continue;
      changes_.emplace_back(part.times.lo, part.load);
      changes_.emplace_back(part.times.hi + 1, -part.load);
    }
    std::sort(changes_.begin(), changes_.end());
    profile_.clear();
    Value load = 0;
    for (std::size_t k = 0; k + 1 < changes_.size(); ++k) {
      load += changes_[k].second;
      const Interval times{changes_[k].first, changes_[k + 1].first - 1};
      if (load > 0 && !times.empty()) profile_.push_back({times, load});
    }
  }

  bool push(Store& store, std::uint32_t i, bool backwards) {
    const View start = tasks_[i].start_towards(backwards, store);
    const Value duration = store.min(tasks_[i].duration);
    const Value room = store.max(capacity_) - parts_[i].load;
    auto stretch = std::partition_point(profile_.begin(), profile_.end(), [&](const Stretch& s) {
      return s.times.hi < store.min(start);
    });
    for (; stretch != profile_.end() && stretch->times.lo < store.min(start) + duration;
         ++stretch) {
      if (stretch->load <= room || parts_[i].times.contains(stretch->times.lo)) continue;
      const Value end = stretch->times.hi + 1;
      while (store.min(start) < end) {
        const bool far = (end - store.min(start)) / kMostSteps > duration;
        const Value next = far ? end : std::min(end, store.min(start) + duration);
        const Reason reason = because(journal_.add(store, {i, backwards, stretch->times.lo}));
        if (!store.set_min(start, next, reason)) return false;
      }
    }
    return true;
  }

  /// That other tasks, with demands of `needed` in all, run throughout `times`.
  void add_load(Explanation& why, Step step, Interval times, Value needed) const {
    for (std::uint32_t j = 0; j < tasks_.size() && needed > 0; ++j) {
      const Task& task = tasks_[j];
      const View start = task.start_towards(step.backwards, why);
      const Interval covering{times.hi - why.min(task.duration) + 1, times.lo};
      if (j == step.task || why.min(task.demand) == 0 || !covering.contains(why.bounds(start))) {
        continue;
      }
      why.add_within(start, covering);
      why.add_min(task.duration);
      why.add_min(task.demand);
      needed -= why.min(task.demand);
    }
  }

  std::vector<Task> tasks_;
  View capacity_;
  std::vector<Stretch> parts_;  // by task: its compulsory part
  std::vector<Stretch> profile_;
  std::vector<std::pair<Value, Value>> changes_;
  Journal<Step> journal_;
};

}  // namespace

void post_cumulative(Engine& engine, const Views& starts, const Views& durations,
                     const Views& demands, View capacity) {
  const Store& store = engine.store();
  std::vector<Task> tasks = make_tasks(engine, starts, durations, demands);
  engine.require(capacity.at_least(0));
  std::erase_if(tasks, [&](const Task& task) {
    return store.max(task.duration) == 0 || store.max(task.demand) == 0;
  });
  for (const Task& task : tasks) {
    if (store.min(task.duration) > 0 && task.demand.var() != capacity.var()) {
      post_at_most(engine, {{{1, task.demand}, {-1, capacity}}}, 0);
    }
  }
  std::stable_sort(tasks.begin(), tasks.end(), [&](const Task& a, const Task& b) {
    return store.min(a.demand) > store.min(b.demand);  // so that explanations need few tasks
  });
  engine.post<TimeTable>(std::move(tasks),
                         apart_from(engine, starts, apart_from(engine, durations, capacity)));
}

}  // namespace alldiff::engine
