#include "alldiff/graph/components/run_components.hpp"

#include "alldiff/graph/value_graph.hpp"

namespace alldiff {
namespace {

constexpr std::uint32_t kOffStack = kUnmatched;

}  // namespace

void RunComponents::find(const RunLists& graph, const RunMatching& matching) {
  const std::size_t count = matching.segments().size();
  reset(count);
  unvisited_.fill(count);
  ages_.assign(2 * count, kOffStack);
  for (std::uint32_t s = 0; s < count; ++s) {
    if (matching.is_full(s)) continue;
    unvisited_.erase(s);
    set_age(s, 0);
  }
  for (auto start = unvisited_.next(0); start < count; start = unvisited_.next(start)) {
    for (enter(graph, matching, start); !path_.empty();) {
      const std::uint32_t child = next_child(graph, matching, path_.back());
      child != kUnmatched ? enter(graph, matching, child) : leave();
    }
  }
}

/// An edge back to the stack merges all that lies above its end into one component.
void RunComponents::enter(const RunLists& graph, const RunMatching& matching,
                          std::uint32_t segment) {
  const std::uint32_t place = height();
  path_.push_back({place, 0, 0});
  roots_.push_back(place);
  push(segment);
  unvisited_.erase(segment);
  for (std::uint32_t x : matching.owners(segment)) {
    for (auto r = graph.first_run(x); r < graph.first_run(x + 1) && !roots_.empty(); ++r) {
      const std::uint32_t oldest = oldest_in(matching.segments().extent(r));
      while (!roots_.empty() && roots_.back() >= oldest) roots_.pop_back();
    }
  }
  set_age(segment, place + 1);
}

std::uint32_t RunComponents::next_child(const RunLists& graph, const RunMatching& matching,
                                        Frame& frame) {
  const auto owners = matching.owners(stacked(frame.place));
  for (; frame.owner < owners.size(); ++frame.owner, frame.run = 0) {
    const std::uint32_t x = owners[frame.owner];
    for (; frame.run < graph[x].size(); ++frame.run) {
      const Extent extent = matching.segments().extent(graph.first_run(x) + frame.run);
      if (const std::uint32_t s = unvisited_.next(extent.first); s < extent.end) return s;
    }
  }
  return kUnmatched;
}

void RunComponents::leave() {
  const std::uint32_t place = path_.back().place;
  path_.pop_back();
  if (roots_.empty() || roots_.back() != place) return;
  roots_.pop_back();
  for (auto k = place; k < height(); ++k) set_age(stacked(k), kOffStack);
  close_from(place);
}

void RunComponents::set_age(std::uint32_t segment, std::uint32_t age) {
  for (std::size_t node = ages_.size() / 2 + segment; node > 0 && ages_[node] != age; node /= 2) {
    ages_[node] = age;
    age = std::min(age, ages_[node ^ 1]);
  }
}

std::uint32_t RunComponents::oldest_in(Extent extent) const {
  std::uint32_t oldest = kOffStack;
  const std::size_t leaves = ages_.size() / 2;
  for (auto lo = leaves + extent.first, hi = leaves + extent.end; lo < hi; lo /= 2, hi /= 2) {
    if (lo % 2 == 1) oldest = std::min(oldest, ages_[lo++]);
    if (hi % 2 == 1) oldest = std::min(oldest, ages_[--hi]);
  }
  return oldest;
}

}  // namespace alldiff
