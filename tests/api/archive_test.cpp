#include <fstream>
#include <random>

#include "alldiff/api/state.hpp"
#include "api/enumeration.hpp"

namespace alldiff::test {
namespace {

/// Every kind of constraint and of setting. version1.model holds it, and must never be rewritten.
Model everything() {
  Model model;
  const Var a = model.var({0, 1, 3}, "a");
  const Var b = model.var(0, 3, "b");
  const Var c = model.var(0, 3, "Frédéric");
  const Var d = model.var(-1, 3);
  const Exprs x{a, b, c, d};
  model.add(all_different(x, Level::range) && all_different_except({a, b, a % 2}, {0, 1}));
  model.add(dynamic_all_different({a, b + 1}, {true, c > 2}) && parity({a<9, b> 9}));
  model.add(symmetric_all_different(x, SelfPairs::allowed) && inverse(x, x) && subcircuit(x));
  model.add(
      weighted_all_different({a}, std::vector<Point>{{5, -7, 0, 9}}, element({5, -7, 0, 9}, a)));
  model.add(global_cardinality(x, {{2, 1, 1}}) && occurrences(x, 3) == 1 && maximum(x) == 3);
  model.add(table({a}, {{0}, {1}, {3}}) && member(d, {0, 2, 3}) && lex_less({a, 0}, {3, d + 1}));
  model.add(regular({a < 9}, {{4, 1, 5}}, 4, {5}) && (b < 3 || c < 3));
  model.add(cumulative(x, {1, 1, 1, 1}, {2, 1, 1, 2}, 2) && disjunctive(x, {1, 1, 1, 1}, true));
  model.maximize(10 * a - d + 3 * b);
  model.branch(x, VariableOrder::first_fail, ValueOrder::max);
  model.restart(RestartSequence::geometric, 50, 1.25);
  model.hint(b, 1);
  return model;
}

/// Gives changed bytes a right checksum, so that the checks behind it are reached.
std::string resealed(std::string bytes) {
  bytes.resize(bytes.size() - 8);
  std::uint64_t hash = 14695981039346656037U;
  for (unsigned char byte : bytes) hash = (hash ^ byte) * 1099511628211U;
  for (int shift = 0; shift < 64; shift += 8) bytes += static_cast<char>(hash >> shift);
  return bytes;
}

TEST(Archive, ReadsTheFirstVersion) {
  std::ifstream file(ALLDIFF_SOURCE_DIR "/tests/api/version1.model", std::ios::binary);
  const Model stored = Model::deserialize(std::string(std::istreambuf_iterator<char>(file), {}));
  EXPECT_THAT(solutions_of(stored),
              testing::ElementsAre(Point{0, 1, 2, 3}, Point{0, 1, 3, 2}, Point{0, 2, 1, 3},
                                   Point{1, 0, 2, 3}, Point{3, 1, 2, 0}));
  EXPECT_EQ(solutions_of(stored), solutions_of(everything()));
  EXPECT_EQ(stored.solve().objective, 33);
  EXPECT_EQ(stored.variables()[2].name(), "Frédéric");
}

TEST(Archive, LosesNothing) {
  const std::string bytes = everything().serialize();
  EXPECT_EQ(Model::deserialize(bytes).serialize(), bytes);
}

TEST(Archive, RefusesDamageAndLaterVersions) {
  const std::string bytes = everything().serialize();
  for (std::size_t at = 0; at < bytes.size(); ++at) {
    std::string flipped = bytes;
    flipped[at] ^= 4;
    EXPECT_THROW(static_cast<void>(Model::deserialize(flipped)), Error);
    EXPECT_THROW(static_cast<void>(Model::deserialize(bytes.substr(0, at))), Error);
  }
  std::string later = bytes;
  later[later.find('\n') + 1] = 2;
  EXPECT_REFUSED(Model::deserialize(later), "version 2, needs a later release");
}

TEST(Archive, WhateverIsAcceptedCanBeSolved) {
  const std::string bytes = everything().serialize();
  std::mt19937 random(1);
  int solved = 0, refused = 0;
  for (int round = 0; round < 3000; ++round) {
    std::string changed = bytes;
    changed[random() % (bytes.size() - 8)] = static_cast<char>(random() % (round % 2 ? 8 : 256));
    try {
      static_cast<void>(Model::deserialize(resealed(changed)).solve({.time_limit = 1}));
      ++solved;
    } catch (const Error&) {
      ++refused;
    }
  }
  EXPECT_GT(solved, 100);
  EXPECT_GT(refused, 100);
}

TEST(Archive, RefusesAProblemThatTheSolverCouldNotTrust) {
  const auto reread = [](const model::Constraint& constraint) {
    model::Problem problem;
    problem.add_variable(Domain::interval(0, 2));
    problem.constraints.push_back(constraint);
    return Model::deserialize(api::write_archive(api::State(problem)));
  };
  const model::Term x = model::Term::of(0);
  EXPECT_REFUSED(reread(model::AllDifferent{{model::Term::of(1)}}), "does not exist");
  EXPECT_REFUSED(reread(model::Clause{{x}}), "constraint 1: a Boolean");
  EXPECT_REFUSED(reread(model::Linear{{1, 2}, {x}}), "differ in length");
  EXPECT_REFUSED(reread(model::Table{{x, x}, {1}}), "incomplete");
  EXPECT_REFUSED(reread(model::AllDifferent{{x}, Level{9}}), "out of range");
}

}  // namespace
}  // namespace alldiff::test
