#pragma once

#include <memory>

#include "alldiff/cli/arguments.hpp"

namespace alldiff::cli {

/// What every command works with: what was asked, where the answer goes, and when to give up.
struct Session {
  explicit Session(const Arguments& asked);

  /// Records the status, which JSON shows, and completes the output.
  Exit finish(Exit exit, std::string_view status);
  /// For an answer that a limit or a signal cut short.
  Exit finish_stopped(const std::string& what_is_known);
  /// For `--count`.
  void report_count(const std::string& digits);

  /// A line on standard error, unless `--quiet`.
  void remark(const std::string& line) const;

  const Arguments& arguments;
  const Stop stop;
  tables::Output output;
  std::unique_ptr<tables::Report> report;
};

}  // namespace alldiff::cli
