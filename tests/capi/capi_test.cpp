#include <gmock/gmock.h>

#include <memory>
#include <vector>

#include "alldiff/alldiff.h"

namespace {

using Runs = std::vector<alldiff_run>;
using Values = std::vector<std::int64_t>;
using Handle = std::unique_ptr<alldiff_filter, decltype(&alldiff_destroy)>;

Handle filter_over(const std::vector<Runs>& domains, int level) {
  alldiff_filter* filter = nullptr;
  EXPECT_EQ(alldiff_create(domains.size(), level, &filter), ALLDIFF_OK);
  for (std::size_t i = 0; i < domains.size(); ++i) {
    EXPECT_EQ(alldiff_set_domain(filter, i, domains[i].data(), domains[i].size()), ALLDIFF_OK);
  }
  return {filter, alldiff_destroy};
}

/// The two ends of each run.
Values ends_of(const Handle& filter, std::size_t variable) {
  const alldiff_run* runs = nullptr;
  std::size_t count = 0;
  EXPECT_EQ(alldiff_get_domain(filter.get(), variable, &runs, &count), ALLDIFF_OK);
  Values ends;
  for (std::size_t k = 0; k < count; ++k) ends.insert(ends.end(), {runs[k].lo, runs[k].hi});
  return ends;
}

TEST(CApi, EachLevelHasItsOwnFixpoint) {
  const std::vector<Runs> domains{{{1, 2}},         {{1, 2}}, {{7, 7}, {5, 5}},
                                  {{5, 5}, {7, 7}}, {{0, 8}}, {{2, 4}}};
  const std::vector<Values> wide{{0, 8}, {0, 8}, {0, 0, 3, 8}, {0, 0, 3, 4, 6, 6, 8, 8}};
  for (int level : {ALLDIFF_VALUE, ALLDIFF_BOUNDS, ALLDIFF_RANGE, ALLDIFF_DOMAIN}) {
    const Handle filter = filter_over(domains, level);
    int changed = -1;
    EXPECT_EQ(alldiff_narrow(filter.get(), &changed), ALLDIFF_OK);
    EXPECT_EQ(changed, level != ALLDIFF_VALUE);
    EXPECT_EQ(ends_of(filter, 4), wide[level]);
  }
}

TEST(CApi, ExplainsAFailureAndSurvivesBacktracking) {
  const Handle filter = filter_over({{{3, 3}}, {{INT64_MIN, INT64_MAX}}, {{3, 3}}}, ALLDIFF_VALUE);
  ASSERT_EQ(alldiff_use_algorithm(filter.get(), "puget"), ALLDIFF_OK);
  Values values(3);
  EXPECT_EQ(alldiff_narrow(filter.get(), nullptr), ALLDIFF_NO_SOLUTION);
  EXPECT_EQ(alldiff_solve(filter.get(), values.data()), ALLDIFF_NO_SOLUTION);
  const std::size_t* variables = nullptr;
  std::size_t count = 0;
  ASSERT_EQ(alldiff_get_violator(filter.get(), &variables, &count), ALLDIFF_OK);
  EXPECT_THAT(std::vector(variables, variables + count), testing::ElementsAre(0, 2));

  const alldiff_run wider{3, 4};
  ASSERT_EQ(alldiff_set_domain(filter.get(), 0, &wider, 1), ALLDIFF_OK);
  EXPECT_EQ(alldiff_narrow(filter.get(), nullptr), ALLDIFF_OK);
  EXPECT_EQ(ends_of(filter, 0), (Values{4, 4}));
  EXPECT_EQ(alldiff_get_violator(filter.get(), &variables, &count), ALLDIFF_INVALID_ARGUMENT);
}

TEST(CApi, ExceptedValuesMayBeShared) {
  const Handle filter = filter_over({{{0, 1}}, {{1, 1}}, {{0, 0}}}, ALLDIFF_VALUE);
  const alldiff_run zero{0, 0};
  ASSERT_EQ(alldiff_use_except(filter.get(), &zero, 1), ALLDIFF_OK);
  Values values(3);
  EXPECT_EQ(alldiff_solve(filter.get(), values.data()), ALLDIFF_OK);
  EXPECT_EQ(values, (Values{0, 1, 0}));
  EXPECT_EQ(alldiff_narrow(filter.get(), nullptr), ALLDIFF_OK);
  EXPECT_EQ(ends_of(filter, 0), (Values{0, 0}));
}

TEST(CApi, MisuseIsAnErrorCode) {
  const Handle filter = filter_over({{{1, 2}}}, ALLDIFF_DOMAIN);
  alldiff_filter* made = filter.get();
  EXPECT_EQ(alldiff_create(1, 4, &made), ALLDIFF_INVALID_ARGUMENT);
  EXPECT_EQ(made, nullptr);
  EXPECT_EQ(alldiff_create(SIZE_MAX, ALLDIFF_DOMAIN, &made), ALLDIFF_OUT_OF_MEMORY);
  EXPECT_EQ(alldiff_create(1, ALLDIFF_DOMAIN, nullptr), ALLDIFF_INVALID_ARGUMENT);
  EXPECT_EQ(alldiff_narrow(nullptr, nullptr), ALLDIFF_INVALID_ARGUMENT);
  EXPECT_EQ(alldiff_solve(filter.get(), nullptr), ALLDIFF_INVALID_ARGUMENT);
  EXPECT_EQ(alldiff_get_domain(filter.get(), 0, nullptr, nullptr), ALLDIFF_INVALID_ARGUMENT);
  EXPECT_EQ(alldiff_set_domain(filter.get(), 0, nullptr, 2), ALLDIFF_INVALID_ARGUMENT);
  EXPECT_EQ(alldiff_set_domain(filter.get(), 1, nullptr, 0), ALLDIFF_INVALID_ARGUMENT);
  EXPECT_STREQ(alldiff_last_error(filter.get()), "there is no variable 1");
  EXPECT_EQ(alldiff_use_algorithm(filter.get(), "guess"), ALLDIFF_INVALID_ARGUMENT);
  EXPECT_STREQ(alldiff_last_error(filter.get()), "there is no algorithm 'guess'");
  EXPECT_EQ(ends_of(filter, 0), (Values{1, 2}));
  alldiff_destroy(nullptr);
}

}  // namespace
