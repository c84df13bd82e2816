#include "alldiff/cli/model_commands.hpp"

#include <algorithm>
#include <array>
#include <cstdio>
#include <utility>

#include "alldiff/cli/progress_line.hpp"
#include "alldiff/cli/signals.hpp"
#include "alldiff/cli/solution_writer.hpp"
#include "alldiff/render/wording.hpp"
#include "alldiff/search/solve.hpp"

namespace alldiff::cli {
namespace {

using assignment::counted;
using tables::Field;
using tables::number_field;

std::string fixed_point(double number, int places) {
  std::array<char, 400> digits{};
  std::snprintf(digits.data(), digits.size(), "%.*f", places, number);
  return digits.data();
}

/// How one level did on a model.
struct Trial {
  Level level;
  Report report;
  bool finished;

  [[nodiscard]] double seconds() const {
    return report.statistics.load_seconds + report.statistics.solve_seconds;
  }
  [[nodiscard]] const char* outcome() const {
    if (!finished) return "stopped";
    if (report.status == Status::unsatisfiable) return "no solution";
    return report.status == Status::optimal ? "optimal" : "solved";
  }
};

class ModelCommands {
 public:
  explicit ModelCommands(Session& session)
      : session_(session),
        arguments_(session.arguments),
        report_(*session.report),
        progress_(arguments_.quiet) {
    try {
      read_model(false);
    } catch (const Error& error) {
      if (!compiled_ || !std::string_view(error.what()).ends_with(flatzinc::kAskForPaths)) throw;
      read_model(true);  // for the same refusal, in the model's own names
    }
    for (const std::string& warning : document_.warnings) session.remark("warning: " + warning);
  }

  Exit answer() {
    if (arguments_.command == Command::compare) return compare();
    return arguments_.all || arguments_.count ? enumerate() : solve();
  }

 private:
  void read_model(bool keep_paths) {
    std::string path = arguments_.files[0];
    if (arguments_.needs_minizinc)
      path = compiled_.emplace(arguments_, session_.stop, keep_paths).flatzinc_path();
    try {
      document_ = flatzinc::parse_file(path, session_.stop);
    } catch (const Error& error) {
      // The FlatZinc of a MiniZinc model is gone by the time the user reads a message about it.
      const std::string message = error.what();
      if (!compiled_ || !message.starts_with(path)) throw;
      throw Error(arguments_.files[0] + ", as FlatZinc" + message.substr(path.size()));
    }
  }

  [[nodiscard]] Options options(const Stop& stop, const std::string& stage = "") {
    Options options;
    options.threads = arguments_.threads;
    options.seed = arguments_.seed;
    options.free_search = arguments_.free_search;
    options.learning = arguments_.learning;
    options.level = arguments_.level;
    options.stop = &stop;
    options.on_progress = [this, stage](const Progress& progress) { show(stage, progress); };
    return options;
  }

  [[nodiscard]] std::string text_of(Value objective) const {
    return flatzinc::objective_text(document_, objective);
  }

  void show(const std::string& stage, const Progress& progress) {
    progress_.show(stage, progress, [this](Value objective) { return text_of(objective); });
  }

  Report search(const Options& options, const search::Request& request) {
    Report report = search::solve(document_.problem, options, request);
    progress_.clear();
    if (!report.warning.empty()) std::fprintf(stderr, "warning: %s\n", report.warning.c_str());
    return report;
  }

  /// One solution, or the best that is found.
  Report search_best(const Options& options) {
    const auto keep = [this](std::span<const Value> solution) {
      best_.assign(solution.begin(), solution.end());
      return true;
    };
    return search(options, {.on_solution = keep});
  }

  [[nodiscard]] bool answers(const Report& report) const {
    return report.complete() ||
           (report.status == Status::satisfied && !document_.problem.objective);
  }

  Exit no_solution() {
    if (arguments_.count) {
      session_.report_count("0");
    } else {
      report_.say("No solution.");
    }
    return session_.finish(Exit::no_solution, "no solution");
  }

  [[nodiscard]] SolutionWriter make_writer() {
    return {session_, document_, compiled_ ? &*compiled_ : nullptr};
  }

  Exit solve() {
    const Report result = search_best(options(session_.stop));
    if (result.status == Status::unsatisfiable) return no_solution();
    if (result.status == Status::unknown) throw Stop::Reached{};
    SolutionWriter writer = make_writer();
    writer.add(best_);
    writer.flush();
    if (!result.objective) return session_.finish(Exit::answered, "solved");
    const std::string objective = text_of(*result.objective);
    report_.fact("objective", objective);
    if (result.bound) report_.fact("bound", text_of(*result.bound));
    if (!answers(result)) {
      return session_.finish_stopped(
          " with the objective at " + objective +
          (result.bound ? "; none is better than " + text_of(*result.bound) + '.' : "."));
    }
    report_.say("Optimal objective: " + objective);
    return session_.finish(Exit::answered, "optimal");
  }

