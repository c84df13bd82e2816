#pragma once

#include <string>
#include <vector>

#include "alldiff/cli/arguments.hpp"
#include "alldiff/cli/process.hpp"

namespace alldiff::cli {

/// A model that the `minizinc` program has compiled for our solver.
class CompiledModel {
 public:
  /// Its solutions will be shown by the model's own output item for text, and else as JSON.
  CompiledModel(const Arguments& arguments, const Stop& stop);

  [[nodiscard]] std::string flatzinc_path() const { return scratch_.path("model.fzn"); }

  /// From solutions as FlatZinc prints them, each followed by a line of dashes, to one text each.
  [[nodiscard]] std::vector<std::string> show(const std::string& transcript) const;

 private:
  Scratch scratch_;
};

}  // namespace alldiff::cli
