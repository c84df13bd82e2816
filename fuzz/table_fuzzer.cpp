// Reads any bytes as a table, and answers what it read. Only alldiff::Error may come of it.
// CONTRIBUTING.md says how to run it.

#include <cstdint>
#include <cstdlib>

#include "alldiff/tables/inference/input.hpp"
#include "tables/workbooks.hpp"

namespace {

using namespace alldiff;

/// Half of all inputs are read with no options, as most files are.
tables::ReadOptions options_from(std::size_t choice) {
  tables::ReadOptions options;
  if (choice % 2 == 0) return options;
  const auto one_in = [&](std::size_t ways) {
    return (choice = choice / 2 * 0x9e3779b1 % 1'000'003) % ways == 0;
  };
  if (one_in(2)) options.goal = assignment::Goal::minimize;
  if (one_in(4))
    options.shape = static_cast<tables::Shape>(choice / 4 % tables::kShapeNames.size());
  if (one_in(4)) options.duplicates = static_cast<tables::Duplicates>(choice / 4 % 3);
  if (one_in(8)) options.slot_kind = static_cast<tables::SlotKind>(choice / 8 % 4);
  if (one_in(8)) options.header_row = choice / 8 % 3;
  if (one_in(8)) options.step = "2";
  if (one_in(16)) options.order = {"a", "b", "Mon"};
  if (one_in(16)) options.name_columns = {"none"};
  if (one_in(8)) options.exclusions = one_in(2);
  if (one_in(8)) options.columns = {"B:C"};
  if (one_in(16)) options.except_columns = {"D"};
  if (one_in(16)) options.ranks = {"a", "b"};
  options.transpose = one_in(8);
  options.pairs = one_in(8);
  options.date_ranges = one_in(16);
  return options;
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  std::string bytes(reinterpret_cast<const char*>(data), size);
  const tables::ReadOptions options = options_from(std::hash<std::string>{}(bytes));
  // Changes to a zip file seldom get past its checksums, so XML is packed as a sheet here.
  if (bytes.starts_with("<spreadsheet")) bytes = tables::testing::zipped({{"content.xml", bytes}});
  if (bytes.starts_with('<')) bytes = tables::testing::workbook_with(bytes);
  try {
    const tables::Roster roster = tables::parse_table(std::move(bytes), "input", options);
    const assignment::Problem& problem = roster.problem;
    Wide options_in_all = 0;
    for (const Domain& slots : problem.options) options_in_all += slots.size();
    constexpr Wide kQuickToSolve = 10'000;
    if (!problem.costs.empty() && options_in_all > kQuickToSolve) return 0;

    const assignment::Explanation explanation = assignment::explain(problem);
    if (assignment::solve(problem).has_value() != explanation.clashes.empty()) std::abort();
    if (assignment::report_html(problem).find("<script") != std::string::npos) std::abort();
  } catch (const Error&) {
    return 0;
  }
  return 0;
}
