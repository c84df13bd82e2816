// Runs the examples of docs/filters.md.

#include <gtest/gtest.h>

#include <fstream>
#include <functional>
#include <iostream>
#include <iterator>
#include <set>
#include <sstream>

#include "alldiff/extensions.hpp"

namespace alldiff {
namespace {

class FilterManual : public testing::Test {
 protected:
  void SetUp() override { console_ = std::cout.rdbuf(printed_.rdbuf()); }
  void TearDown() override { std::cout.rdbuf(console_); }

  static std::string without_spaces(const std::string& path) {
    std::ifstream file(ALLDIFF_SOURCE_DIR "/" + path);
    return {std::istream_iterator<char>(file), {}};
  }

  std::ostringstream printed_;
  std::streambuf* console_ = nullptr;
};

TEST_F(FilterManual, EveryExampleStandsInThisFile) {
  const std::string manual = without_spaces("docs/filters.md");
  const std::string tests = without_spaces("tests/filter/manual_test.cpp");
  const std::string opening = "```cpp";
  ASSERT_NE(manual.find(opening), std::string::npos);
  for (std::size_t at = 0; (at = manual.find(opening, at)) != std::string::npos;) {
    at += opening.size();
    const std::string example = manual.substr(at, manual.find("```", at) - at);
    EXPECT_NE(tests.find(example), std::string::npos) << example;
  }
}

TEST_F(FilterManual, OneCall) {
  std::vector<Domain> x{{1, 2}, {1, 2}, Domain::interval(1, 4)};
  if (filter(x, Level::bounds)) std::cout << x[2];  // {3..4}

  std::vector<Domain> y{{1, 3}, {1, 3}, {1, 3}, {1, 2}};
  const FilterResult result = filter(y);
  if (!result) std::cout << result.violator.variables.size() << result.violator.values;  // 3{1 3}
  EXPECT_EQ(printed_.str(), "{3..4}3{1 3}");
}

TEST_F(FilterManual, InsideAnotherSolver) {
  struct MyVariables {
    std::vector<std::set<Value>> sets;

    std::size_t size() const { return sets.size(); }
    void for_each_run(std::size_t i, const std::function<void(Interval)>& visit) const {
      for (Value v : sets[i]) visit({v, v});  // ascending; whole runs are quicker
    }
    void remove(std::size_t i, Interval run) {
      sets[i].erase(sets[i].find(run.lo), sets[i].upper_bound(run.hi));
    }
  };

  MyVariables variables{{{1, 2}, {1, 2}, {1, 2, 3}}};
  Filter all_different(Level::domain);
  if (all_different.narrow(variables) == Outcome::failed) {
    std::cout << all_different.violator().values;
  }
  std::cout << variables.sets[2].size();  // 1
  EXPECT_EQ(printed_.str(), "1");
}

TEST_F(FilterManual, ExceptedValuesAndCapacities) {
  std::vector<Domain> rooms{{0, 1}, {1}, {0, 1, 2}};
  if (Filter::except({0}).narrow(rooms) != Outcome::failed) std::cout << rooms[0];  // {0}

  // Value 1 needs two or three variables. Any other value takes at most one.
  CapacityFilter limits({{.value = 1, .lower = 2, .upper = 3}}, 1);
  std::vector<Domain> shifts{{1, 2}, {1, 3}, {2, 3}};
  if (limits.narrow(shifts) != Outcome::failed) std::cout << shifts[1];  // {1}
  EXPECT_EQ(printed_.str(), "{0}{1}");
}

TEST_F(FilterManual, Symmetric) {
  std::vector<Domain> partners{{2, 3}, {1, 3}, {1, 2, 4}, {3}};
  SymmetricFilter pairs(SelfPairs::forbidden, /*first=*/1);
  if (pairs.narrow(partners) != Outcome::failed) std::cout << partners[0];  // {2}
  EXPECT_EQ(printed_.str(), "{2}");
}

TEST_F(FilterManual, Dynamic) {
  DynamicFilter gates;
  const bool parked = gates.add({1, 2});
  const DynamicFilter::Checkpoint before = gates.checkpoint();
  if (parked && gates.add({1})) std::cout << gates.solution()[0];  // 2
  if (!gates.add({2})) std::cout << gates.violator().values;       // {1..2}
  gates.backtrack(before);
  EXPECT_EQ(printed_.str(), "2{1..2}");
}

TEST_F(FilterManual, BestAssignment) {
  const std::vector<Value> costs{4, 1,  kForbidden,  //
                                 2, -3, 5};
  const std::optional<Assignment> best = best_assignment(CostMatrix{2, 3, costs});
  if (best) std::cout << best->total;  // 1
  EXPECT_EQ(printed_.str(), "1");
}

TEST_F(FilterManual, CostFilter) {
  CostFilter cheap({{{1, 10}, {2, 12}}, {{1, 10}, {2, 20}}});  // {value, cost}
  std::vector<Domain> tasks{{1, 2}, {1, 2}};
  cheap.set_bound(25);
  if (cheap.narrow(tasks) != Outcome::failed) std::cout << tasks[0] << cheap.optimum();  // {2}22
  EXPECT_EQ(printed_.str(), "{2}22");
}

}  // namespace
}  // namespace alldiff
