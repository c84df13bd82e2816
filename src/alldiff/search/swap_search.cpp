#include "alldiff/search/swap_search.hpp"

#include "alldiff/filter.hpp"

namespace alldiff::search {
namespace {

using engine::View;

constexpr Wide kMostTableEntries = 1 << 25;

/// A step weighs the moves of one troubled variable after another until it has seen this many.
constexpr std::size_t kMovesWeighed = 200;

/// A value that was left stays tabu for up to this many moves. On quasigroups, longer tenures left
/// more clashes, and weighting the clashes did not help.
constexpr std::uint32_t kLongestTenure = 15;

Interval hull_of(const engine::Store& store, const std::vector<View>& terms) {
  Interval hull{engine::kLimit, -engine::kLimit};
  for (View x : terms) hull = {std::min(hull.lo, store.min(x)), std::max(hull.hi, store.max(x))};
  return hull;
}

}  // namespace

bool SwapSearch::fits(const engine::Store& store, const Constraints& constraints) {
  Wide entries = 0;
  for (const std::vector<View>& terms : constraints)
    entries += hull_of(store, terms).size() * (terms.size() + 1);
  return entries <= kMostTableEntries;
}

SwapSearch::SwapSearch(const engine::Store& store, const Constraints& constraints,
                       std::uint64_t seed)
    : random_(seed) {
  std::vector<Index> cell_of(store.variable_count(), kNobody);
  add_cells(store, constraints, cell_of);

  std::vector<std::pair<Wide, const std::vector<View>*>> by_slack;
  for (const std::vector<View>& terms : constraints)
    by_slack.emplace_back(hull_of(store, terms).size() - terms.size(), &terms);
  std::stable_sort(by_slack.begin(), by_slack.end(),
                   [](auto a, auto b) { return a.first < b.first; });
  for (const auto& entry : by_slack) {
    const Interval hull = hull_of(store, *entry.second);
    const auto first_slot = static_cast<Index>(slots_.size());
    slots_.resize(slots_.size() + static_cast<std::size_t>(hull.size()));
    std::vector<Index> members;
    std::vector<Use> uses;
    for (View x : *entry.second) {
      if (store.fixed(x)) continue;
      members.push_back(cell_of[x.var()]);
      const Value at_origin = x.from_var(cells_[members.back()].origin) - hull.lo;
      uses.push_back(
          {static_cast<std::int32_t>(first_slot + at_origin), engine::is_negated(x.side) ? -1 : 1});
    }
    std::vector<Index> sorted = members;
    std::sort(sorted.begin(), sorted.end());
    const bool is_home =
        std::adjacent_find(sorted.begin(), sorted.end()) == sorted.end() &&
        std::none_of(members.begin(), members.end(), [&](Index c) { return cells_[c].home; });
    for (std::size_t i = 0; i < members.size(); ++i) {
      if (is_home) {
        cells_[members[i]].home = uses[i];
      } else {
        cells_[members[i]].uses.push_back(uses[i]);
      }
    }
    if (is_home) match_home(members, first_slot, static_cast<Index>(hull.size()));
  }
  for (Index c = 0; c < cells_.size(); ++c) enter(c, cells_[c].held);
}

void SwapSearch::add_cells(const engine::Store& store, const Constraints& constraints,
                           std::vector<Index>& cell_of) {
  for (const std::vector<View>& terms : constraints) {
    for (View term : terms) {
      const View x = View::of(term.var());
      if (store.fixed(x) || cell_of[x.var()] != kNobody) continue;
      cell_of[x.var()] = static_cast<Index>(cells_.size());
      Cell& cell = cells_.emplace_back();
      cell.var = x.var();
      cell.origin = store.min(x);
      cell.span = static_cast<std::int32_t>(store.bounds(x).size());
      cell.marks = static_cast<Index>(marks_.size());
      marks_.resize(marks_.size() + cell.span);
      for (Value v : store.domain(x).values()) {
        cell.choices.push_back(static_cast<std::int32_t>(v - cell.origin));
        marks_[cell.marks + cell.choices.back()].penalty = 0;
      }
      random_.shuffle(cell.choices);
      cell.held = cell.choices.front();
    }
  }
}

void SwapSearch::match_home(const std::vector<Index>& members, Index first_slot, Index slots) {
  ValueGraph graph(slots);
  for (Index c : members) {
    graph.add_variable();
    for (std::int32_t k : cells_[c].choices) graph.add_edge(cells_[c].home->slot(k) - first_slot);
  }
  const std::vector<std::uint32_t> matching = maximum_matching(graph);
  for (std::size_t i = 0; i < members.size(); ++i) {
    Cell& cell = cells_[members[i]];
    cell.held =
        (static_cast<std::int32_t>(first_slot + matching[i]) - cell.home->first) * cell.home->step;
  }
}

void SwapSearch::change_troubles(Index cell, int change) {
  Cell& own = cells_[cell];
  own.troubles += change;
  if (change > 0 && own.troubles == 1) {
    own.place = static_cast<Index>(troubled_.size());
    troubled_.push_back(cell);
  } else if (own.troubles == 0) {
    troubled_[own.place] = troubled_.back();
    cells_[troubled_.back()].place = own.place;
    troubled_.pop_back();
  }
}

void SwapSearch::enter(Index cell, std::int32_t k) {
  Cell& own = cells_[cell];
  own.held = k;
  if (own.home) slots_[own.home->slot(k)] = {1, cell};
  if (mark(cell, k).penalty != 0) change_troubles(cell, 1);
  for (Use use : own.uses) {
    Slot& slot = slots_[use.slot(k)];
    if (slot.load == 1) change_troubles(slot.holders, 1);
    if (slot.load++ >= 1) change_troubles(cell, 1);
    slot.holders ^= cell;
  }
}

void SwapSearch::leave(Index cell) {
  const Cell& own = cells_[cell];
  if (own.home) slots_[own.home->slot(own.held)] = {};
  if (mark(cell, own.held).penalty != 0) change_troubles(cell, -1);
  for (Use use : own.uses) {
    Slot& slot = slots_[use.slot(own.held)];
    slot.holders ^= cell;
    if (--slot.load >= 1) change_troubles(cell, -1);
    if (slot.load == 1) change_troubles(slot.holders, -1);
  }
}

/// Finds who has to give way, and to where. False if that is beyond its bounds.
bool SwapSearch::plan(Move& move) const {
  const Cell& own = cells_[move.cell];
  if (!own.home || slots_[own.home->slot(move.value)].load == 0) return true;
  move.partner = slots_[own.home->slot(move.value)].holders;
  const Cell& partner = cells_[move.partner];
  move.partner_value = (static_cast<std::int32_t>(own.home->slot(own.held)) - partner.home->first) *
                       partner.home->step;
  return 0 <= move.partner_value && move.partner_value < partner.span;
}

/// The change in cost, found by moving the loads and moving them back.
std::int32_t SwapSearch::cost_of(const Move& move) {
  std::int32_t cost = 0;
  const auto shift = [&](Index cell, std::int32_t to) {
    const Cell& own = cells_[cell];
    cost += mark(cell, to).penalty - mark(cell, own.held).penalty;
    for (Use use : own.uses) {
      Slot& left = slots_[use.slot(own.held)];
      Slot& entered = slots_[use.slot(to)];
      cost -= --left.load > 0 ? 1 : 0;
      cost += entered.load++ > 0 ? 1 : 0;
    }
  };
  const auto unshift = [&](Index cell, std::int32_t to) {
    for (Use use : cells_[cell].uses) {
      ++slots_[use.slot(cells_[cell].held)].load;
      --slots_[use.slot(to)].load;
    }
  };
  shift(move.cell, move.value);
  if (move.partner != kNobody) {
    shift(move.partner, move.partner_value);
    unshift(move.partner, move.partner_value);
  }
  unshift(move.cell, move.value);
  return cost;
}

void SwapSearch::make(const Move& move) {
  const auto tenure = static_cast<std::uint32_t>(1 + random_.below(kLongestTenure));
  for (Index cell : {move.cell, move.partner}) {
    if (cell == kNobody) continue;
    mark(cell, cells_[cell].held).tabu_until = moves_ + tenure;
    leave(cell);
  }
  enter(move.cell, move.value);
  if (move.partner != kNobody) enter(move.partner, move.partner_value);
}

std::size_t SwapSearch::step() {
  ++moves_;
  Move best;
  std::int32_t least = std::numeric_limits<std::int32_t>::max();
  std::uint32_t ties = 0;
  std::size_t weighed = 0;
  std::size_t next = random_.below(troubled_.size());
  for (std::size_t n = 0; n < troubled_.size() && weighed < kMovesWeighed; ++n) {
    if (++next == troubled_.size()) next = 0;
    const Index cell = troubled_[next];
    weighed += cells_[cell].choices.size();
    for (std::int32_t k : cells_[cell].choices) {
      Move move{cell, kNobody, k};
      if (k == cells_[cell].held || mark(cell, k).tabu_until > moves_ || !plan(move)) continue;
      const std::int32_t cost = cost_of(move);
      if (cost > least) continue;
      ties = cost < least ? 1 : ties + 1;
      least = cost;
      if (ties == 1 || random_.below(ties) == 0) best = move;
    }
  }

  if (best.cell != kNobody) make(best);
  return weighed;
}

std::vector<engine::Atom> SwapSearch::assignment() const {
  std::vector<engine::Atom> atoms;
  atoms.reserve(cells_.size());
  for (const Cell& cell : cells_)
    atoms.push_back(View::of(cell.var).equals(cell.origin + cell.held));
  return atoms;
}

}  // namespace alldiff::search
