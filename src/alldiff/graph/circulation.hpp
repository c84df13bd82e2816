#pragma once

#include <cstdint>
#include <vector>

#include "alldiff/graph/weighted/dijkstra.hpp"
#include "alldiff/support/groups.hpp"
#include "alldiff/support/stop.hpp"

namespace alldiff {

/// The cheapest circulation within lower and upper limits, by successive shortest paths of one unit
/// each (Ahuja, Magnanti and Orlin 1993, sections 9.7 and 14.4). An arc's cost is convex in its
/// flow.
///
/// No arc ever has a step of negative reduced cost, so a change upsets only the units that it
/// moves, and each of those costs one path.
///
/// For networks with inner nodes and lower limits. SparseAssignment has neither.
class Circulation {
 public:
  /// Every cycle passes through this node: any other arc leads to a node of a higher number.
  static constexpr std::uint32_t kHub = 0;

  enum class Curve : std::uint8_t {
    straight,
    squared,  ///< The square of the flow is added.
    once,     ///< Only the first unit has the cost, which is not above 0.
  };

  struct Arc {
    std::uint32_t from = 0;
    std::uint32_t to = 0;
    Interval range;  ///< Never empty.
    Value flow = 0;
    Value cost = 0;
    Curve curve = Curve::straight;
  };

  Circulation() = default;
  Circulation(std::uint32_t node_count, std::vector<Arc> arcs);

  [[nodiscard]] const Arc& operator[](std::uint32_t arc) const { return arcs_[arc]; }
  [[nodiscard]] std::uint32_t arc_count() const { return arcs_.size(); }

  void set_range(std::uint32_t arc, Interval range);

  /// After any of these comes `reprice`.
  void set_cost(std::uint32_t arc, Value cost, Curve curve = Curve::straight) {
    arcs_[arc].cost = cost;
    arcs_[arc].curve = curve;
  }
  /// To keep the flow is quicker if few arcs have a cost, and none a negative one.
  void reprice(bool keep_flow);

  /// False if no circulation meets the limits. It may be changed and solved again either way.
  [[nodiscard]] bool solve(const Stop& stop);

  // After a success.
  [[nodiscard]] Value total() const { return static_cast<Value>(total_); }
  /// Holds the arc's flow in every circulation that costs at most `slack` more. With no slack,
  /// every circulation within these ranges is a cheapest one.
  [[nodiscard]] Interval range_within(std::uint32_t arc, Wide slack) const;
  /// For each arc at a limit of its range, whether some circulation, at any cost, differs there.
  [[nodiscard]] std::vector<bool> movable_arcs() const;

  /// The arcs looked at so far.
  [[nodiscard]] std::uint64_t work() const { return work_; }

 private:
  /// An arc's number times two, plus one if it is taken backwards.
  using Step = std::uint32_t;

  /// The reduced cost of the unit that takes the flow from `flow` to one more.
  [[nodiscard]] Wide price_of_unit(const Arc& arc, Value flow) const {
    const Value cost = arc.curve == Curve::straight  ? arc.cost
                       : arc.curve == Curve::squared ? arc.cost + 2 * flow + 1
                       : flow == 0                   ? arc.cost
                                                     : 0;
    return cost + potential_[arc.from] - potential_[arc.to];
  }
  [[nodiscard]] bool has_room(Step step) const {
    const Arc& arc = arcs_[step / 2];
    return step % 2 == 0 ? arc.flow < arc.range.hi : arc.flow > arc.range.lo;
  }
  [[nodiscard]] std::uint32_t end_of(Step step) const {
    return step % 2 == 0 ? arcs_[step / 2].to : arcs_[step / 2].from;
  }

  void set_flow(Arc& arc, Value flow);
  void add_excess(std::uint32_t node, Value units);
  void settle(Arc& arc);
  [[nodiscard]] bool send_unit(std::uint32_t start);

  std::vector<Arc> arcs_;
  Groups<Step> steps_;  // by the node that they leave
  std::vector<Wide> potential_;
  std::vector<Value> excess_;
  std::vector<std::uint32_t> overfull_;  // has every node with an excess
  Wide total_ = 0;
  std::uint64_t work_ = 0;
  std::uint64_t checked_at_ = 0;  // the work when the stop signal was last read

  Dijkstra search_;
  std::vector<Step> via_;
};

}  // namespace alldiff
