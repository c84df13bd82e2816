#include "alldiff/cli/minizinc.hpp"

#include <unistd.h>

#include <cstring>
#include <fstream>
#include <nlohmann/json.hpp>

namespace alldiff::cli {
namespace {

/// What MiniZinc runs as its solver. It hands over the FlatZinc, which is its last argument, and
/// then passes on our solutions.
constexpr const char* kRelay = R"(for flatzinc; do :; done
mv -- "$flatzinc" "${0%/*}/moving" && mv -- "${0%/*}/moving" "${0%/*}/model.fzn" && exec cat <&3
)";

/// A model may print dashes itself.
constexpr std::string_view kSeparator = "% end of a solution of alldiff";
constexpr std::string_view kIndexSetPrefix = "alldiff_index_set_";

std::string minizinc_program() {
  const char* chosen = std::getenv("MINIZINC");
  return chosen != nullptr && *chosen != '\0' ? chosen : "minizinc";
}

/// The configuration of this build or installation, or else whichever MiniZinc knows.
std::string solver_configuration() {
  std::error_code ignored;
  const std::filesystem::path folder = own_program().parent_path();
  for (const char* place : {"alldiff.msc", "../share/minizinc/solvers/alldiff.msc"}) {
    if (!folder.empty() && std::filesystem::exists(folder / place, ignored)) return folder / place;
  }
  return "alldiff";
}

}  // namespace

CompiledModel::CompiledModel(const Arguments& arguments, const Stop& stop, bool keep_paths) {
  std::vector<std::string> words{minizinc_program(), "--solver", solver_configuration()};
  for (const std::string& definition : arguments.definitions)
    words.insert(words.end(), {"-D", definition});
  for (const std::string& file : arguments.files) {
    if (access(file.c_str(), R_OK) != 0) throw Error(file + ": " + std::strerror(errno));
    words.push_back(file.starts_with('-') ? "./" + file : file);
  }
  if (keep_paths) words.emplace_back("--keep-paths");
  const std::string refusal = arguments.files[0] + ": MiniZinc cannot compile it";
  if (arguments.format != tables::Format::text) {
    const std::optional<std::string> items = index_set_items(words, stop);
    if (!items) throw Error(refusal);
    words.insert(words.end(), {write("index_sets.mzn", *items), "--output-mode", "json"});
  }
  words.insert(words.end(), {"--fzn-cmd", "/bin/sh", "--fzn-flag", write("relay", kRelay), "-a",
                             "--non-unique", "--soln-sep", std::string(kSeparator)});
  std::string said;
  const auto is_compiled = [this] { return std::filesystem::exists(flatzinc_path()); };
  if (driver_.emplace(std::move(words)).exchange({}, said, is_compiled, stop)) return;
  // MiniZinc starts no solver for a model that it has refuted itself.
  if (!driver_->succeeds() || said.find("=====UNSATISFIABLE=====") == std::string::npos)
    throw Error(refusal);
  write("model.fzn", "constraint bool_eq(false, true); solve satisfy;");
}

std::vector<std::string> CompiledModel::show(const std::string& transcript, std::size_t count) {
  std::vector<std::string> shown(1);
  std::string unread;
  const auto has_all = [&] {
    std::size_t start = 0;
    for (std::size_t end = 0; (end = unread.find('\n', start)) != std::string::npos;
         start = end + 1) {
      const std::string_view line = std::string_view(unread).substr(start, end - start);
      if (line == kSeparator) {
        shown.emplace_back();
      } else {
        shown.back().append(line) += '\n';
      }
    }
    unread.erase(0, start);
    return shown.size() > count;
  };
  // There is no stop: after an interruption the best solution is still to be shown.
  if (!driver_ || !driver_->exchange(transcript, unread, has_all, Stop()))
    throw Error("MiniZinc cannot show the solution");
  shown.pop_back();
  return shown;
}

std::vector<std::string> CompiledModel::index_set_keys(const std::string& array) const {
  const auto found = index_set_keys_.find(array);
  return found == index_set_keys_.end() ? std::vector<std::string>() : found->second;
}

bool CompiledModel::is_index_set_key(const std::string& key) {
  return key.starts_with(kIndexSetPrefix);
}

std::optional<std::string> CompiledModel::index_set_items(std::vector<std::string> words,
                                                          const Stop& stop) {
  constexpr int kMostDimensions = 6;  // that MiniZinc has functions for
  words.emplace_back("--model-interface-only");
  Program program(std::move(words));
  std::string said;
  program.exchange(
      {}, said, [] { return false; }, stop);
  const auto interface = nlohmann::json::parse(said, nullptr, false);
  if (!program.succeeds() || !interface.contains("output")) return std::nullopt;
  std::string items;
  std::size_t keys = 0;
  for (const auto& [name, type] : interface["output"].items()) {
    const int dimensions = type.value("dim", 0);
    for (int axis = 1; axis <= dimensions && dimensions <= kMostDimensions; ++axis) {
      const std::string& key =
          index_set_keys_[name].emplace_back(std::string(kIndexSetPrefix) + std::to_string(++keys));
      const std::string which =
          dimensions == 1 ? "" : '_' + std::to_string(axis) + "of" + std::to_string(dimensions);
      items.append("any: ").append(key).append(" :: output :: output_only = ");
      items.append("index_set").append(which).append("('").append(name).append("');\n");
    }
  }
  return items;
}

std::string CompiledModel::write(const std::string& name, const std::string& text) const {
  std::string path = scratch_.path(name);
  if (!(std::ofstream(path) << text << std::flush))
    throw Error("cannot write " + path + ": " + std::strerror(errno));
  return path;
}

}  // namespace alldiff::cli
