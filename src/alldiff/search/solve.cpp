#include "alldiff/search/solve.hpp"

#include <deque>
#include <thread>

#include "alldiff/presolve/bounds.hpp"
#include "alldiff/presolve/presolve.hpp"
#include "alldiff/search/portfolio.hpp"
#include "alldiff/search/split.hpp"

namespace alldiff::search {
namespace {

constexpr unsigned kMostThreads = 1024;

/// One call of `solve`.
class Run {
 public:
  Run(const model::Problem& problem, const Options& options, const Request& request)
      : shared_(problem, options, request) {}

  void search() {
    guarded([this] { prepare(); });
    preparing_seconds_ = shared_.progress().seconds;
    std::vector<std::thread> threads;
    guarded([&] {
      for (std::size_t lane = 1; lane < lanes_.size(); ++lane) {
        threads.emplace_back([this, lane] { guarded([&] { lanes_[lane].run(); }); });
      }
      if (!lanes_.empty()) lanes_.front().run();
    });
    for (std::thread& thread : threads) thread.join();
    if (fault_) std::rethrow_exception(fault_);
  }

  [[nodiscard]] Report report() const {
    const Progress progress = shared_.progress();
    Report report{Status::unknown, progress.solutions, progress.objective, progress.bound, {}, {}};
    for (const Portfolio& lane : lanes_) lane.add_statistics(report.statistics);
    if (presolved_ && presolved_->unsatisfiable) report.statistics.failures = 1;
    report.statistics.load_seconds += preparing_seconds_;
    report.statistics.solve_seconds = progress.seconds - report.statistics.load_seconds;

    bool proved = shared_.exhausted();
    if (presolved_ && presolved_->bounds_invented) {
      report.bound.reset();
      const auto best = !shared_.optimising() ? std::nullopt
                        : progress.objective  ? progress.objective
                                              : shared_.options.better_than;
      if (proved &&
          !model::invented_bounds_are_harmless(shared_.problem, presolved_->implied, best)) {
        proved = false;
        report.warning =
            "a variable is unbounded, or beyond the solver's 64-bit range, so nothing is proved "
            "about the values that were not searched; give every variable a finite domain";
      }
    }
    if (out_of_memory_ && !proved) report.warning = "out of memory; the search was cut short";
    if (report.solutions == 0) {
      report.status = proved ? Status::unsatisfiable : Status::unknown;
    } else if (proved && shared_.optimising()) {
      report.status = Status::optimal;
      report.bound = report.objective;
    } else {
      report.status =
          proved && shared_.request.all_solutions ? Status::all_solutions : Status::satisfied;
    }
    return report;
  }

 private:
  void prepare() {
    const Options& options = shared_.options;
    shared_.stop.check();
    presolved_.emplace(model::presolve(shared_.problem, options.find_cliques, shared_.stop));
    if (presolved_->unsatisfiable) return shared_.exhaust();
    presolved_->stop = &shared_.stop;
    const bool exhaustive = shared_.request.all_solutions || !options.learning;
    if (exhaustive && !pieces_.cut(*presolved_, options, shared_.stop, shared_.request.tuning))
      return shared_.exhaust();
    for (unsigned lane = 0; lane < options.threads; ++lane)
      lanes_.emplace_back(Lane{shared_, *presolved_, &pieces_, &surveyed_pieces_, lane});
  }

  /// Whatever ends one thread's work early ends that of all.
  template <class Work>
  void guarded(Work work) {
    try {
      work();
      return;
    } catch (const Stop::Reached&) {
      return;
    } catch (const std::bad_alloc&) {
      out_of_memory_ = true;
    } catch (...) {
      const std::lock_guard lock(fault_mutex_);
      if (!fault_) fault_ = std::current_exception();
    }
    shared_.stop.request();
  }

  SharedState shared_;
  std::optional<model::Presolved> presolved_;
  Pieces pieces_, surveyed_pieces_;
  std::deque<Portfolio> lanes_;
  double preparing_seconds_ = 0;
  std::atomic<bool> out_of_memory_ = false;
  std::mutex fault_mutex_;
  std::exception_ptr fault_;
};

}  // namespace

Report solve(const model::Problem& problem, const Options& options, const Request& request) {
  if (options.threads < 1 || options.threads > kMostThreads) {
    throw Error("the number of threads must be from 1 to " + std::to_string(kMostThreads));
  }
  if (options.solution_limit == 0) throw Error("the solution limit must be at least 1");
  Run run(problem, options, request);
  run.search();
  Report report = run.report();
  if (request.on_report) request.on_report(report);
  return report;
}

std::vector<Subproblem> split(const model::Problem& problem, const Options& options,
                              std::size_t pieces) {
  const Stop stop(options.time_limit, options.stop);
  try {
    const model::Presolved presolved = model::presolve(problem, options.find_cliques, stop);
    // Within invented bounds, emptiness proves nothing: only `solve` can say what it means.
    if (presolved.bounds_invented) return {options.subproblem};
    return presolved.unsatisfiable ? std::vector<Subproblem>()
                                   : split(presolved, options, pieces, stop);
  } catch (const Stop::Reached&) {
    return {options.subproblem};
  }
}

}  // namespace alldiff::search
