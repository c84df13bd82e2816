#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "alldiff/filter/method.hpp"
#include "alldiff/tables/inference/read_options.hpp"
#include "alldiff/tables/reports/report.hpp"

namespace alldiff::cli {

enum class Command : std::uint8_t { solve, filter, explain, draw, compare, read };
enum class Picture : std::uint8_t { svg, html };

enum class Exit : std::uint8_t { answered = 0, no_solution = 1, bad_input = 2, stopped = 3 };

struct Arguments {
  Command command = Command::solve;
  /// The table or model, then any data files.
  std::vector<std::string> files;
  bool is_model = false;
  bool needs_minizinc = false;

  std::string output;
  tables::Format format = tables::Format::text;
  std::optional<Picture> picture;  ///< In place of a report in `format`.
  assignment::Layout layout = assignment::Layout::automatic;
  bool byte_order_mark = false;
  bool quiet = false;

  bool all = false;
  bool count = false;
  std::optional<double> time_limit;
  std::uint64_t seed = 0;
  std::optional<Level> level;

  // For tables.
  tables::ReadOptions reading;
  std::vector<std::string> capacities;
  std::string capacities_file;
  bool partial = false;
  std::optional<Method> algorithm;
  std::vector<std::string> choice;  ///< None, or a name and a slot.

  // For models.
  std::vector<std::string> definitions;
  unsigned threads = 1;
  bool free_search = false;
  bool learning = true;
};

/// Throws Error at bad usage. If help or the version is asked for, that text goes to `answer` and
/// nothing is returned.
[[nodiscard]] std::optional<Arguments> parse_arguments(int argc, const char* const* argv,
                                                       std::string& answer);

}  // namespace alldiff::cli
