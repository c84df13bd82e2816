#pragma once

#include <initializer_list>
#include <iosfwd>
#include <span>
#include <string>
#include <vector>

#include "alldiff/support/value.hpp"

namespace alldiff {

/// A set of values, held as sorted runs: no cost grows with the width of a run.
/// A set of one run needs no heap memory.
class Domain {
 public:
  Domain() = default;
  /// Listed values: `Domain{1, 3}` is two values, `Domain::interval(1, 3)` three.
  Domain(std::initializer_list<Value> values);
  Domain(Interval interval) : hull_(interval.empty() ? Interval{} : interval) {}

  [[nodiscard]] static Domain interval(Value lo, Value hi) { return {Interval{lo, hi}}; }
  /// In any order, repeats allowed.
  [[nodiscard]] static Domain of_values(std::span<const Value> values);
  /// In any order; they may overlap or be empty.
  [[nodiscard]] static Domain of_runs(std::vector<Interval> runs);

  [[nodiscard]] bool empty() const { return hull_.empty(); }
  [[nodiscard]] bool fixed() const { return hull_.lo == hull_.hi; }
  [[nodiscard]] bool has_holes() const { return !runs_.empty(); }
  [[nodiscard]] Value min() const { return hull_.lo; }
  [[nodiscard]] Value max() const { return hull_.hi; }
  [[nodiscard]] Interval hull() const { return hull_; }
  [[nodiscard]] Wide size() const;
  [[nodiscard]] bool contains(Value v) const;

  /// The maximal runs of consecutive values, ascending. Valid until the set changes or moves.
  [[nodiscard]] std::span<const Interval> runs() const {
    return has_holes() ? std::span(runs_) : std::span(&hull_, empty() ? 0 : 1);
  }

  /// Every value, ascending. Only for sets known to be small.
  [[nodiscard]] std::vector<Value> values() const;

  /// Adds a run that starts no lower than the last run does: the way to build a set in order.
  void append(Interval run);

  /// Each returns whether the set changed.
  bool remove(Value v) { return remove(Interval{v, v}); }
  bool remove(Interval cut);
  bool keep(Interval bounds);
  bool keep(const Domain& other);

  /// All other 64-bit values.
  [[nodiscard]] Domain complement() const;

  friend bool operator==(const Domain&, const Domain&) = default;

 private:
  void normalise();

  Interval hull_;
  std::vector<Interval> runs_;  // empty unless there are two or more
};

/// Ascending and separated by spaces, with runs as `lo..hi`: "1 3..5".
[[nodiscard]] std::string to_string(const Domain& domain);
std::ostream& operator<<(std::ostream& out, const Domain& domain);

}  // namespace alldiff
