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
  SolutionWriter(Session& session, const flatzinc::Document& document,
                 const CompiledModel* compiled);

  void add(std::span<const Value> solution);
  /// Solutions of a MiniZinc model wait for this, since each call starts a process.
  void flush();

 private:
  void begin_solution();
  void write_lines(const std::string& text);
  void write_outputs(std::span<const Value> solution);
  void write_json(const std::string& text);

  Session& session_;
  const flatzinc::Document& document_;
  const CompiledModel* compiled_;
  std::string transcript_;
  bool begun_ = false;
};

}  // namespace alldiff::cli
