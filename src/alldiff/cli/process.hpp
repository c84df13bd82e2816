#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "alldiff/support/stop.hpp"

namespace alldiff::cli {

/// A private temporary folder, removed with all that is in it.
class Scratch {
 public:
  Scratch();
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch();

  [[nodiscard]] std::string path(const std::string& name) const { return folder_ / name; }

 private:
  std::filesystem::path folder_;
};

/// Runs a program from the PATH, without a shell, from one file to another. Its standard error is
/// ours. Returns whether it succeeded; at the stop, kills it and throws.
[[nodiscard]] bool run_program(std::vector<std::string> words, const std::string& input,
                               const std::string& output, const Stop& stop);

}  // namespace alldiff::cli
