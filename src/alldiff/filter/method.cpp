#include "alldiff/filter/method.hpp"

#include <algorithm>

#include "alldiff/support/error.hpp"

namespace alldiff {

std::string_view name_of(Algorithm algorithm) {
  constexpr std::array<std::string_view, kAlgorithms.size()> kNames{
      "fixed-values",   "decomposition", "relational", "puget",
      "mehlhorn-thiel", "lopez-ortiz",   "leconte",    "convex",
      "regin",          "word-parallel", "run-graph",  "mohr-masini"};
  return kNames[static_cast<std::size_t>(algorithm)];
}

std::optional<Algorithm> algorithm_named(std::string_view name) {
  const auto same = [](char ours, char given) { return ours == (given == '_' ? '-' : given); };
  for (Algorithm algorithm : kAlgorithms) {
    if (std::ranges::equal(name_of(algorithm), name, same)) return algorithm;
  }
  return std::nullopt;
}

Level level_of(Algorithm algorithm) {
  if (algorithm < Algorithm::puget) return Level::value;
  if (algorithm < Algorithm::leconte) return Level::bounds;
  return algorithm < Algorithm::regin ? Level::range : Level::domain;
}

Method Method::relational(std::size_t m) {
  if (m == 0) throw Error("relational (1,m)-consistency needs an m of at least 1");
  Method method(Algorithm::relational);
  method.m_ = m;
  return method;
}

}  // namespace alldiff
