#include <condition_variable>
#include <mutex>
#include <thread>
#include <utility>

#include "alldiff/model.hpp"
#include "bindings.hpp"

namespace alldiff::python {
namespace {

/// A solve on a thread of its own, which never calls Python. Python polls it, so callbacks, lazy
/// iteration and Ctrl-C all happen in the caller's thread.
class Search {
 public:
  /// With `stream`, every solution waits to be taken.
  Search(const Model& model, Options options, bool all_solutions, bool stream,
         const std::vector<Expr>& assumptions)
      : model_(model), assumptions_(assumptions), options_(std::move(options)) {
    options_.stop = &stop_;
    options_.on_progress = [this](const Progress& progress) {
      const std::lock_guard lock(mutex_);
      progress_ = progress;
    };
    thread_ = std::thread([=, this] { run(all_solutions, stream); });
  }

  ~Search() {
    stop();
    thread_.join();
  }

  void stop() {
    const std::lock_guard lock(mutex_);
    stop_.request();
    changed_.notify_all();
  }

  /// The solutions found within `seconds`, or nothing once all are taken and the solve has ended.
  std::optional<std::vector<Solution>> take(double seconds) {
    std::unique_lock lock(mutex_);
    changed_.wait_for(lock, std::chrono::duration<double>(seconds),
                      [this] { return ended_ || !found_.empty(); });
    if (ended_ && found_.empty()) return std::nullopt;
    changed_.notify_all();
    return std::exchange(found_, {});
  }

  Progress progress() {
    const std::lock_guard lock(mutex_);
    return progress_;
  }

  /// Waits for the end, and passes on what the solve threw.
  Verdict result() {
    std::unique_lock lock(mutex_);
    changed_.wait(lock, [this] { return ended_; });
    if (fault_) std::rethrow_exception(fault_);
    return result_;
  }

 private:
  /// The search runs this many values ahead of its reader: enough that it seldom waits.
  static constexpr std::size_t kMostWaitingValues = 1 << 13;

  void run(bool all_solutions, bool stream) {
    SolutionVisitor visit;
    if (stream) visit = [this](const Solution& solution) { return offer(solution); };
    try {
      if (!assumptions_.empty()) {
        result_ = model_.solve_assuming(assumptions_, options_, visit);
      } else {
        result_ = {all_solutions ? model_.for_each_solution(visit, options_)
                                 : model_.solve(options_, visit),
                   {},
                   true};
      }
    } catch (...) {
      fault_ = std::current_exception();
    }
    const std::lock_guard lock(mutex_);
    ended_ = true;
    changed_.notify_all();
  }

  bool offer(const Solution& solution) {
    std::unique_lock lock(mutex_);
    found_.push_back(solution);
    changed_.notify_all();
    changed_.wait(lock, [&] {
      return found_.size() * solution.values().size() < kMostWaitingValues || stop_.reached();
    });
    return !stop_.reached();
  }

  const Model model_;
  const Exprs assumptions_;
  Options options_;
  Stop stop_;
  std::mutex mutex_;
  std::condition_variable changed_;
  std::vector<Solution> found_;
  Progress progress_;
  Verdict result_;
  std::exception_ptr fault_;
  bool ended_ = false;
  std::thread thread_;
};

/// How a Subproblem crosses.
using Conditions = std::vector<std::tuple<std::uint32_t, std::string, Value>>;

constexpr std::initializer_list<const char*> kRelationNames{"==", "!=", ">=", "<="};

void set_subproblem(Options& options, const Conditions& conditions) {
  options.subproblem.clear();
  for (const auto& [variable, relation, value] : conditions) {
    const auto kind =
        static_cast<Restriction::Kind>(place_of(relation, "relation", kRelationNames));
    options.subproblem.push_back({variable, kind, value});
  }
}

/// Copies the model, which another Python thread may change meanwhile.
std::vector<Conditions> split(const Model& original, std::size_t count, Options options) {
  const std::optional<Model> model = original;
  std::vector<Conditions> pieces;
  run_interruptibly([&](const Stop& stop) {
    options.stop = &stop;
    for (const Subproblem& piece : model->split(count, options)) {
      Conditions& conditions = pieces.emplace_back();
      for (Restriction r : piece) {
        conditions.emplace_back(r.variable, kRelationNames.begin()[static_cast<int>(r.kind)],
                                r.value);
      }
    }
  });
  return pieces;
}

nb::tuple describe(Search& search) {
  Verdict result;
  {
    const nb::gil_scoped_release released;
    result = search.result();
  }
  const Statistics& s = result.statistics;
  return nb::make_tuple(static_cast<int>(result.status), result.solution, result.solutions,
                        result.objective, result.bound, result.warning,
                        nb::make_tuple(s.nodes, s.failures, s.restarts, s.nogoods, s.backjumps,
                                       s.propagations, s.peak_depth, s.variables, s.propagators,
                                       s.root_removals, s.load_seconds, s.solve_seconds),
                        result.core, result.core_is_minimal);
}

}  // namespace

void bind_search(nb::module_& module) {
  nb::class_<Options>(module, "Options")
      .def(nb::init<>())
      .def_rw("time_limit", &Options::time_limit)
      .def_rw("threads", &Options::threads)
      .def_rw("seed", &Options::seed)
      .def_rw("free_search", &Options::free_search)
      .def_rw("learning", &Options::learning)
      .def_rw("find_cliques", &Options::find_cliques)
      .def_rw("audit", &Options::audit)
      .def_rw("better_than", &Options::better_than)
      .def_rw("solution_limit", &Options::solution_limit)
      .def("set_level", [](Options& o, const std::string& name) { o.level = level_from(name); })
      .def("set_subproblem", set_subproblem);

  nb::class_<Search>(module, "Search")
      .def(nb::init<const Model&, Options, bool, bool, const std::vector<Expr>&>())
      .def("stop", &Search::stop)
      .def("take", &Search::take, nb::call_guard<nb::gil_scoped_release>())
      .def("result", describe)
      .def("progress", [](Search& search) {
        const Progress now = search.progress();
        return nb::make_tuple(now.seconds, now.solutions, now.failures, now.objective, now.bound);
      });
  module.def("split", split);
}

}  // namespace alldiff::python
