#pragma once

/// How the rules read the Boolean part of a problem, whatever its spelling.

#include <optional>
#include <vector>

#include "alldiff/presolve/presolved.hpp"

namespace alldiff::model {

/// That a variable of two consecutive values takes the larger (even) or the smaller (odd).
using Literal = std::uint32_t;

[[nodiscard]] constexpr Literal negation(Literal literal) { return literal ^ 1; }

/// That the term takes the larger of its values, if it has just two and they are consecutive.
[[nodiscard]] std::optional<Literal> literal_of(const Presolved& presolved, Term term);
/// The literal as a term over 0..1, while its variable is open.
[[nodiscard]] Term term_of(const Presolved& presolved, Literal literal);
/// The constraint that two Booleans are equal.
[[nodiscard]] Linear equation(Term a, Term b);

/// `term` stands in `relation` to `value`.
struct Comparison {
  Term term;
  Relation relation;
  Value value;
};

/// What a constraint says, apart from its condition, if at most one of its terms is open. That term
/// is kept as it was stated, except that an upper bound may be on its negation.
[[nodiscard]] std::optional<Comparison> as_comparison(const Presolved& presolved, const Linear& c);

/// A literal that is true exactly when `term` equals `value`, or if `is_bound` is at least that.
struct Name {
  Literal literal;
  Term term;
  Value value;
  bool is_bound;
  std::size_t constraint;  ///< The number of the one that says so.
};

/// Adds that the literal is true exactly when `term` equals `value`.
void add_name(Presolved& presolved, Literal literal, Term term, Value value);

[[nodiscard]] std::vector<Name> find_names(const Presolved& presolved);
/// The same over bare variables, sorted by variable, value and then kind, bounds first.
[[nodiscard]] std::vector<Name> find_sorted_names(const Presolved& presolved);

/// The number of true cells lies within `limits`, as in a row or column of a 0/1 matrix.
struct Line {
  std::vector<Literal> cells;
  Interval limits;  ///< Within 0 and the number of cells.
  /// Further constraints on that number, which their first term is a placeholder for.
  std::vector<Linear> ties{};
  /// The numbers of constraints that say no more than the limits and ties.
  std::vector<std::size_t> sources{};

  [[nodiscard]] bool is_exactly_one() const { return limits == Interval{1, 1}; }
  /// Restates a line that has no ties over the negations of its cells.
  void flip();
};

/// Reads an unconditional clause, a count among Booleans, or a sum in which all open terms but at
/// most one are Booleans of one weight. `line` is overwritten, whatever the answer.
[[nodiscard]] bool read_line(const Presolved& presolved, const Constraint& constraint, Line& line);

}  // namespace alldiff::model
