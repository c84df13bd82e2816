#include <sys/resource.h>

#include <array>
#include <charconv>

#include "alldiff/flatzinc/document.hpp"

namespace alldiff::flatzinc {
namespace {

void append_number(std::string& out, Value v) {
  std::array<char, 20> digits;
  out.append(digits.data(), std::to_chars(digits.begin(), digits.end(), v).ptr - digits.data());
}

}  // namespace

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
    for (const model::Term& term : output.terms) {
      if (&term != output.terms.data()) (out += ',') += ' ';
      const auto v = static_cast<Value>(term.in(solution));
      if (output.boolean) {
        out.append(v != 0 ? "true" : "false");
      } else {
        append_number(out, v);
      }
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

std::string statistics_lines(const Report& report) {
  std::string lines;
  const auto add = [&lines](const char* name, auto value) {
    lines.append("%%%mzn-stat: ").append(name).append("=").append(std::to_string(value)) += '\n';
  };
  const Statistics& statistics = report.statistics;
  add("initTime", statistics.load_seconds);
  add("solveTime", statistics.solve_seconds);
  add("solutions", report.solutions);
  if (report.objective) add("objective", *report.objective);
  if (report.bound) add("objectiveBound", *report.bound);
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
    add("peakMem", static_cast<double>(usage.ru_maxrss) / 1024);
  return lines + "%%%mzn-stat-end\n";
}

}  // namespace alldiff::flatzinc
