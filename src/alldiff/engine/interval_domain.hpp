#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "alldiff/engine/atom.hpp"
#include "alldiff/support/domain.hpp"

namespace alldiff::engine {

/// What lies between the bounds of a variable too wide for a bitset: its first domain, less the
/// single values removed since. No operation costs more for a wider domain.
class IntervalDomain {
 public:
  struct Hole {
    Value value;
    Time time;
  };

  explicit IntervalDomain(Domain initial);

  [[nodiscard]] bool solid() const { return holes_.empty() && !initial_.has_holes(); }
  [[nodiscard]] bool contains(Value v) const { return solid() || removed_at(v) == kNever; }

  /// When `v` was removed, other than by a bound; kNever if it was not.
  [[nodiscard]] Time removed_at(Value v) const;

  /// The nearest value from `v` upwards or downwards. There must be one.
  [[nodiscard]] Value first_from(Value v) const;
  [[nodiscard]] Value last_from(Value v) const;

  [[nodiscard]] std::uint64_t count(Interval bounds) const;
  [[nodiscard]] std::span<const Hole> holes_in(Interval bounds) const;

  /// The values within `bounds` that had not been removed before `time`.
  [[nodiscard]] Domain within(Interval bounds, Time time = kNever) const;

  void punch(Value v, Time time);
  void mend(Value v);
  void move_to_root(Value v);

 private:
  [[nodiscard]] std::size_t first_hole_from(Value v) const;
  [[nodiscard]] std::size_t first_run_from(Value v) const;
  [[nodiscard]] std::uint64_t initial_values_below(Value v) const;

  Domain initial_;
  std::vector<std::uint64_t> values_before_run_;  // empty if there is one run
  std::vector<Hole> holes_;                       // ascending
};

}  // namespace alldiff::engine
