#pragma once

#include <sys/types.h>

#include <filesystem>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "alldiff/support/stop.hpp"

namespace alldiff::cli {

/// The file that this process runs, with links followed; empty if the system does not say.
[[nodiscard]] std::filesystem::path own_program();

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

/// Starts a program from the PATH without a shell, and leaves it to itself. Returns whether it
/// started.
[[nodiscard]] bool launch(std::vector<std::string> words);

/// A running program from the PATH, started without a shell and killed when this is destroyed.
/// We read its standard output, it reads what we send on descriptor 3, and its standard error is
/// ours.
class Program {
 public:
  explicit Program(std::vector<std::string> words);
  Program(const Program&) = delete;
  Program& operator=(const Program&) = delete;
  ~Program();

  /// Sends `input` and appends to `output` until `is_enough()`, which is asked every few
  /// milliseconds, or until the output ends. Returns whether it is enough. Throws at the stop.
  bool exchange(std::string_view input, std::string& output, const std::function<bool()>& is_enough,
                const Stop& stop);
  /// Waits for its end.
  [[nodiscard]] bool succeeds();

 private:
  [[nodiscard]] bool has_ended();

  pid_t child_ = 0;  // 0 once it has ended
  int status_ = 0;
  int socket_ = -1;
};

}  // namespace alldiff::cli
