#include "alldiff/graph/circulation.hpp"

#include <optional>

#include "alldiff/graph/components/tarjan.hpp"
#include "alldiff/support/error.hpp"

namespace alldiff {
namespace {

Wide cost_at(const Circulation::Arc& arc, Value flow) {
  if (arc.curve == Circulation::Curve::once) return flow > 0 ? arc.cost : 0;
  return Wide{flow} * (arc.curve == Circulation::Curve::squared ? arc.cost + flow : arc.cost);
}

}  // namespace

Circulation::Circulation(std::uint32_t node_count, std::vector<Arc> arcs)
    : arcs_(std::move(arcs)), potential_(node_count), excess_(node_count), via_(node_count) {
  steps_.build(node_count, [this](auto put) {
    for (std::uint32_t arc = 0; arc < arc_count(); ++arc) put(arcs_[arc].from, 2 * arc);
    for (std::uint32_t arc = 0; arc < arc_count(); ++arc) put(arcs_[arc].to, 2 * arc + 1);
  });
  for (Arc& arc : arcs_) {
    arc.flow = 0;
    settle(arc);
  }
}

void Circulation::add_excess(std::uint32_t node, Value units) {
  if (excess_[node] <= 0 && excess_[node] + units > 0) overfull_.push_back(node);
  excess_[node] += units;
}

void Circulation::set_flow(Arc& arc, Value flow) {
  if (flow == arc.flow) return;
  total_ += cost_at(arc, flow) - cost_at(arc, arc.flow);
  add_excess(arc.from, arc.flow - flow);
  add_excess(arc.to, flow - arc.flow);
  arc.flow = flow;
}

/// Takes every step that pays at the present potentials.
void Circulation::settle(Arc& arc) {
  Value flow = std::clamp(arc.flow, arc.range.lo, arc.range.hi);
  while (flow < arc.range.hi && price_of_unit(arc, flow) < 0) ++flow;
  while (flow > arc.range.lo && price_of_unit(arc, flow - 1) > 0) --flow;
  set_flow(arc, flow);
}

void Circulation::set_range(std::uint32_t arc, Interval range) {
  arcs_[arc].range = range;
  settle(arcs_[arc]);
}

void Circulation::reprice(bool keep_flow) {
  std::fill(potential_.begin(), potential_.end(), 0);
  if (!keep_flow) {
    for (Arc& arc : arcs_) set_flow(arc, arc.range.lo);
    // Minus the distance to the hub, so that only steps out of the hub can pay.
    for (std::uint32_t node = potential_.size() - 1; node != kHub; --node) {
      std::optional<Wide> distance;
      for (const Step step : steps_[node]) {
        if (!has_room(step)) continue;
        const Wide price = price_of_unit(arcs_[step / 2], arcs_[step / 2].flow);
        distance = std::min(distance.value_or(price), price);
      }
      potential_[node] = -distance.value_or(0);
    }
  }
  for (Arc& arc : arcs_) settle(arc);
  total_ = 0;
  for (const Arc& arc : arcs_) total_ += cost_at(arc, arc.flow);
  overfull_.clear();
  for (std::uint32_t node = 0; node < excess_.size(); ++node) {
    if (excess_[node] > 0) overfull_.push_back(node);
  }
  std::reverse(overfull_.begin(), overfull_.end());
  work_ += arcs_.size();
}

bool Circulation::solve(const Stop& stop) {
  constexpr std::uint64_t kWorkBetweenChecks = 1 << 16;
  while (!overfull_.empty()) {
    if (work_ - checked_at_ >= kWorkBetweenChecks) {
      checked_at_ = work_;
      stop.check();
    }
    const std::uint32_t node = overfull_.back();
    if (excess_[node] <= 0) {
      overfull_.pop_back();
    } else if (!send_unit(node)) {
      return false;
    }
  }
  return true;
}

/// Along a shortest path to any node that lacks a unit.
bool Circulation::send_unit(std::uint32_t start) {
  search_.restart(excess_.size());
  search_.reach(start, 0);
  std::optional<std::uint32_t> target;
  Value length = Dijkstra::kUnreached;
  while (const std::optional<std::uint32_t> node = search_.next(length)) {
    const Value base = search_.distance(*node);
    for (const Step step : steps_[*node]) {
      ++work_;
      if (!has_room(step)) continue;
      const Arc& arc = arcs_[step / 2];
      const Wide distance =
          base + (step % 2 == 0 ? price_of_unit(arc, arc.flow) : -price_of_unit(arc, arc.flow - 1));
      const std::uint32_t end = end_of(step);
      if (!target && distance >= Dijkstra::kUnreached) throw Error("the costs are too large");
      if (distance >= std::min(length, search_.distance(end))) continue;
      search_.reach(end, static_cast<Value>(distance));
      via_[end] = step;
      if (excess_[end] >= 0) continue;
      target = end;
      length = static_cast<Value>(distance);
      if (length == base) break;
    }
  }
  if (!target) return false;
  for (const std::uint32_t node : search_.scanned())
    potential_[node] += search_.distance(node) - length;
  for (std::uint32_t node = *target; node != start; node = end_of(via_[node] ^ 1)) {
    Arc& arc = arcs_[via_[node] / 2];
    const Value flow = arc.flow + (via_[node] % 2 == 0 ? 1 : -1);
    total_ += cost_at(arc, flow) - cost_at(arc, arc.flow);
    arc.flow = flow;
  }
  --excess_[start];
  ++excess_[*target];
  return true;
}

Interval Circulation::range_within(std::uint32_t index, Wide slack) const {
  const Arc& arc = arcs_[index];
  Interval within{arc.flow, arc.flow};
  for (Wide left = slack; within.hi < arc.range.hi; ++within.hi) {
    if ((left -= price_of_unit(arc, within.hi)) < 0) break;
  }
  for (Wide left = slack; within.lo > arc.range.lo; --within.lo) {
    if ((left += price_of_unit(arc, within.lo - 1)) < 0) break;
  }
  return within;
}

std::vector<bool> Circulation::movable_arcs() const {
  Groups<std::uint32_t> successors;
  successors.build(excess_.size(), [this](auto put) {
    for (Step step = 0; step < 2 * arc_count(); ++step) {
      if (has_room(step)) put(end_of(step ^ 1), end_of(step));
    }
  });
  Tarjan tarjan;
  tarjan.find_components(excess_.size(), [&](std::uint32_t node) { return successors[node]; });
  std::vector<bool> movable;
  movable.reserve(arcs_.size());
  for (const Arc& arc : arcs_)
    movable.push_back(arc.range.size() > 1 && tarjan.same_component(arc.from, arc.to));
  return movable;
}

}  // namespace alldiff
