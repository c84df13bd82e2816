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
};

/// A FlatZinc file, read.
struct Document {
  model::Problem problem;
  std::vector<Output> outputs;
  std::vector<std::string> warnings;  ///< About annotations that are ignored.
};

/// Limits on the input, past which it is refused.
inline constexpr std::size_t kLargestFile = std::size_t{4} << 30;
inline constexpr unsigned kDeepestNesting = 200;

/// Both throw Error, naming the file and the line, and Stop::Reached. The path "-" is standard
/// input.
[[nodiscard]] Document parse(const std::string& text, const std::string& file_name,
                             const Stop& stop);
[[nodiscard]] Document parse_file(const std::string& path, const Stop& stop);

/// Appends a line `name = value;` for each output.
void print_solution(const Document& document, std::span<const Value> solution, std::string& out);

/// The last line of a FlatZinc solver's output, with its line end; empty if there is none.
[[nodiscard]] const char* status_line(Status status);

/// The `%%%mzn-stat` lines.
[[nodiscard]] std::string statistics_lines(const Report& report);

}  // namespace alldiff::flatzinc
