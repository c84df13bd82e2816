#pragma once

#include <gtest/gtest.h>

#include <string>

#include "alldiff/filter.hpp"
#include "filter/oracle.hpp"

namespace alldiff {

/// The level by itself, and each algorithm that reaches it.
inline std::vector<Method> methods_of(Level level) {
  std::vector<Method> methods{level};
  for (Algorithm algorithm : kAlgorithms) {
    if (level_of(algorithm) == level) methods.emplace_back(algorithm);
  }
  return methods;
}

/// Without those that are exponential or slow.
inline std::vector<Method> fast_methods_of(Level level) {
  std::vector<Method> methods = methods_of(level);
  std::erase_if(methods, [](Method method) {
    return method.algorithm() == Algorithm::mohr_masini ||
           method.algorithm() == Algorithm::relational;
  });
  return methods;
}

inline std::string name_of(Method method) {
  return std::string(method.algorithm() ? name_of(*method.algorithm()) : name_of(method.level()));
}

inline Outcome outcome_of(const oracle::Domains& before, const oracle::Fixpoint& after) {
  return !after ? Outcome::failed : *after == before ? Outcome::unchanged : Outcome::narrowed;
}

inline oracle::Fixpoint filtered(oracle::Domains domains, Method method) {
  return filter(domains, method) ? oracle::Fixpoint(domains) : std::nullopt;
}

/// Whether the filter leaves the expected domains, says so, and changes nothing when it fails.
inline testing::AssertionResult narrows_to(BasicFilter& filter, const oracle::Domains& given,
                                           const oracle::Fixpoint& expected) {
  oracle::Domains domains = given;
  const Outcome outcome = filter.narrow(domains);
  if (outcome == outcome_of(given, expected) && domains == (expected ? *expected : given)) {
    return testing::AssertionSuccess();
  }
  return testing::AssertionFailure()
         << testing::PrintToString(given) << " gave " << testing::PrintToString(domains)
         << " with outcome " << int(outcome) << ", not " << testing::PrintToString(expected);
}

/// Whether the variables outnumber the values named, and no proper subset lacks a solution.
inline testing::AssertionResult is_minimal(const HallViolator& violator,
                                           const oracle::Domains& domains) {
  oracle::Domains members;
  std::vector<Interval> runs;
  for (std::size_t i : violator.variables) {
    members.push_back(domains.at(i));
    runs.insert(runs.end(), domains[i].runs().begin(), domains[i].runs().end());
  }
  bool right = oracle::all_different({violator.variables.begin(), violator.variables.end()}) &&
               violator.values == Domain::of_runs(runs) && violator.values.size() < members.size();
  for (std::size_t k = 0; k < members.size(); ++k) {
    oracle::Domains rest = members;
    rest.erase(rest.begin() + k);
    right = right && oracle::fixpoint(rest, Level::domain).has_value();
  }
  if (right) return testing::AssertionSuccess();
  return testing::AssertionFailure()
         << testing::PrintToString(violator.variables) << " of " << testing::PrintToString(domains);
}

}  // namespace alldiff
