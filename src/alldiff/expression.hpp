#pragma once

/// Public: the expressions of a model. They are immutable and cheap to copy.
/// Misuse throws Error, when an expression is built or when a model takes it.

#include <concepts>
#include <cstdint>
#include <initializer_list>
#include <iterator>
#include <memory>
#include <string>
#include <vector>

#include "alldiff/filter/level.hpp"
#include "alldiff/support/domain.hpp"
#include "alldiff/support/error.hpp"

namespace alldiff {

namespace api {
struct Node;
}

class Constraint;

/// An integer that depends on variables. A Boolean is a constraint, a variable within 0..1, or
/// the constant 0 or 1.
///
/// Division by zero and a lookup outside an array have no value. They make the smallest
/// constraint around them false, so `y == 0 || x / y == 2` means what it says.
class Expr {
 public:
  Expr() : Expr(0) {}
  template <std::integral Integer>
  Expr(Integer constant) : node_(constant_node(checked(constant))) {}
  // There is no move, so that no expression is ever empty.
  Expr(const Expr&) = default;
  Expr& operator=(const Expr&) = default;

  Expr& operator+=(const Expr& other) { return *this = *this + other; }
  Expr& operator-=(const Expr& other) { return *this = *this - other; }

  friend Expr operator-(const Expr& a);
  friend Expr operator+(const Expr& a, const Expr& b);
  friend Expr operator-(const Expr& a, const Expr& b);
  friend Expr operator*(const Expr& a, const Expr& b);
  /// As in C++: the quotient is truncated, and the remainder has the sign of `a`.
  friend Expr operator/(const Expr& a, const Expr& b);
  friend Expr operator%(const Expr& a, const Expr& b);

  friend Constraint operator==(const Expr& a, const Expr& b);
  friend Constraint operator!=(const Expr& a, const Expr& b);
  friend Constraint operator<(const Expr& a, const Expr& b);
  friend Constraint operator<=(const Expr& a, const Expr& b);
  friend Constraint operator>(const Expr& a, const Expr& b);
  friend Constraint operator>=(const Expr& a, const Expr& b);

  /// These take Booleans.
  friend Constraint operator!(const Expr& a);
  friend Constraint operator&&(const Expr& a, const Expr& b);
  friend Constraint operator||(const Expr& a, const Expr& b);
  friend Constraint operator^(const Expr& a, const Expr& b);

  /// Internal.
  explicit Expr(std::shared_ptr<const api::Node> node) : node_(std::move(node)) {}
  [[nodiscard]] const std::shared_ptr<const api::Node>& node() const { return node_; }

 private:
  static std::shared_ptr<const api::Node> constant_node(Value value);

  std::shared_ptr<const api::Node> node_;
};

/// A variable, made by a Model.
class Var : public Expr {
 public:
  [[nodiscard]] const std::string& name() const;
  /// Its place in Solution::values and in a Restriction.
  [[nodiscard]] std::uint32_t index() const;

  Var& operator+=(const Expr&) = delete;
  Var& operator-=(const Expr&) = delete;

 private:
  friend class Model;
  explicit Var(std::shared_ptr<const api::Node> node) : Expr(std::move(node)) {}
};

/// True or false, and as a number 1 or 0. It binds only once a Model adds it.
class [[nodiscard]] Constraint : public Expr {
 public:
  /// Throws unless `boolean` is one.
  explicit Constraint(const Expr& boolean);

  Constraint& operator+=(const Expr&) = delete;
  Constraint& operator-=(const Expr&) = delete;
};

/// A list of expressions, from braces or from any container of variables, expressions or integers.
class Exprs : public std::vector<Expr> {
 public:
  Exprs() = default;
  Exprs(std::initializer_list<Expr> items) : std::vector<Expr>(items) {}
  template <class Range>
  requires std::convertible_to<decltype(*std::begin(std::declval<const Range&>())), Expr> Exprs(
      const Range& items)
      : std::vector<Expr>(std::begin(items), std::end(items)) {}
};

[[nodiscard]] Expr sum(const Exprs& terms);
[[nodiscard]] Expr weighted_sum(const Exprs& terms, const std::vector<Value>& weights);
[[nodiscard]] Expr abs(const Expr& a);
/// A negative exponent gives 1 divided by the positive power.
[[nodiscard]] Expr pow(const Expr& base, const Expr& exponent);
[[nodiscard]] Expr minimum(const Exprs& terms);
[[nodiscard]] Expr maximum(const Exprs& terms);
/// `array[index]`, counting from 0.
[[nodiscard]] Expr element(const Exprs& array, const Expr& index);
/// How many of the terms equal `value`.
[[nodiscard]] Expr occurrences(const Exprs& terms, Value value);

/// `a == b`, filtered at Level::bounds or Level::domain.
Constraint equal(const Expr& a, const Expr& b, Level level);
Constraint member(const Expr& term, Domain values);

/// These take Booleans.
Constraint all_of(const Exprs& literals);
Constraint any_of(const Exprs& literals);
Constraint implies(const Expr& condition, const Expr& consequence);
/// An odd number of them are true.
Constraint parity(const Exprs& literals);

}  // namespace alldiff
