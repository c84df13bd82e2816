#include "alldiff/search/shared_state.hpp"

#include <stdexcept>

#include "alldiff/model/check.hpp"

namespace alldiff::search {
namespace {

/// Taking a solution holds the lock for under a microsecond, far less than it takes to wake a
/// thread that has gone to sleep on it. So this tries for a while first.
std::unique_lock<std::mutex> lock_without_sleeping(std::mutex& mutex) {
  constexpr int kTries = 5000;
  for (int tries = 0; tries < kTries; ++tries) {
    if (std::unique_lock lock(mutex, std::try_to_lock); lock) return lock;
  }
  return std::unique_lock(mutex);
}

}  // namespace

Snapshot snapshot_of(const engine::Store& store) {
  Snapshot values(store.variable_count());
  for (engine::VarIndex var = 0; var < values.size(); ++var) {
    const engine::View x = engine::View::of(var);
    values[var] = store.fixed(x) ? store.value(x) : kUnknown;
  }
  return values;
}

SharedState::SharedState(const model::Problem& the_problem, const Options& the_options,
                         const Request& the_request)
    : problem(the_problem),
      options(the_options),
      request(the_request),
      stop(options.time_limit, options.stop) {
  if (optimising() && options.better_than) {
    const Wide cost =
        problem.objective->maximize ? -Wide{*options.better_than} : *options.better_than;
    cost_limit_ = engine::clamp_bound(cost - 1);
  }
}

std::size_t SharedState::Hash::operator()(const std::vector<Value>& values) const {
  std::uint64_t hash = 0;
  for (Value v : values)
    hash = (hash ^ static_cast<std::uint64_t>(v)) * 0x9e3779b97f4a7c15U + (hash >> 32);
  return hash;
}

bool SharedState::is_new(bool remember) {
  if (problem.shown) {
    shown_.clear();
    for (model::Term term : *problem.shown)
      shown_.push_back(static_cast<Value>(term.in(solution_)));
  }
  const std::vector<Value>& key = problem.shown ? shown_ : solution_;
  return remember ? seen_.insert(key).second : !seen_.contains(key);
}

bool SharedState::submit(const model::Instance& instance, Origin origin) {
  const std::unique_lock lock = lock_without_sleeping(mutex_);
  const bool early = solutions_ < request.tuning.count("shared.remembered_solutions");
  if (closed_ || (request.all_solutions && origin == Origin::elsewhere && !early)) return false;
  instance.read_solution(solution_);
  if (request.all_solutions && (options.learning || origin == Origin::one_path || !seen_.empty()) &&
      !is_new(origin == Origin::one_path || (early && options.learning))) {
    return true;
  }
  if (optimising()) {
    const auto cost = static_cast<Value>(problem.objective->cost().in(solution_));
    if (cost > cost_limit_) return true;
    cost_limit_ = cost - 1;
    objective_ = problem.objective->maximize ? -cost : cost;
    best_ = std::make_shared<Snapshot>(snapshot_of(instance.engine.store()));
  }
  if (!request.all_solutions || solutions_ < request.tuning.count("shared.checked_solutions") ||
      options.audit) {
    if (const std::string fault = model::find_violation(problem, solution_); !fault.empty()) {
      throw std::logic_error("the solver found a wrong solution: " + fault);
    }
  }
  ++solutions_;
  const bool wanted = !request.on_solution || request.on_solution(solution_);
  const bool proved = optimising() && cost_limit_ < cost_bound_;
  closed_ = !wanted || proved || solutions_ >= options.solution_limit.value_or(~std::uint64_t{0}) ||
            (!optimising() && !request.all_solutions);
  if (proved) exhausted_ = true;
  if (closed_) stop.request();
  return !closed_;
}

void SharedState::raise_cost_bound(Value bound) {
  if (bound <= cost_bound()) return;
  const std::lock_guard lock(mutex_);
  cost_bound_ = std::max(cost_bound_.load(), bound);
}

std::shared_ptr<const Snapshot> SharedState::best() const {
  const std::lock_guard lock(mutex_);
  return best_;
}

void SharedState::suggest(Lead lead, Snapshot values) {
  const std::lock_guard lock(mutex_);
  leads_[static_cast<std::size_t>(lead)] = std::make_shared<Snapshot>(std::move(values));
}

bool SharedState::take_lead(Lead lead, std::shared_ptr<const Snapshot>& seen) const {
  const std::lock_guard lock(mutex_);
  const std::shared_ptr<const Snapshot>& latest = leads_[static_cast<std::size_t>(lead)];
  return std::exchange(seen, latest) != latest;
}

void SharedState::exhaust() {
  const std::lock_guard lock(mutex_);
  // A search that ran on after solutions were no longer wanted may have had some turned away.
  if (!std::exchange(closed_, true)) exhausted_ = true;
  stop.request();
}

void SharedState::share(const void* author, std::vector<engine::Atom> clause) {
  const std::lock_guard lock(mutex_);
  clauses_.emplace_back(author, std::move(clause));
  if (clauses_.size() <= request.tuning.count("shared.clauses")) return;
  clauses_.pop_front();
  ++clauses_dropped_;
}

std::vector<std::vector<engine::Atom>> SharedState::collect(const void* reader,
                                                            std::size_t& cursor) const {
  const std::lock_guard lock(mutex_);
  std::vector<std::vector<engine::Atom>> fresh;
  for (cursor = std::max(cursor, clauses_dropped_); cursor < clauses_dropped_ + clauses_.size();
       ++cursor) {
    const auto& [author, clause] = clauses_[cursor - clauses_dropped_];
    if (author != reader) fresh.push_back(clause);
  }
  return fresh;
}

void SharedState::note_progress(std::uint64_t new_failures) {
  const std::lock_guard lock(mutex_);
  failures_ += new_failures;
  if (!options.on_progress || clock_.seconds() < next_progress_) return;
  next_progress_ = clock_.seconds() + request.tuning["shared.progress_seconds"];
  options.on_progress(progress_while_locked());
}

Progress SharedState::progress() const {
  const std::lock_guard lock(mutex_);
  return progress_while_locked();
}

Progress SharedState::progress_while_locked() const {
  Progress now{clock_.seconds(), solutions_, failures_, objective_, std::nullopt};
  if (optimising() && cost_bound_ > -engine::kLimit) {
    const Value bound = std::min<Value>(cost_bound_, saturate(Wide{cost_limit_.load()} + 1));
    now.bound = problem.objective->maximize ? -bound : bound;
  }
  return now;
}

}  // namespace alldiff::search
