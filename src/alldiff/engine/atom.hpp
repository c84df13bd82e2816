#pragma once

#include <cstdint>

#include "alldiff/support/value.hpp"

namespace alldiff::engine {

/// The engine's values lie in -kLimit..kLimit, so that v + 1, v - 1 and -v never overflow.
inline constexpr Value kLimit = kMaxValue - 1;

/// A bound that says the same of every engine value as `w` does.
[[nodiscard]] constexpr Value clamp_bound(Wide w) {
  return w > kLimit ? kLimit + 1 : w < -kLimit ? -kLimit - 1 : static_cast<Value>(w);
}

using VarIndex = std::uint32_t;

/// A variable (even) or its negation (odd). An upper bound is a lower bound of the opposite side,
/// so one routine serves both.
using Side = std::uint32_t;

[[nodiscard]] constexpr Side side_of(VarIndex var) { return 2 * var; }
[[nodiscard]] constexpr VarIndex var_of(Side side) { return side / 2; }
[[nodiscard]] constexpr Side opposite(Side side) { return side ^ 1; }
[[nodiscard]] constexpr bool is_negated(Side side) { return (side & 1) != 0; }

/// The facts that search decides, propagation derives and clauses are made of.
struct Atom {
  enum class Kind : std::uint8_t { at_least, equal, not_equal };

  Side side = 0;  ///< Never negated unless the kind is at_least.
  Kind kind = Kind::at_least;
  Value value = 0;

  [[nodiscard]] constexpr VarIndex var() const { return var_of(side); }
  [[nodiscard]] constexpr bool is_bound() const { return kind == Kind::at_least; }

  [[nodiscard]] constexpr Atom operator~() const {
    if (is_bound()) return {opposite(side), kind, 1 - value};
    return {side, kind == Kind::equal ? Kind::not_equal : Kind::equal, value};
  }

  /// Whether the atom is true when its variable takes `v`.
  [[nodiscard]] constexpr bool accepts(Value v) const {
    if (is_bound()) return (is_negated(side) ? -v : v) >= value;
    return (v == value) == (kind == Kind::equal);
  }

  friend constexpr bool operator==(Atom, Atom) = default;
};

/// `x + offset` or `-x + offset`: what propagators see in place of variables.
struct View {
  Side side = 0;
  Value offset = 0;

  /// Variable 0 is always fixed to 0.
  [[nodiscard]] static constexpr View constant(Value v) { return {0, v}; }
  [[nodiscard]] static constexpr View of(VarIndex var) { return {side_of(var), 0}; }

  [[nodiscard]] constexpr VarIndex var() const { return var_of(side); }
  [[nodiscard]] constexpr View operator-() const { return {opposite(side), -offset}; }
  [[nodiscard]] constexpr View operator+(Value shift) const { return {side, offset + shift}; }

  /// Between a value that the view can take and the variable's value.
  [[nodiscard]] constexpr Value to_var(Value v) const {
    return is_negated(side) ? offset - v : v - offset;
  }
  [[nodiscard]] constexpr Value from_var(Value v) const {
    return is_negated(side) ? offset - v : offset + v;
  }

  [[nodiscard]] constexpr Atom at_least(Wide v) const {
    const Value bound = clamp_bound(v - offset);
    return {side, Atom::Kind::at_least, bound < -kLimit ? -kLimit : bound};
  }
  [[nodiscard]] constexpr Atom at_most(Wide v) const { return (-*this).at_least(-v); }
  [[nodiscard]] constexpr Atom equals(Wide v) const {
    return {side_of(var()), Atom::Kind::equal,
            clamp_bound(is_negated(side) ? offset - v : v - offset)};
  }
  [[nodiscard]] constexpr Atom differs(Wide v) const { return ~equals(v); }

  /// For views over 0..1.
  [[nodiscard]] constexpr Atom is_true() const { return at_least(1); }
  [[nodiscard]] constexpr Atom is_false() const { return at_most(0); }
  [[nodiscard]] constexpr View operator!() const { return -*this + 1; }

  /// The value that an atom about this view's variable names, in the view's terms: v for
  /// `view >= v`, `view <= v`, `view == v` and `view != v`.
  [[nodiscard]] constexpr Value value_in(Atom atom) const {
    return atom.side == side ? offset + atom.value : offset - atom.value;
  }

  friend constexpr bool operator==(View, View) = default;
};

struct Product {
  Value coefficient;
  View view;
};

using PropagatorId = std::uint32_t;

/// Why a domain changed, in one word. It is expanded into atoms only if conflict analysis asks.
struct Reason {
  /// Sources other than propagators.
  static constexpr std::uint32_t kDecision = ~0U;
  static constexpr std::uint32_t kHoles = ~1U;   // a bound moved on past missing values
  static constexpr std::uint32_t kFixed = ~2U;   // a bound follows from x = v
  static constexpr std::uint32_t kBounds = ~3U;  // x = v follows from both bounds
  static constexpr std::uint32_t kClause = ~4U;  // detail: the clause
  static constexpr std::uint32_t kBinary = ~5U;  // detail: the other literal
  static constexpr std::uint32_t kListed = ~6U;  // see Engine::list_premises

  std::uint32_t source = kDecision;
  std::uint32_t detail = 0;

  [[nodiscard]] constexpr bool is_propagator() const { return source < kListed; }
};

/// A place in the history of domain changes. All that holds at the root is at place 0.
using Time = std::uint32_t;

inline constexpr Time kRoot = 0;
inline constexpr Time kNever = ~Time{0};

}  // namespace alldiff::engine
