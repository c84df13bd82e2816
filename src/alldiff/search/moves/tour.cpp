#include "alldiff/search/moves/tour.hpp"

#include <algorithm>
#include <numeric>

namespace alldiff::search::moves {
namespace {

constexpr std::size_t kNearNodes = 8;

/// The stretches of a double bridge have up to this many nodes each.
constexpr Index kLongestBridge = 30;

/// A descent ends after so many visits for each node, as rounding could make it circle.
constexpr std::size_t kMostVisits = 20;

}  // namespace

Tour::Tour(Index nodes, std::vector<float> costs)
    : nodes_(nodes),
      costs_(std::move(costs)),
      near_count_(std::min<std::size_t>(kNearNodes, nodes - 1)),
      places_(nodes, kNone),
      is_awake_(nodes) {
  std::vector<Index> others(nodes - 1);
  for (Index a = 0; a < nodes; ++a) {
    // Counting on from the node itself spreads ties.
    const auto key = [&](Index step) { return std::pair(cost(a, (a + step) % nodes), step); };
    std::iota(others.begin(), others.end(), 1);
    std::partial_sort(others.begin(), others.begin() + static_cast<std::ptrdiff_t>(near_count_),
                      others.end(), [&](Index s, Index t) { return key(s) < key(t); });
    for (std::size_t k = 0; k < near_count_; ++k) near_.push_back((a + others[k]) % nodes);
    for (Index b = 0; b < a; ++b) is_symmetric_ = is_symmetric_ && cost(a, b) == cost(b, a);
  }
}

void Tour::assign(std::span<const Index> order) {
  for (Index node : order_) places_[node] = kNone;
  order_.assign(order.begin(), order.end());
  kept_ = order_;
  for (Index place = 0; place < order_.size(); ++place) places_[order_[place]] = place;
  edited_ = {};
  ticks_ += order_.size();
}

void Tour::revert() {
  for (Value place = edited_.lo; place <= edited_.hi; ++place)
    places_[order_[place] = kept_[place]] = static_cast<Index>(place);
  ticks_ += static_cast<std::uint64_t>(edited_.size());
  edited_ = {};
}

double Tour::cost_of_reversing(Index first, Index last) {
  if (is_symmetric_) return 0;
  double change = 0;
  for (Index k = first; k < last; ++k)
    change += double{cost(order_[k + 1], order_[k])} - edge_cost(k);
  ticks_ += last - first;
  return change;
}

std::optional<Tour::Exchange> Tour::reversal(Index e, Index f) {
  if (e > f) std::swap(e, f);
  if (f - e < 2) return std::nullopt;
  ticks_ += 3;
  const double change = double{cost(order_[e], order_[f])} + cost(order_[e + 1], order_[next(f)]) -
                        edge_cost(e) - edge_cost(f) + cost_of_reversing(e + 1, f);
  return Exchange{.edges = {e, f, f}, .reverse_first = true, .cost = change};
}

/// The cheapest of the ways to replace all three edges.
std::optional<Tour::Exchange> Tour::best_exchange(std::array<Index, 3> edges, bool may_reverse) {
  for (int k : {0, 1, 0}) {
    if (edges[k] > edges[k + 1]) std::swap(edges[k], edges[k + 1]);
  }
  if (edges[0] == edges[1] || edges[1] == edges[2]) return std::nullopt;
  ticks_ += 8;
  // The tour is ... a, b ... c, d ... e, f ...
  const Index a = order_[edges[0]];
  const Index b = order_[edges[0] + 1];
  const Index c = order_[edges[1]];
  const Index d = order_[edges[1] + 1];
  const Index e = order_[edges[2]];
  const Index f = order_[next(edges[2])];
  const double removed = double{cost(a, b)} + cost(c, d) + cost(e, f);
  Exchange best{edges, false, false, true, double{cost(a, d)} + cost(e, b) + cost(c, f) - removed};
  if (!may_reverse) return best;
  const double first = cost_of_reversing(edges[0] + 1, edges[1]) - removed;
  const double second = cost_of_reversing(edges[1] + 1, edges[2]) - removed;
  for (const Exchange& other :
       {Exchange{edges, true, false, true, first + cost(a, d) + cost(e, c) + cost(b, f)},
        Exchange{edges, false, true, true, second + cost(a, e) + cost(d, b) + cost(c, f)},
        Exchange{edges, true, true, false,
                 first + second + removed + cost(a, c) + cost(b, e) + cost(d, f)}}) {
    if (other.cost < best.cost) best = other;
  }
  return best;
}

void Tour::make(const Exchange& exchange) {
  const auto [e, f, g] = exchange.edges;
  const auto at = [this](Index edge) { return order_.begin() + edge + 1; };
  if (exchange.reverse_first) std::reverse(at(e), at(f));
  if (exchange.reverse_second) std::reverse(at(f), at(g));
  if (exchange.swap) std::rotate(at(e), at(f), at(g));
  for (Index place = e + 1; place <= g; ++place) places_[order_[place]] = place;
  edited_ = edited_.empty()
                ? Interval{e + 1, g}
                : Interval{std::min<Value>(edited_.lo, e + 1), std::max<Value>(edited_.hi, g)};
  ticks_ += (g - e) / 2;
}

bool Tour::two_opt(Index a, Index b, double allowance, Random& random) {
  const std::optional<Exchange> exchange =
      random.chance(0.5) ? reversal(places_[a], places_[b])
                         : reversal(previous(places_[a]), previous(places_[b]));
  if (!exchange || exchange->cost > allowance) return false;
  make(*exchange);
  return true;
}

bool Tour::or_opt(Index a, Index b, Index longest, double allowance, Random& random) {
  const auto size = static_cast<Index>(order_.size());
  const auto length = static_cast<Index>(1 + random.below(std::min(longest, size)));
  const bool starts_at_b = !is_symmetric_ || random.chance(0.5);
  const Index into = previous(starts_at_b ? places_[b] : (places_[b] + size + 1 - length) % size);
  const Index target = !is_symmetric_ || random.chance(0.5) ? places_[a] : previous(places_[a]);
  // Side constraints may want the stretch as it is, though it is cheaper reversed.
  const std::optional<Exchange> exchange =
      best_exchange({into, (into + length) % size, target}, is_symmetric_ && random.chance(0.5));
  if (!exchange || exchange->cost > allowance) return false;
  make(*exchange);
  return true;
}

/// Replaces an edge of the node by a cheaper one, and goes on from the end that this frees while
/// the gain so far is positive (Lin and Kernighan 1973), for up to three edges.
std::optional<Tour::Exchange> Tour::find_gain(Index node, bool forward) {
  const auto edge_at = [this](Index v, bool out) {
    return out ? places_[v] : previous(places_[v]);
  };
  const Index first = edge_at(node, forward);
  const auto gains = [](const std::optional<Exchange>& exchange) {
    return exchange && exchange->cost < 0;
  };
  for (Index b : near(node)) {
    const double gain = edge_cost(first) - cost(node, b);
    if (gain <= 0) break;
    if (!visits(b)) continue;
    if (is_symmetric_) {
      if (auto exchange = reversal(first, edge_at(b, forward)); gains(exchange)) return exchange;
    }
    for (const bool out : {false, true}) {
      if (out && !is_symmetric_) break;
      const Index second = edge_at(b, out);
      const Index freed = out ? after(b) : before(b);
      for (Index c : near(freed)) {
        if (gain + edge_cost(second) - cost(freed, c) <= 0) break;
        for (int side = 0; side < (is_symmetric_ ? 2 : 1) && visits(c); ++side) {
          auto exchange = best_exchange({first, second, edge_at(c, side == 1)}, is_symmetric_);
          if (gains(exchange)) return exchange;
        }
      }
    }
  }
  return std::nullopt;
}

void Tour::wake(Index edge) {
  for (Index node : {order_[edge], order_[next(edge)]}) {
    if (!is_awake_[node]) awake_.push_back(node);
    is_awake_[node] = true;
  }
}

bool Tour::kick(Index node, double allowance, Random& random) {
  const auto size = static_cast<Index>(order_.size());
  if (size < 5) return false;
  std::array<Index, 4> edges{places_[node]};
  for (std::size_t k = 1; k < edges.size(); ++k)
    edges[k] = (edges[k - 1] + 1 + random.below(std::min(kLongestBridge, (size - 1) / 3))) % size;
  std::sort(edges.begin(), edges.end());
  for (Index edge : edges) wake(edge);

  // Stretches B C D become C D B, and then D C B.
  const auto [e, f, g, h] = edges;
  double change = 0;
  for (const std::array<Index, 3>& step :
       {std::array{e, f, h}, std::array{e, e + g - f, e + h - f}}) {
    const Exchange exchange = *best_exchange(step, false);
    make(exchange);
    change += exchange.cost;
  }
  for (std::size_t k = 0; k < awake_.size(); ++k) {
    const Index next_node = awake_[k];
    is_awake_[next_node] = false;
    ticks_ += 8;
    std::optional<Exchange> exchange = find_gain(next_node, true);
    if (!exchange && is_symmetric_) exchange = find_gain(next_node, false);
    if (!exchange || k > kMostVisits * size) continue;
    for (Index edge : exchange->edges) wake(edge);
    make(*exchange);
    change += exchange->cost;
  }
  awake_.clear();
  if (change > allowance) revert();
  return change <= allowance;
}

}  // namespace alldiff::search::moves
