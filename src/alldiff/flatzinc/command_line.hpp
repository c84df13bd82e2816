#pragma once

#include <span>
#include <string>

#include "alldiff/options.hpp"
#include "alldiff/search/tuning.hpp"

namespace alldiff::flatzinc {

/// The arguments of fzn-alldiff.
struct CommandLine {
  std::string file;
  Options options;
  search::Tuning tuning;
  bool all = false;
  bool intermediate = false;
  bool statistics = false;
  bool verbose = false;
  bool help = false;
  bool version = false;
  bool parameters = false;
};

/// Throws Error at an argument that makes no sense.
[[nodiscard]] CommandLine parse_command_line(std::span<const char* const> arguments);

[[nodiscard]] std::string usage();

}  // namespace alldiff::flatzinc
