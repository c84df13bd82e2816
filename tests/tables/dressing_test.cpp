#include "tables/dressing.hpp"

#include <cstdlib>
#include <iostream>

#include "tables/reading.hpp"

namespace alldiff::tables::testing {
namespace {

Wishes wishes_in(const assignment::Problem& problem) {
  Wishes wishes;
  for (std::size_t person = 0; person < problem.names.size(); ++person) {
    auto& own = wishes[problem.names[person]];
    std::size_t index = 0;
    for (const Value slot : problem.options[person].values()) {
      own[problem.slot_name(slot)] = problem.costs.empty() ? 0 : problem.costs[person][index++];
    }
  }
  return wishes;
}

TEST(DressedProblems, AreReadRightlyOrQuestionedWithAdviceThatLeadsThere) {
  const char* asked = std::getenv("ALLDIFF_TABLES");
  const std::uint32_t count = asked != nullptr ? std::stoul(asked) : 5000;
  const char* start = std::getenv("ALLDIFF_FIRST_TABLE");
  const std::uint32_t first = start != nullptr ? std::stoul(start) : 0;
  std::size_t known = 0;
  std::size_t known_and_answered = 0;
  std::size_t questioned = 0;
  for (std::uint32_t seed = first; seed < first + count; ++seed) {
    const Dressed table = dress(seed);
    SCOPED_TRACE("seed " + std::to_string(seed) + ", " + table.layout + ":\n" + table.bytes);
    const auto is_right = [&](const assignment::Problem& problem) {
      return wishes_in(problem) == table.truth;
    };
    known += table.known_language;
    try {
      const Roster roster =
          parse_table(table.bytes, "t.csv", table.minimize ? minimizing() : ReadOptions{});
      EXPECT_TRUE(is_right(roster.problem)) << "misread: " << roster.reading << '\n'
                                            << summary(roster.problem);
      known_and_answered += table.known_language;
    } catch (const Error& refusal) {
      ++questioned;
      EXPECT_TRUE(
          advice_leads_to(table.bytes, table.minimize ? Words{"--minimize"} : Words{}, is_right))
          << "no way on: " << refusal.what();
    }
  }
  std::cout << questioned << " of " << count << " questioned; " << known_and_answered << " of "
            << known << " in known languages answered at once\n";
  EXPECT_GE(10 * known_and_answered, 9 * known);
}

}  // namespace
}  // namespace alldiff::tables::testing
