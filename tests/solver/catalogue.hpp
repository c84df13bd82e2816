#pragma once

/// Every kind of constraint, with a way to make random ones and the strength that it claims.

#include <cstdlib>
#include <functional>
#include <string>

#include "alldiff/model/problem.hpp"
#include "alldiff/support/random.hpp"

namespace alldiff::testing {

using Solution = std::vector<Value>;

/// Hands out the terms of a constraint under construction.
class TermSource {
 public:
  struct Habits {
    bool views = false;      // offsets and negations
    double repeats = 0;      // the chance of using a variable again
    bool scattered = false;  // far-off values, which need several words or no bitset at all
    Wide most_assignments = 20'000;
  };

  TermSource(model::Problem& problem, Random& random, Habits habits)
      : random(random), problem_(problem), habits_(habits) {}

  /// A term whose values are mostly in lo..hi.
  model::Term term(Value lo, Value hi);
  model::Terms terms(std::size_t count, Value lo, Value hi);
  model::Term boolean();
  model::Terms booleans(std::size_t count);
  model::Condition condition();
  Domain set(Value lo, Value hi);
  std::size_t count(Value lo, Value hi) { return random.between(lo, hi); }

  Random& random;

 private:
  [[nodiscard]] std::optional<model::VarId> variable_to_repeat(bool boolean);

  model::Problem& problem_;
  Habits habits_;
};

/// What propagation leaves, when no variable is used twice.
enum class Strength : std::uint8_t {
  varying,  ///< At least every solution; a second run may remove more.
  sound,    ///< At least every solution, and a fixpoint.
  bounds,   ///< Each bound has a support within the other terms' bounds.
  range,    ///< Each value has.
  domain,   ///< Each value is in a solution.
};

struct Entry {
  std::string name;
  Strength strength;
  std::function<model::Constraint(TermSource&)> make;
};

const std::vector<Entry>& catalogue();

/// A number from the environment, by which a longer run is asked for.
inline int setting(const char* name, int otherwise) {
  const char* text = std::getenv(name);
  return text != nullptr ? std::stoi(text) : otherwise;
}

/// All assignments from `domains` that satisfy the constraints, by trying them.
std::vector<Solution> brute_force(const model::Problem& problem,
                                  const std::vector<Domain>& domains);
std::vector<Domain> domains_of(const model::Problem& problem);

}  // namespace alldiff::testing
