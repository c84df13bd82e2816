#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "alldiff/tables/answers/request.hpp"

namespace alldiff::cli {

using tables::Command;
using tables::Exit;

struct Arguments : tables::Query, tables::Style {
  /// The table or model, then any data files.
  std::vector<std::string> files;
  bool is_model = false;
  bool needs_minizinc = false;
  std::string output;
  std::optional<double> time_limit;

  // For tables.
  std::string capacities_file;
  std::string previous_file;

  // For `open`.
  bool opens_page = false;
  int port = 0;
  bool starts_browser = true;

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
