#include "alldiff/cli/minizinc.hpp"

#include <unistd.h>

#include <cstring>
#include <fstream>

namespace alldiff::cli {
namespace {

std::string minizinc_program() {
  const char* chosen = std::getenv("MINIZINC");
  return chosen != nullptr && *chosen != '\0' ? chosen : "minizinc";
}

/// The configuration of this build or installation, or else whichever MiniZinc knows.
std::string solver_configuration() {
  std::error_code ignored;
  const std::filesystem::path folder =
      std::filesystem::read_symlink("/proc/self/exe", ignored).parent_path();
  for (const char* place : {"alldiff.msc", "../share/minizinc/solvers/alldiff.msc"}) {
    if (!folder.empty() && std::filesystem::exists(folder / place, ignored)) return folder / place;
  }
  return "alldiff";
}

}  // namespace

CompiledModel::CompiledModel(const Arguments& arguments, const Stop& stop) {
  std::vector<std::string> words{minizinc_program(),
                                 "--compile",
                                 "--solver",
                                 solver_configuration(),
                                 "--fzn",
                                 flatzinc_path(),
                                 "--ozn",
                                 scratch_.path("model.ozn")};
  if (arguments.format != tables::Format::text)
    words.insert(words.end(), {"--output-mode", "json"});
  for (const std::string& definition : arguments.definitions)
    words.insert(words.end(), {"-D", definition});
  for (const std::string& file : arguments.files) {
    if (access(file.c_str(), R_OK) != 0) throw Error(file + ": " + std::strerror(errno));
    words.push_back(file.starts_with('-') ? "./" + file : file);
  }
  if (!run_program(std::move(words), "/dev/null", "/dev/null", stop)) {
    throw Error(arguments.files[0] + ": MiniZinc cannot compile it");
  }
}

std::vector<std::string> CompiledModel::show(const std::string& transcript) const {
  const std::string input = scratch_.path("solutions");
  const std::string output = scratch_.path("shown");
  if (!(std::ofstream(input) << transcript << std::flush))
    throw Error("cannot write " + input + ": " + std::strerror(errno));
  // A model may print dashes itself. After an interruption the best solution is still to be shown.
  const std::string separator = "% end of a solution of alldiff";
  const std::vector<std::string> words{minizinc_program(), "--ozn-file", scratch_.path("model.ozn"),
                                       "--non-unique",     "--soln-sep", separator};
  if (!run_program(words, input, output, Stop())) throw Error("MiniZinc cannot show the solution");
  std::vector<std::string> shown(1);
  std::ifstream lines(output);
  for (std::string line; std::getline(lines, line);) {
    if (line == separator) {
      shown.emplace_back();
    } else {
      (shown.back() += line) += '\n';
    }
  }
  shown.pop_back();
  return shown;
}

}  // namespace alldiff::cli
