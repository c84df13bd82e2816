#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "alldiff/cli/arguments.hpp"
#include "alldiff/cli/process.hpp"

namespace alldiff::cli {

/// A model that the `minizinc` program has compiled for our solver. That program stays to show the
/// solutions: the output model that it can write to a file has lost enums and optional values.
class CompiledModel {
 public:
  /// Its solutions will be shown by the model's own output item for text, and else as JSON.
  /// With `keep_paths`, the FlatZinc says where each of its parts came from.
  CompiledModel(const Arguments& arguments, const Stop& stop, bool keep_paths);

  [[nodiscard]] std::string flatzinc_path() const { return scratch_.path("model.fzn"); }

  /// From `count` solutions as FlatZinc prints them, each followed by a line of dashes, to one text
  /// each.
  [[nodiscard]] std::vector<std::string> show(const std::string& transcript, std::size_t count);

  /// JSON does not say where indices start, so a solution has further keys that hold the index
  /// sets of its arrays. These are those of one array.
  [[nodiscard]] std::vector<std::string> index_set_keys(const std::string& array) const;
  [[nodiscard]] static bool is_index_set_key(const std::string& key);

 private:
  /// A model that adds those keys; none if MiniZinc refuses the user's.
  [[nodiscard]] std::optional<std::string> index_set_items(std::vector<std::string> words,
                                                           const Stop& stop);
  std::string write(const std::string& name, const std::string& text) const;

  Scratch scratch_;
  std::map<std::string, std::vector<std::string>> index_set_keys_;
  std::optional<Program> driver_;
};

}  // namespace alldiff::cli
