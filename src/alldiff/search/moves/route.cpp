#include "alldiff/search/moves/route.hpp"

#include <algorithm>
#include <cmath>

namespace alldiff::search::moves {
namespace {

constexpr float kNoArc = HUGE_VALF;

constexpr std::size_t kFewestStops = 5;
constexpr std::size_t kMostStops = 2048;

/// The chance that a new neighbour is any node, not a near one, and that a stretch is of any
/// length.
constexpr double kFarChance = 0.1;
constexpr double kLongChance = 0.3;
constexpr Index kShortStretch = 3;

/// An arc that is missing costs several times what any two others differ by.
Tour tour_over(Index nodes, std::vector<float> costs) {
  float least = 0;
  float most = 0;
  for (float cost : costs) {
    least = std::min(least, cost);
    if (cost != kNoArc) most = std::max(most, cost);
  }
  std::replace(costs.begin(), costs.end(), kNoArc, most + 4 * (most - least) + 1);
  return {nodes, std::move(costs)};
}

Tour tour_of(const Layout& layout, const Loop& loop) {
  const auto nodes = static_cast<Index>(loop.successors.size());
  std::vector<float> costs;
  costs.reserve(std::size_t{nodes} * nodes);
  for (Index a = 0; a < nodes; ++a) {
    const Operand x = loop.successors[a];
    const Cell& cell = layout.graph.cells[x.cell];
    for (Index b = 0; b < nodes; ++b) {
      costs.push_back(a == b || !cell.allows(x.solve(b)) ? kNoArc
                                                         : static_cast<float>(layout.prices.alone(
                                                               x.cell, cell.range, x.solve(b))));
    }
  }
  return tour_over(nodes, std::move(costs));
}

/// The matrix of a home's arcs, from what consecutive terms pay.
class ArcReader {
 public:
  ArcReader(const Layout& layout, const Seating& seating, Index nodes)
      : layout_(layout),
        seating_(seating),
        nodes_(nodes),
        costs_(std::size_t{nodes} * nodes, kNoArc) {}

  void read_pair(Index term, const PriceList::Pair& pair) {
    const Interval rows = layout_.graph.cells[pair.a].range;
    const Interval columns = layout_.graph.cells[pair.b].range;
    const double* entry = layout_.prices.tables[pair.table].data();
    for (Value x = rows.lo; x <= rows.hi; ++x) {
      const Index from = seating_.seat_for(term, x);
      for (Value y = columns.lo; y <= columns.hi; ++y, ++entry) {
        const Index to = seating_.seat_for(term + 1, y);
        if (from != kNone && to != kNone && from != to)
          arc(from, to) = static_cast<float>(pair.times * *entry);
      }
    }
  }

  /// What a term at an end pays alone is the arc between it and the depot.
  void read_end(Index term) {
    const CellId cell = seating_.terms()[term].cell;
    const Interval range = layout_.graph.cells[cell].range;
    for (Value v = range.lo; v <= range.hi; ++v) {
      if (const Index seat = seating_.seat_for(term, v); seat != kNone) {
        (term == 0 ? arc(nodes_ - 1, seat) : arc(seat, nodes_ - 1)) =
            static_cast<float>(layout_.prices.alone(cell, range, v));
      }
    }
  }

  [[nodiscard]] Tour tour() { return tour_over(nodes_, std::move(costs_)); }

 private:
  float& arc(Index from, Index to) { return costs_[std::size_t{from} * nodes_ + to]; }

