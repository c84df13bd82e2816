#pragma once

#include <functional>
#include <memory>

#include "alldiff/support/stop.hpp"
#include "alldiff/tables/reports/report.hpp"

namespace alldiff::rules {
struct Outcome;
}

namespace alldiff::tables {

enum class Exit : std::uint8_t { answered = 0, no_solution = 1, bad_input = 2, stopped = 3 };

/// A whole file, in place of a report's rows and sentences.
enum class Document : std::uint8_t { svg, html, ics };

struct Style {
  Format format = Format::text;
  std::optional<Document> document;
  bool byte_order_mark = false;
};

/// How a long search stands.
struct Headway {
  double seconds = 0;
  std::string aim;
  std::string best;  ///< These two are empty until known.
  std::string bound;
};

/// Where an answer goes, and when to give up on it.
struct Reply {
  /// `interruption` and the output must outlive it.
  Reply(Output& destination, Style wanted, std::optional<double> time_limit,
        const Stop* interruption);

  /// Records the status, which JSON shows, and completes the output.
  Exit finish(Exit exit, std::string_view status);
  /// For an answer that a limit or a signal cut short.
  Exit finish_stopped(const std::string& what_is_known);
  /// For `--count`.
  void report_count(const std::string& digits);
  /// CSV and xlsx keep to the columns that read back as a table.
  [[nodiscard]] bool is_sheet() const {
    return style.format == Format::csv || style.format == Format::xlsx;
  }

  const Style style;
  const Stop stop;
  Output& output;
  std::unique_ptr<Report> report;

  /// What `solve` has found under rules. A front that wants that plan in another form hands it to
  /// the next reply, for the same files and options, which then does not search.
  std::shared_ptr<const rules::Outcome> outcome;

  /// Given how the table was read, and then each note.
  std::function<void(const std::string&)> remark = [](const std::string&) {};
  /// Called once the input is read, from when on `stop` is heeded.
  std::function<void()> on_start = [] {};
  /// Called during a search, and with nothing when that has ended.
  std::function<void(const std::optional<Headway>&)> on_progress =
      [](const std::optional<Headway>&) {};

 private:
  const Stop* interruption_;
};

}  // namespace alldiff::tables
