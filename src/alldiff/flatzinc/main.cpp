// fzn-alldiff: the solver behind MiniZinc.

#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <system_error>

#include "alldiff/flatzinc/command_line.hpp"
#include "alldiff/flatzinc/document.hpp"
#include "alldiff/search/solve.hpp"

namespace alldiff::flatzinc {
namespace {

Stop interrupted;  // global, because a signal handler can reach nothing else

void handle_signals() {
  struct sigaction action {};
  action.sa_handler = [](int) { interrupted.request(); };
  action.sa_flags = SA_RESTART;
  sigaction(SIGINT, &action, nullptr);
  sigaction(SIGTERM, &action, nullptr);
  std::signal(SIGPIPE, SIG_IGN);
}

/// Writes what MiniZinc expects on standard output.
class Transcript {
 public:
  Transcript(const CommandLine& command, const Document& document)
      : command_(command), document_(document) {}

  void add_solution(std::span<const Value> solution) {
    const bool optimising = document_.problem.objective.has_value();
    const bool provisional = optimising && !command_.all && !command_.intermediate;
    std::string& out = provisional ? best_ : pending_;
    if (provisional) best_.clear();
    print_solution(document_, solution, out);
    out.append("----------\n");
    // A stream of solutions is written in blocks, and otherwise at the next sign of progress.
    constexpr std::size_t kBlock = 1 << 15;
    if (optimising || ++solutions_ == 1 || pending_.size() >= kBlock) flush();
  }

  void add_progress(const Progress& progress) {
    flush();
    if (!command_.verbose) return;
    if (progress.objective == logged_.objective && progress.seconds < logged_.seconds + 1) return;
    logged_ = progress;
    const auto shown = [this](std::optional<Value> v) {
      return v ? objective_text(document_, *v) : "-";
    };
    std::fprintf(stderr, "%% %7.1f s  best %s  bound %s  solutions %s  conflicts %s\n",
                 progress.seconds, shown(progress.objective).c_str(), shown(progress.bound).c_str(),
                 std::to_string(progress.solutions).c_str(),
                 std::to_string(progress.failures).c_str());
  }

  /// Ends the process without freeing anything: for a large model that would outlast a time limit.
  [[noreturn]] void finish(const Report& report) {
    if (!report.warning.empty())
      std::fprintf(stderr, "fzn-alldiff: warning: %s\n", report.warning.c_str());
    pending_.append(best_).append(status_line(report.status));
    if (command_.statistics) pending_.append(statistics_lines(document_, report));
    flush();
    std::_Exit(EXIT_SUCCESS);
  }

 private:
  void flush() {
    if (std::fwrite(pending_.data(), 1, pending_.size(), stdout) != pending_.size() ||
        std::fflush(stdout) != 0) {
      throw std::system_error(errno, std::generic_category(), "cannot write the output");
    }
    pending_.clear();
  }

  const CommandLine& command_;
  const Document& document_;
  std::string pending_, best_;
  std::uint64_t solutions_ = 0;
  Progress logged_{.seconds = -1, .objective = {}, .bound = {}};
};

void solve_file(const CommandLine& command) {
  const Stopwatch clock;
  const Stop stop(command.options.time_limit, &interrupted);
  Document document;
  Transcript transcript(command, document);
  try {
    document = parse_file(command.file, stop);
  } catch (const Stop::Reached&) {
    transcript.finish({});
  }
  const double parsing_seconds = clock.seconds();
  for (const std::string& warning : document.warnings)
    std::fprintf(stderr, "fzn-alldiff: warning: %s\n", warning.c_str());

  Options options = command.options;
  options.time_limit.reset();
  options.stop = &stop;
  options.on_progress = [&](const Progress& progress) { transcript.add_progress(progress); };
  search::Request request{.all_solutions = command.all && !document.problem.objective &&
                                           command.options.solution_limit != 1,
                          .tuning = command.tuning};
  request.on_solution = [&](std::span<const Value> solution) {
    transcript.add_solution(solution);
    return true;
  };
  request.on_report = [&](Report report) {
    report.statistics.load_seconds += parsing_seconds;
    transcript.finish(report);
  };
  try {
    search::solve(document.problem, options, request);
  } catch (const Error& error) {
    throw Error(command.file + ": " + error.what());
  }
}

}  // namespace
}  // namespace alldiff::flatzinc

int main(int argc, char** argv) {
  using namespace alldiff::flatzinc;
  try {
    handle_signals();
    const CommandLine command = parse_command_line({argv + 1, argv + argc});
    if (command.help) {
      std::fputs(usage().c_str(), stdout);
    } else if (command.version) {
      std::puts("fzn-alldiff " ALLDIFF_VERSION);
    } else if (command.parameters) {
      std::fputs(alldiff::search::list_parameters().c_str(), stdout);
    } else {
      solve_file(command);
    }
    return EXIT_SUCCESS;
  } catch (const std::bad_alloc&) {
    std::fputs("fzn-alldiff: out of memory\n", stderr);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "fzn-alldiff: %s\n", error.what());
  }
  return EXIT_FAILURE;
}