  const Layout& layout_;
  const Seating& seating_;
  Index nodes_;
  std::vector<float> costs_;
};

}  // namespace

Route::Route(const Layout& layout, const Loop& loop) : tour_(tour_of(layout, loop)), loop_(&loop) {}

std::optional<Route> Route::by_position(const Layout& layout, const Seating& seating) {
  const Operands& terms = seating.terms();
  if (layout.prices.pairs.empty() || terms.size() < kFewestStops ||
      seating.seat_count() > kMostStops || !seating.is_distinct())
    return std::nullopt;
  const auto pair_of = [&](Index a, Index b) -> const PriceList::Pair* {
    const std::span<const PriceList::Pair> pairs = layout.prices.pairs_of(terms[a].cell);
    const auto found = std::ranges::find(pairs, terms[b].cell, &PriceList::Pair::b);
    return found == pairs.end() ? nullptr : &*found;
  };
  const auto last = static_cast<Index>(terms.size() - 1);
  std::size_t all = 0;
  std::size_t along = 0;
  for (Index k = 0; k <= last; ++k) {
    all += layout.prices.pairs_of(terms[k].cell).size();
    along += k < last && pair_of(k, k + 1) != nullptr ? 2 : 0;
  }
  if (along == 0 || 3 * along < 2 * all) return std::nullopt;

  const bool has_depot = pair_of(last, 0) == nullptr;
  ArcReader reader(layout, seating, seating.seat_count() + (has_depot ? 1 : 0));
  Index table = kNone;
  for (Index k = 0; k < last; ++k) {
    const PriceList::Pair* pair = pair_of(k, k + 1);
    if (pair != nullptr && std::exchange(table, pair->table) != pair->table)
      reader.read_pair(k, *pair);
  }
  for (Index end : {Index{0}, last}) {
    if (has_depot) reader.read_end(end);
  }
  return Route(reader.tour(), seating, has_depot);
}

void Route::link(Index from, Index to, Move& move) const {
  move.push_back({loop_->successors[from].cell, loop_->successors[from].solve(to)});
  if (!loop_->predecessors.empty())
    move.push_back({loop_->predecessors[to].cell, loop_->predecessors[to].solve(from)});
}

void Route::arrange(std::span<Value> values, Random& random) {
  join_up(values, random);
  for (Index node = 0; node < loop_->predecessors.size(); ++node) {
    const Operand back = loop_->predecessors[loop_->successors[node].in(values)];
    values[back.cell] = back.solve(node);
  }
  forget();
}

/// Where the successor that is asked for has been visited, it goes to the nearest that has not.
void Route::join_up(std::span<Value> values, Random& random) const {
  const Operands& successors = loop_->successors;
  const Index nodes = tour_.node_count();
  std::vector<Index> left;
  std::vector<bool> is_left(nodes);
  for (Index node = 0; node < nodes; ++node) {
    is_left[node] = !loop_->partial || successors[node].in(values) != node;
    if (is_left[node]) left.push_back(node);
  }
  if (left.empty()) return;
  const Index start = left[random.below(left.size())];
  for (Index node = start, count = 1;; ++count) {
    is_left[node] = false;
    auto next = static_cast<Index>(count == left.size() ? start : successors[node].in(values));
    if (count < left.size() && !is_left[next]) {
      const auto key = [&](Index other) {
        return is_left[other] ? tour_.cost(node, other) : kNoArc;
      };
      next = *std::ranges::min_element(left, {}, key);
    }
    values[successors[node].cell] = successors[node].solve(next);
    if ((node = next) == start) return;
  }
}

void Route::read(Values values) {
  order_.clear();
  if (seating_ != nullptr) {
    if (has_depot_) order_.push_back(seating_->seat_count());
    for (Index term = 0; term < seating_->terms().size(); ++term)
      order_.push_back(seating_->seat_of(term));
  } else {
    const auto after = [&](Index node) {
      return static_cast<Index>(loop_->successors[node].in(values));
    };
    Index start = 0;
    while (start + 1 < tour_.node_count() && after(start) == start) ++start;
    order_.push_back(start);
    while (after(order_.back()) != start) order_.push_back(after(order_.back()));
  }
  tour_.assign(order_);
  is_current_ = true;
}

bool Route::write(Values values, Move& move) const {
  const std::span<const Index> order = tour_.order();
  const Interval edited = tour_.edited();
  if (seating_ != nullptr) {
    for (auto place = static_cast<Index>(edited.lo); place <= edited.hi; ++place) {
      if (!seating_->put(place - (has_depot_ ? 1 : 0), order[place], move)) return false;
    }
    return true;
  }
  for (Value place = edited.lo - 1; place <= edited.hi; ++place) {
    const Index node = order[place];
    if (loop_->successors[node].in(values) != tour_.after(node))
      link(node, tour_.after(node), move);
  }
  return true;
}

/// Of a partial loop: `other` joins after the node or in its place, or else the node leaves.
bool Route::toggle(Index node, Index other, Random& random, Move& move) const {
  if (!tour_.visits(node)) std::swap(node, other);
  if (!tour_.visits(node)) return false;
  const Index before = tour_.before(node);
  if (!tour_.visits(other) && (before == node || random.chance(0.5))) {
    link(node, other, move);
    link(other, tour_.after(node), move);
    return true;
  }
  if (before == node) return false;
  link(node, node, move);
  link(before, tour_.visits(other) ? tour_.after(node) : other, move);
  if (!tour_.visits(other)) link(other, tour_.after(node), move);
  return true;
}

bool Route::propose(Edit edit, Index term, std::optional<Value> wish, double allowance,
                    Values values, Random& random, Move& move) {
  if (!is_current_) read(values);
  const Index node = seating_ != nullptr ? seating_->seat_of(term) : term;
  const std::span<const Index> near = tour_.near(node);
  auto other = static_cast<Index>(random.chance(kFarChance) ? random.below(tour_.node_count())
                                                            : near[random.below(near.size())]);
  if (loop_ != nullptr && wish && random.chance(0.5))
    other = static_cast<Index>(loop_->successors[term].at(*wish));
  if (other >= tour_.node_count() || other == node) return false;
  if (edit == Edit::toggle)
    return loop_ != nullptr && loop_->partial && toggle(node, other, random, move);
  if (!tour_.visits(node) || !tour_.visits(other)) return false;

  bool found = false;
  if (edit == Edit::two_opt) found = tour_.two_opt(node, other, allowance, random);
  if (edit == Edit::kick) found = tour_.kick(node, allowance, random);
  if (edit == Edit::or_opt) {
    const Index longest = random.chance(kLongChance) ? tour_.node_count() : kShortStretch;
    found = tour_.or_opt(node, other, longest, allowance, random);
  }
  found = found && write(values, move);
  tour_.revert();
  return found;
}

}  // namespace alldiff::search::moves
