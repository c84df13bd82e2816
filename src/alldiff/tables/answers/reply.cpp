#include "alldiff/tables/answers/reply.hpp"

namespace alldiff::tables {

Reply::Reply(Output& destination, Style wanted, std::optional<double> time_limit,
             const Stop* interruption)
    : style(wanted),
      stop(time_limit, interruption),
      output(destination),
      // A document has no place for sentences, just as CSV has none.
      report(
          make_report(style.document ? Format::csv : style.format, output, style.byte_order_mark)),
      interruption_(interruption) {}

Exit Reply::finish(Exit exit, std::string_view status) {
  report->fact("status", json_string(status));
  report->finish();
  return exit;
}

Exit Reply::finish_stopped(const std::string& what_is_known) {
  report->say((interruption_ != nullptr && interruption_->reached() ? "Interrupted"
               : stop.reached()                                     ? "Stopped at the time limit"
                                                                    : "Stopped") +
              what_is_known);
  return finish(Exit::stopped, "stopped");
}

void Reply::report_count(const std::string& digits) {
  if (style.format == Format::text) {
    report->say(digits);
  } else if (style.format == Format::json) {
    report->fact("count", digits);
  } else {
    report->begin_rows("count", {"count"}, false);
    report->row({number_field(digits)});
  }
}

}  // namespace alldiff::tables
