#include <gmock/gmock.h>

#include "alldiff/render/scene.hpp"
#include "alldiff/render/wording.hpp"
#include "assignment/brute_force.hpp"

namespace alldiff::assignment::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::Not;

std::size_t occurrences(const std::string& text, std::string_view piece) {
  std::size_t count = 0;
  for (std::size_t at = 0; (at = text.find(piece, at)) != std::string::npos; ++at) ++count;
  return count;
}

TEST(Draw, TheSpeakersGraphHasEveryEdgeInItsStyle) {
  const std::string svg = draw_svg(speakers());
  constexpr std::size_t kInLegend = 1;
  EXPECT_EQ(occurrences(svg, "stroke-dasharray"), 13 + kInLegend);
  EXPECT_EQ(occurrences(svg, "stroke-width=\"4\""), 6 + kInLegend);
  EXPECT_EQ(occurrences(svg, "stroke-width=\"1.2\""), 8 + kInLegend);
}

TEST(Draw, EachMarkedSetFillsItsSlotsInEverySolution) {
  Random random(5);
  std::size_t marked = 0;
  for (int round = 0; round < 1500; ++round) {
    Problem problem = random_problem(random);
    for (const Layout layout : {Layout::graph, Layout::matrix})
      ASSERT_THAT(report_html(problem, {layout, "", 1}), HasSubstr("</svg>"));
    const Scene scene(problem, 0, Stop());
    if (!scene.feasible()) continue;
    problem.goal = Goal::any;
    for (const Scene::Group& group : scene.groups) {
      ++marked;
      ASSERT_EQ(seats_by_definition(problem, group.slots), group.people.size()) << round;
      for (const Slots& slots : solutions_by_definition(problem)) {
        for (const std::size_t person : group.people)
          ASSERT_TRUE(group.slots.contains(*slots[person]));
      }
    }
  }
  EXPECT_GT(marked, 50);
}

TEST(Draw, TurnsToAMatrixAndThenToWordsAlone) {
  Problem problem;
  problem.options.assign(60, Interval{1, kMaxValue});
  EXPECT_THAT(draw_svg(problem), HasSubstr("<pattern"));
  problem.options.resize(2001, problem.options[0]);
  EXPECT_THROW((void)draw_svg(problem), Error);
  EXPECT_THAT(report_html(problem), HasSubstr("too large to draw"));
}

TEST(Draw, NamesStayText) {
  Problem problem = speakers();
  problem.names[1] = "</text><script>&\x1b\xff";
  problem.slot_name = [](Value) { return "\"><img>"; };
  for (const std::string& page : {draw_svg(problem, {Layout::matrix, "<img>", 0}),
                                  report_html(problem, {Layout::graph, "<img>", 0})}) {
    EXPECT_THAT(page, Not(HasSubstr("<script")));
    EXPECT_THAT(page, Not(HasSubstr("<img")));
    EXPECT_THAT(page, HasSubstr("&#60;script&#62;&#38;\\x1b\\xff"));
  }
}

TEST(Wording, SpellsOutWhatWouldSteerATerminal) {
  EXPECT_EQ(printable("é\x1b[2J\xC2\x9B\xE2\x80\xAE\xED\xA0\x80\xE2\x80\xAC"),
            "é\\x1b[2J\\x9b\\u202e\\xed\\xa0\\x80\\u202c");
  EXPECT_EQ(shortened("ééééé", 5), "ééééé");
  EXPECT_EQ(shortened("éééééé", 5), "éééé…");
}

TEST(Wording, CostsAreExact) {
  Problem problem;
  problem.cost_decimals = 2;
  EXPECT_EQ(cost_text(problem, 2350), "23.5");
  EXPECT_EQ(cost_text(problem, -5), "-0.05");
  EXPECT_EQ(cost_text(problem, 1000), "10");
  EXPECT_EQ(cost_text(problem, 0), "0");
  EXPECT_EQ(cost_text(problem, kMinValue), "-92233720368547758.08");
}

}  // namespace
}  // namespace alldiff::assignment::testing
