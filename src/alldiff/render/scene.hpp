#pragma once

#include <string>
#include <vector>

#include "alldiff/assignment.hpp"

namespace alldiff::assignment {

/// All that a picture or a report shows.
struct Scene {
  /// A Hall set that takes a slot from someone else, or a clash. No two share a person or a slot.
  struct Group {
    std::string tag;  ///< "H1", or "C1" for the first clash of the explanation.
    std::vector<std::size_t> people;
    Domain slots;
  };

  Scene(const Problem& whole, std::uint64_t seed, const Stop& stop);
  /// Of a solution that was found elsewhere, with the options that others use.
  Scene(const Problem& whole, Solution solution, std::vector<Domain> possible, std::string words);

  [[nodiscard]] bool feasible() const { return explanation.clashes.empty(); }
  /// The options that no assignment of everyone uses, whatever it costs.
  [[nodiscard]] Domain removed(std::size_t person) const;
  /// What the assignment is, in a sentence.
  [[nodiscard]] std::string summary() const;

  const Problem& problem;
  Explanation explanation;
  /// A solution, or else the best of the largest assignments.
  Solution assignment;
  /// Each person's options without those removed. If there is no solution, none are.
  std::vector<Domain> kept;
  std::vector<Group> groups;

 private:
  std::string given_summary_;
};

}  // namespace alldiff::assignment
