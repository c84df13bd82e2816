#include "alldiff/cli/session.hpp"

#include <cstdio>

#include "alldiff/cli/signals.hpp"
#include "alldiff/render/wording.hpp"

namespace alldiff::cli {
namespace {

std::vector<std::string> inputs_of(const Arguments& arguments) {
  std::vector<std::string> inputs = arguments.files;
  inputs.push_back(arguments.capacities_file);
  return inputs;
}

}  // namespace

Session::Session(const Arguments& asked)
    : arguments(asked),
      stop(asked.command == Command::compare ? std::nullopt : asked.time_limit, &interruption()),
      output(asked.output, inputs_of(asked)),
      // A picture has no place for sentences, just as CSV has none.
      report(tables::make_report(asked.picture ? tables::Format::csv : asked.format, output,
                                 asked.byte_order_mark)) {}

Exit Session::finish(Exit exit, std::string_view status) {
  report->fact("status", tables::json_string(status));
  report->finish();
  return exit;
}

Exit Session::finish_stopped(const std::string& what_is_known) {
  report->say((interruption().reached() ? "Interrupted"
               : stop.reached()         ? "Stopped at the time limit"
                                        : "Stopped") +
              what_is_known);
  return finish(Exit::stopped, "stopped");
}

void Session::report_count(const std::string& digits) {
  if (arguments.format == tables::Format::text) {
    report->say(digits);
  } else if (arguments.format == tables::Format::json) {
    report->fact("count", digits);
  } else {
    report->begin_rows("count", {"count"}, false);
    report->row({tables::number_field(digits)});
  }
}

void Session::remark(const std::string& line) const {
  if (!arguments.quiet) std::fprintf(stderr, "%s\n", assignment::printable(line).c_str());
}

}  // namespace alldiff::cli
