#include <sys/resource.h>

#include <array>
#include <charconv>

#include "alldiff/flatzinc/document.hpp"

namespace alldiff::flatzinc {
namespace {

/// getrusage counts bytes on macOS, and kilobytes elsewhere.
#ifdef __APPLE__
constexpr double kMemoryUnitsInMegabyte = 1 << 20;
#else
constexpr double kMemoryUnitsInMegabyte = 1 << 10;
#endif

void append_number(std::string& out, Value v) {
  std::array<char, 20> digits;
  out.append(digits.data(), std::to_chars(digits.begin(), digits.end(), v).ptr - digits.data());
}

/// The shortest text that reads back as the same double, and not as an integer.
void append_float(std::string& out, Value scaled, double factor) {
  std::array<char, 32> digits;
  const auto number = static_cast<double>(static_cast<long double>(scaled) / factor);
  const std::string_view text(digits.data(),
                              std::to_chars(digits.begin(), digits.end(), number).ptr);
  out.append(text).append(text.find_first_of(".e") == std::string_view::npos ? ".0" : "");
}

}  // namespace

std::string element_name(const std::string& array, std::span<const Interval> index_sets,
                         std::size_t place) {
  std::string indices;
  for (auto set = index_sets.rbegin(); set != index_sets.rend(); ++set) {
    const auto size = static_cast<std::size_t>(set->size());
    indices.insert(0, ',' + std::to_string(set->lo + static_cast<Value>(place % size)));
    place /= size;
  }
  return indices.empty() ? array : array + '[' + indices.substr(1) + ']';
}

void print_value(const Output& output, std::size_t place, std::span<const Value> solution,
                 std::string& out) {
  const auto v = static_cast<Value>(output.terms[place].in(solution));
  if (output.boolean) {
    out.append(v != 0 ? "true" : "false");
  } else if (output.factors.empty()) {
    append_number(out, v);
  } else {
    append_float(out, v, output.factors[place]);
  }
}

std::string objective_text(const Document& document, Value objective) {
  if (!document.objective_factor) return std::to_string(objective);
  std::string text;
  append_float(text, objective, *document.objective_factor);
  return text;
}

void print_solution(const Document& document, std::span<const Value> solution, std::string& out) {
  for (const Output& output : document.outputs) {
    const bool is_array = !output.index_sets.empty();
    out.append(output.name).append(" = ");
    if (is_array) {
      append_number(out.append("array"), std::ssize(output.index_sets));
      out.append("d(");
      for (Interval indices : output.index_sets) {
        append_number(out, indices.lo);
        append_number(out.append(".."), indices.hi);
        out.append(", ");
      }
      out += '[';
    }
    for (std::size_t place = 0; place < output.terms.size(); ++place) {
      if (place > 0) (out += ',') += ' ';
      print_value(output, place, solution, out);
    }
    out.append(is_array ? "]);\n" : ";\n");
  }
}

const char* status_line(Status status) {
  switch (status) {
    case Status::unknown:
      return "=====UNKNOWN=====\n";
    case Status::satisfied:
      return "";
    case Status::unsatisfiable:
      return "=====UNSATISFIABLE=====\n";
    default:
      return "==========\n";
  }
}

std::string statistics_lines(const Document& document, const Report& report) {
  std::string lines;
  const auto add_text = [&lines](const char* name, const std::string& text) {
    lines.append("%%%mzn-stat: ").append(name).append("=").append(text) += '\n';
  };
  const auto add = [&](const char* name, auto value) { add_text(name, std::to_string(value)); };
  const Statistics& statistics = report.statistics;
  add("initTime", statistics.load_seconds);
  add("solveTime", statistics.solve_seconds);
  add("solutions", report.solutions);
  if (report.objective) add_text("objective", objective_text(document, *report.objective));
  if (report.bound) add_text("objectiveBound", objective_text(document, *report.bound));
  add("variables", statistics.variables);
  add("propagators", statistics.propagators);
  add("propagations", statistics.propagations);
  add("nodes", statistics.nodes);
  add("failures", statistics.failures);
  add("restarts", statistics.restarts);
  add("nogoods", statistics.nogoods);
  add("backjumps", statistics.backjumps);
  add("peakDepth", statistics.peak_depth);
  if (rusage usage{}; getrusage(RUSAGE_SELF, &usage) == 0)
    add("peakMem", static_cast<double>(usage.ru_maxrss) / kMemoryUnitsInMegabyte);
  return lines + "%%%mzn-stat-end\n";
}

}  // namespace alldiff::flatzinc
