#pragma once

#include <algorithm>
#include <optional>
#include <span>
#include <vector>

#include "alldiff/support/domain.hpp"
#include "alldiff/support/random.hpp"

/// Constraint-based local search (Van Hentenryck and Michel 2005) for any model.
namespace alldiff::search::moves {

using Index = std::uint32_t;
inline constexpr Index kNone = ~Index{0};

/// The place of a variable in the search. Cell 0 is always 0.
using CellId = Index;

/// A value for each cell.
using Values = std::span<const Value>;

/// Thrown for a model whose numbers or tables are too large for this search.
struct Unfit {};

/// No value, offset or sum is larger, so that a few of them add up within 64 bits.
inline constexpr Value kLargest = Value{1} << 60;

/// The values are not empty.
[[nodiscard]] inline Value nearest_in(const Domain& values, Value v) {
  const std::span<const Interval> runs = values.runs();
  const auto above =
      std::partition_point(runs.begin(), runs.end(), [v](Interval run) { return run.hi < v; });
  if (above == runs.begin()) return std::max(v, above->lo);
  const Value below = std::prev(above)->hi;
  return above == runs.end() || Wide{v} - below < Wide{above->lo} - v ? below
                                                                      : std::max(v, above->lo);
}

struct Cell {
  Domain values;
  /// What it can hold meanwhile. Only a term of a circuit may stray beyond its values.
  Interval range;

  [[nodiscard]] bool is_fixed() const { return range.lo == range.hi; }
  [[nodiscard]] bool allows(Value v) const {
    return values.hull().contains(v) && (!values.has_holes() || values.contains(v));
  }

  /// One of its values. If they are sparse, each run is as likely as another.
  [[nodiscard]] Value draw(Random& random) const {
    const Value v = random.between(values.min(), values.max());
    if (allows(v)) return v;
    const Interval run = values.runs()[random.below(values.runs().size())];
    return random.between(run.lo, run.hi);
  }
};

/// `sign * cell + offset`.
struct Operand {
  CellId cell = 0;
  std::int32_t sign = 1;
  Value offset = 0;

  [[nodiscard]] Value at(Value v) const { return offset + sign * v; }
  [[nodiscard]] Value in(Values values) const { return at(values[cell]); }
  /// What its cell must hold for it to be `v`.
  [[nodiscard]] Value solve(Value v) const { return sign * (v - offset); }
  [[nodiscard]] Interval over(Interval range) const {
    return sign > 0 ? Interval{at(range.lo), at(range.hi)} : Interval{at(range.hi), at(range.lo)};
  }

  friend bool operator==(Operand, Operand) = default;
};
using Operands = std::vector<Operand>;

struct Change {
  CellId cell;
  Value value;
};

/// New values for some decisions, each named once.
using Move = std::vector<Change>;

/// A cell that should change, and a value that would help if one is known.
struct Focus {
  CellId cell = 0;
  std::optional<Value> wish{};
};

}  // namespace alldiff::search::moves
