#pragma once

#include <span>
#include <string>
#include <vector>

#include "alldiff/model/problem.hpp"

namespace alldiff::flatzinc {

/// A variable or array that solutions show.
struct Output {
  std::string name;
  model::Terms terms;
  std::vector<Interval> index_sets;  ///< None for a single variable.
  bool boolean = false;
  std::vector<double> factors{};  ///< Only for floats, each of which is its term over its factor.
};

/// A FlatZinc file, read.
struct Document {
  model::Problem problem;
  std::vector<Output> outputs;
  /// A float objective is the problem's divided by this.
  std::optional<double> objective_factor;
  std::vector<std::string> warnings;  ///< About ignored annotations and rounded floats.
};

/// Limits on the input, past which it is refused.
inline constexpr std::size_t kLargestFile = std::size_t{4} << 30;
inline constexpr unsigned kDeepestNesting = 200;

/// The refusal of a float variable whose name in the model is not in the file ends with this.
inline constexpr std::string_view kAskForPaths = "; to see its name, compile with --keep-paths";

/// Both read text or JSON, and throw Error, naming the file and the line, and Stop::Reached. The
/// path "-" is standard input.
[[nodiscard]] Document parse(const std::string& text, const std::string& file_name,
                             const Stop& stop);
[[nodiscard]] Document parse_file(const std::string& path, const Stop& stop);

/// "x[2,3]" for the element at `place` in row-major order, and "x" with no index sets.
[[nodiscard]] std::string element_name(const std::string& array,
                                       std::span<const Interval> index_sets, std::size_t place);

/// Appends the value of one element, as FlatZinc and JSON write it.
void print_value(const Output& output, std::size_t place, std::span<const Value> solution,
                 std::string& out);

/// The model's objective, given the problem's.
[[nodiscard]] std::string objective_text(const Document& document, Value objective);

/// Appends a line `name = value;` for each output.
void print_solution(const Document& document, std::span<const Value> solution, std::string& out);

/// The last line of a FlatZinc solver's output, with its line end; empty if there is none.
[[nodiscard]] const char* status_line(Status status);

/// The `%%%mzn-stat` lines.
[[nodiscard]] std::string statistics_lines(const Document& document, const Report& report);

}  // namespace alldiff::flatzinc
