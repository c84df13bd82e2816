// Reads any bytes as FlatZinc, and briefly solves what it read. Only alldiff::Error may come of it:
// a wrong solution or explanation throws something else. CONTRIBUTING.md says how to run it.

#include "alldiff/flatzinc/document.hpp"
#include "alldiff/search/solve.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace alldiff;
  try {
    const flatzinc::Document document =
        flatzinc::parse(std::string(reinterpret_cast<const char*>(data), size), "input", Stop());
    const Options options{
        .time_limit = 0.02, .learning = size % 4 != 0, .audit = true, .solution_limit = 8};
    const auto print = [&](std::span<const Value> solution) {
      std::string out;
      flatzinc::print_solution(document, solution, out);
      return true;
    };
    search::solve(document.problem, options, {size % 2 == 0, print});
  } catch (const Error&) {
    return 0;
  }
  return 0;
}
