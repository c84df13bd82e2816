#include "alldiff/relaxation/subtours.hpp"

#include <algorithm>
#include <array>
#include <set>

#include "alldiff/graph/light_cuts.hpp"

namespace alldiff::relaxation {
namespace {

constexpr double kLeastSubtourViolation = 1e-3;

/// Some arc leaves a set, unless `inner` or `outer`, a node on either side, is left out of the
/// tour. Or, where that is shorter to say: the arcs within it are fewer than its nodes.
Row subtour_row(const Tour& tour, const std::vector<bool>& inside, std::uint32_t inner,
                std::uint32_t outer) {
  std::ptrdiff_t balance = 0;
  for (const Tour::Arc& arc : tour.arcs)
    balance += inside[arc.from] ? (inside[arc.to] ? 1 : -1) : 0;
  const bool by_leaving = balance > 0;
  Row row{{},
          -kLargestSum,
          (by_leaving ? 0 : std::count(inside.begin(), inside.end(), true)) - 1,
          Row::Use::once};
  for (const auto& [from, to, column] : tour.arcs) {
    int coefficient = !inside[from] ? 0 : int{inside[to]} - int{by_leaving};
    coefficient -= from == to && (from == inner || from == outer) ? 1 : 0;
    if (column == kOne) {
      row.hi -= coefficient;
    } else if (coefficient != 0) {
      row.entries.push_back({column, coefficient});
    }
  }
  gather(row.entries);
  return row;
}

}  // namespace

std::vector<Row> find_subtours(const Tour& tour, std::span<const double> values,
                               std::uint64_t& work, Lookout& lookout) {
  std::vector<Link> links;
  std::vector<double> loops(tour.nodes);
  for (const auto& [from, to, column] : tour.arcs) {
    const double weight = column == kOne ? 1 : values[column];
    if (weight < 1e-9) continue;
    from == to ? void(loops[from] += weight) : links.push_back({from, to, weight});
  }
  work += 2 * tour.arcs.size();

  std::vector<Row> rows;
  std::set<std::vector<bool>> seen;
  for (const auto& members :
       find_light_cuts(tour.nodes, links, 2 - 2 * kLeastSubtourViolation, work)) {
    const bool is_small = 2 * members.size() <= tour.nodes;
    std::vector<bool> inside(tour.nodes, !is_small);
    for (std::uint32_t node : members) inside[node] = is_small;
    std::array<std::uint32_t, 2> surest{tour.nodes, tour.nodes};
    for (std::uint32_t node = 0; node < tour.nodes; ++node) {
      std::uint32_t& best = surest[inside[node] ? 1 : 0];
      if (best == tour.nodes || loops[node] < loops[best]) best = node;
    }
    double leaving = loops[surest[0]] + loops[surest[1]];
    for (const Link& link : links) leaving += inside[link.a] && !inside[link.b] ? link.weight : 0;
    work += 4 * (tour.nodes + links.size());
    if (leaving > 1 - kLeastSubtourViolation || !seen.insert(inside).second) continue;
    rows.push_back(subtour_row(tour, inside, surest[1], surest[0]));
    work += 6 * tour.arcs.size();
    lookout.pass(tour.arcs.size());
  }
  return rows;
}

}  // namespace alldiff::relaxation