  Exit enumerate() {
    model::Problem& problem = document_.problem;
    if (problem.objective) {
      const Report optimum = search_best(options(session_.stop));
      if (optimum.status == Status::unsatisfiable) return no_solution();
      if (!optimum.complete()) return session_.finish_stopped(" before the optimum was proved.");
      report_.fact("objective", text_of(*optimum.objective));
      const model::Term goal = std::exchange(problem.objective, std::nullopt)->term;
      if (!goal.is_constant()) problem.variables[goal.var].domain = {best_[goal.var]};
    }
    SolutionWriter writer = make_writer();
    Options listing = options(session_.stop);
    search::Request request{.all_solutions = true};
    if (arguments_.all) {
      request.on_solution = [&](std::span<const Value> solution) {
        writer.add(solution);
        return true;
      };
      // Solutions that come slowly are shown each second. They are the sign of progress.
      listing.on_progress = [&, due = 0.5](const Progress& progress) mutable {
        if (progress.seconds < due) return;
        due = progress.seconds + 1;
        progress_.clear();
        writer.flush();
        if (!session_.output.is_file()) session_.output.flush();
        if (progress.solutions == 0 || session_.output.is_file()) show("", progress);
      };
    }
    const Report result = search(listing, request);
    writer.flush();
    if (result.status == Status::unsatisfiable) return no_solution();
    if (!result.complete())
      return session_.finish_stopped(" after " + counted(result.solutions, "solution") + '.');
    if (arguments_.count) {
      session_.report_count(std::to_string(result.solutions));
    } else {
      if (arguments_.format == tables::Format::text) report_.say("");
      report_.fact("count", std::to_string(result.solutions));
      report_.say(counted(result.solutions, "solution") + '.');
    }
    return session_.finish(Exit::answered, "all solutions");
  }

  Exit compare() {
    constexpr double kSecondsALevel = 10;
    std::vector<Trial> trials;
    for (const Level level : kLevels) {
      if (interruption().reached()) break;
      const Stop stop(arguments_.time_limit.value_or(kSecondsALevel), &interruption());
      Options at_level = options(stop, std::string(name_of(level)) + ": ");
      at_level.level = level;
      Report result = search_best(at_level);
      const bool finished = answers(result);
      trials.push_back({level, std::move(result), finished});
    }
    write_trials(trials);
    if (interruption().reached())
      return session_.finish_stopped(", so no level is named the winner.");
    return name_winner(trials);
  }

  void write_trials(const std::vector<Trial>& trials) {
    std::vector<std::string> columns{"level", "removed", "nodes", "failures", "seconds", "result"};
    if (document_.problem.objective) columns.emplace_back("objective");
    report_.begin_rows("levels", columns, false);
    for (const Trial& trial : trials) {
      const Statistics& statistics = trial.report.statistics;
      std::vector<Field> row{{std::string(name_of(trial.level))},
                             number_field(fixed_point(statistics.root_removals, 0)),
                             number_field(std::to_string(statistics.nodes)),
                             number_field(std::to_string(statistics.failures)),
                             number_field(fixed_point(trial.seconds(), 3)),
                             {trial.outcome()}};
      if (const std::optional<Value> objective = trial.report.objective;
          document_.problem.objective) {
        row.push_back(objective ? number_field(text_of(*objective)) : Field{{}, Field::Kind::none});
      }
      report_.row(row);
    }
  }

  /// The quickest to finish; failing that, the one with the best objective.
  Exit name_winner(const std::vector<Trial>& trials) {
    constexpr double kTooQuick = 0.005;  // seconds: below this, the order of the runs decides
    const std::optional<model::Objective>& goal = document_.problem.objective;
    const auto demerit = [&](const Trial& trial) {
      const std::optional<Value> objective = trial.report.objective;
      const Wide cost = !objective ? 0 : goal->maximize ? -Wide{*objective} : Wide{*objective};
      return std::tuple(!trial.finished, !objective, cost,
                        trial.finished ? std::max(trial.seconds(), kTooQuick) : 0,
                        trial.report.statistics.failures);
    };
    const Trial& winner = *std::min_element(
        trials.begin(), trials.end(), [&](auto& a, auto& b) { return demerit(a) < demerit(b); });
    if (!winner.finished && !winner.report.objective) {
      return session_.finish_stopped(" at every level with no answer; pass a longer --time-limit.");
    }
    const std::string name(name_of(winner.level));
    report_.fact("winner", tables::json_string(name));
    report_.say("The winner is " + name +
                (!winner.finished ? ": none finished, and none found a better solution."
                 : winner.seconds() < kTooQuick
                     ? ": too quick to time, and none as quick failed less."
                     : ": it finished first."));
    if (!winner.finished) return session_.finish(Exit::stopped, "stopped");
    return session_.finish(
        winner.report.status == Status::unsatisfiable ? Exit::no_solution : Exit::answered,
        winner.outcome());
  }

  Session& session_;
  const Arguments& arguments_;
  tables::Report& report_;
  ProgressLine progress_;
  std::optional<CompiledModel> compiled_;
  flatzinc::Document document_;
  std::vector<Value> best_;
};

}  // namespace

Exit answer_model(Session& session) {
  catch_interruptions();
  return ModelCommands(session).answer();
}

}  // namespace alldiff::cli
