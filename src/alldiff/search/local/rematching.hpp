#pragma once

#include "alldiff/search/local/prices.hpp"
#include "alldiff/support/random.hpp"

namespace alldiff::search {

/// A neighbourhood that is an assignment problem: terms of one alldifferent that share no other
/// constraint and no cost, such as every second stop of a tour (Sarvanov and Doroshko 1981) or a
/// row of a Latin square.
///
/// A constraint on most of the alldifferent's terms, such as a budget, would leave no two of them.
/// It is ignored here, and is for the search that tries the assignment to enforce.
class Rematching {
 public:
  Rematching(model::Instance& instance, const Prices& prices);

  /// Chooses up to `count` such terms of a list at random.
  [[nodiscard]] const model::Terms& choose(const Prices::List& list, std::size_t count,
                                           Random& random);

  /// With the rest of `current` imposed and propagated: the cheapest values for the chosen terms.
  /// None unless they cost less than those that the terms have there.
  [[nodiscard]] std::vector<engine::Atom> improve(const Snapshot& current) const;

 private:
  model::Instance& instance_;
  const Prices& prices_;
  std::uint32_t constraint_count_ = 0;
  Groups<std::uint32_t> constraints_;  // by variable: those that reach it and some other
  model::Terms chosen_;
};

}  // namespace alldiff::search
