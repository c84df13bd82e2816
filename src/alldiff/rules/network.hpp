#pragma once

#include "alldiff/graph/circulation.hpp"
#include "alldiff/rules/objective.hpp"

namespace alldiff::rules {

/// The limits of some demands, with as many as possible stated by a flow.
///
/// Tallies that are nested or disjoint form a tree. Flow comes down one such tree, of people and
/// their rounds, crosses by the options, and goes up another, of slots and their groups. A tally
/// that fits neither tree is *loose*: the flow ignores it, and so gives a bound.
class Network {
 public:
  /// `waived` is by demand, or empty.
  Network(const Program& whole, std::vector<bool> waived);

  /// Whether every circulation is a plan.
  [[nodiscard]] bool is_exact() const { return loose.empty() && closable.empty() && !one_loop; }
  [[nodiscard]] bool solve(const Stop& stop) { return !contradictory_ && flow.solve(stop); }
  [[nodiscard]] Selection selection() const;
  /// Whether it meets all the limits. The loop is not looked at.
  [[nodiscard]] bool admits(const Selection& taken) const;

  void aim_at(const Objective& objective);
  /// After a success: rules out much of what costs more than `slack` extra, or with none, all.
  void tighten(Wide slack);

  /// Demands that the flow alone cannot meet, though it can meet all but any one.
  struct Conflict {
    std::vector<std::size_t> demands;
    /// Whether the flow states all of them, so that a plan too can meet all but any one.
    bool is_minimal = true;
  };
  /// Waives one demand after another, at the cost of a path or two each. That uses the network up.
  [[nodiscard]] std::optional<Conflict> find_conflict(const Stop& stop);

  struct Bound {
    std::uint32_t tally;
    Interval range;
  };
  struct Closable {
    std::uint32_t arc;
    std::uint32_t slot;
    Value least;  ///< Unless it is empty.
  };

  const Program& program;
  /// The first arcs are the options, and the rest are `arc_tallies`.
  Circulation flow;
  std::vector<std::uint32_t> arc_tallies;
  std::vector<Bound> loose;
  std::vector<Closable> closable;
  bool one_loop = false;

 private:
  [[nodiscard]] bool holds(std::uint32_t demand) const {
    return demand == Limit::kAlways || !waived_[demand];
  }
  [[nodiscard]] Interval range_of(std::uint32_t tally) const;

  std::vector<bool> waived_;
  Groups<const Limit*> limits_of_;                    // by tally
  std::vector<std::optional<std::uint32_t>> arc_of_;  // by tally
  bool contradictory_ = false;
  bool aimed_ = false;
};

}  // namespace alldiff::rules
