#pragma once

#include <span>
#include <string>

#include "alldiff/cli/minizinc.hpp"
#include "alldiff/cli/session.hpp"
#include "alldiff/flatzinc/document.hpp"

namespace alldiff::cli {

/// Puts the solutions of a model in the report: as the model prints them in text, and otherwise as
/// one row for each variable or element of an array.
class SolutionWriter {
 public:
  /// `compiled` is null for a FlatZinc file.
  SolutionWriter(Session& session, const flatzinc::Document& document, CompiledModel* compiled);

  void add(std::span<const Value> solution);
  /// Solutions of a MiniZinc model wait for this, so that MiniZinc shows many at a time.
  void flush();

 private:
  void begin_solution();
  void write_lines(const std::string& text);
  void write_outputs(std::span<const Value> solution);
  void write_json(const std::string& text);

  Session& session_;
  const flatzinc::Document& document_;
  CompiledModel* compiled_;
  std::string transcript_;
  std::size_t waiting_ = 0;
  bool begun_ = false;
};

}  // namespace alldiff::cli
