#include "alldiff/cli/run.hpp"

#include <csignal>
#include <cstdio>
#include <new>

#include "alldiff/cli/model_commands.hpp"
#include "alldiff/cli/open_command.hpp"
#include "alldiff/cli/signals.hpp"
#include "alldiff/cli/table_commands.hpp"
#include "alldiff/render/wording.hpp"
#include "alldiff/tables/inference/question.hpp"

namespace alldiff::cli {
namespace {

/// What a shell reports for a process that a closed pipe has killed.
constexpr int kClosedPipeStatus = 128 + SIGPIPE;

Exit answer(int argc, const char* const* argv) {
  std::string help;
  const std::optional<Arguments> arguments = parse_arguments(argc, argv, help);
  if (!arguments) {
    tables::Output output("", {});
    output.write(help);
    output.commit();
    return Exit::answered;
  }
  if (arguments->opens_page) return open_page(*arguments);
  std::vector<std::string> inputs = arguments->files;
  inputs.insert(inputs.end(), {arguments->capacities_file, arguments->previous_file});
  tables::Output output(arguments->output, inputs);
  Session session(*arguments, output);
  try {
    return arguments->is_model ? answer_model(session) : answer_table(session);
  } catch (const Stop::Reached&) {
    return session.finish_stopped(", with no answer yet.");
  }
}

int complain(const std::string& message, Exit exit) {
  std::fprintf(stderr, "alldiff: %s\n", assignment::printable(message).c_str());
  return static_cast<int>(exit);
}

}  // namespace

int run(int argc, const char* const* argv) {
  survive_failed_writes();
  try {
    return static_cast<int>(answer(argc, argv));
  } catch (const tables::ClosedPipe&) {
    return kClosedPipeStatus;
  } catch (const assignment::TooManyToCount& limit) {
    return complain(limit.what(), Exit::stopped);
  } catch (const tables::Question& question) {
    std::fprintf(stderr, "alldiff: %s\n", question.what());  // its lines are printable
    return static_cast<int>(Exit::bad_input);
  } catch (const Error& error) {
    return complain(error.what(), Exit::bad_input);
  } catch (const std::bad_alloc&) {
    return complain("out of memory", Exit::stopped);
  } catch (const std::exception& fault) {
    return complain(std::string("internal error: ") + fault.what(), Exit::bad_input);
  }
}

}  // namespace alldiff::cli
