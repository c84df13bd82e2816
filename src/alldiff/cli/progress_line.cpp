#include "alldiff/cli/progress_line.hpp"

#include <unistd.h>

#include <cstdio>
#include <utility>

namespace alldiff::cli {

ProgressLine::ProgressLine(bool quiet) : wanted_(!quiet && isatty(STDERR_FILENO) != 0) {}

void ProgressLine::show(const std::string& stage, const Progress& progress,
                        const std::function<std::string(Value)>& objective_text) {
  std::string line;
  if (progress.objective) line += "  best " + objective_text(*progress.objective);
  if (progress.bound) line += "  bound " + objective_text(*progress.bound);
  line += "  solutions " + std::to_string(progress.solutions) + "  conflicts " +
          std::to_string(progress.failures);
  show(progress.seconds, stage, line);
}

void ProgressLine::show(double seconds, const std::string& before, const std::string& after) {
  constexpr double kPatience = 0.5;  // seconds: a quicker answer needs no sign of life
  if (!wanted_ || seconds < kPatience) return;
  std::fprintf(stderr, "\r%s%.1f s%s\x1b[K", before.c_str(), seconds, after.c_str());
  shown_ = true;
}

void ProgressLine::clear() {
  if (std::exchange(shown_, false)) std::fputs("\r\x1b[K", stderr);
}

}  // namespace alldiff::cli
