#pragma once

#include <string>

#include "alldiff/options.hpp"

namespace alldiff::cli {

/// One line on standard error that is rewritten as a search goes on, if that is a terminal.
class ProgressLine {
 public:
  explicit ProgressLine(bool quiet);
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ~ProgressLine() { clear(); }

  void show(const std::string& stage, const Progress& progress,
            const std::function<std::string(Value)>& objective_text);
  void show(double seconds, const std::string& before, const std::string& after);
  void clear();

 private:
  bool wanted_;
  bool shown_ = false;
};

}  // namespace alldiff::cli
