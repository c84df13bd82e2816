#include "alldiff/search/local/tabu_search.hpp"

#include "alldiff/filter.hpp"

namespace alldiff::search {
namespace {

using engine::View;

constexpr unsigned kTabuHashBits = 10;

/// Drawing from the span finds values quickly only if they are many and dense.
bool is_listed(const engine::Store& store, View x, const Tuning& tuning) {
  return store.size(x) <=
         std::max<Wide>(tuning.count("tabu.moves_weighed"), store.bounds(x).size() / 4);
}

}  // namespace

bool TabuSearch::fits(const engine::Store& store, const AllDifferents& constraints,
                      const Tuning& tuning) {
  Wide entries = 0;
  for (const std::vector<View>& terms : constraints) {
    entries += store.hull(terms).size();
    for (View x : terms) entries += is_listed(store, x, tuning) ? store.size(x) : 0;
  }
  return entries <= tuning.count("tabu.table_entries");
}

TabuSearch::TabuSearch(const engine::Store& store, const AllDifferents& constraints,
                       std::uint64_t seed, const Stop& stop, const Tuning& tuning)
    : store_(store), tuning_(tuning), random_(seed), tabu_(1 << kTabuHashBits) {
  std::vector<Index> cell_of(store.variable_count(), kNobody);
  add_cells(constraints, cell_of);

  std::vector<std::pair<Wide, const std::vector<View>*>> by_slack;
  for (const std::vector<View>& terms : constraints)
    by_slack.emplace_back(store.hull(terms).size() - terms.size(), &terms);
  std::stable_sort(by_slack.begin(), by_slack.end(),
                   [](auto a, auto b) { return a.first < b.first; });
  for (const auto& entry : by_slack) {
    stop.check();
    const Interval hull = store.hull(*entry.second);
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
        std::none_of(members.begin(), members.end(), [&](Index c) { return cells_[c].home; }) &&
        match_home(members, uses, first_slot);
    for (std::size_t i = 0; i < members.size(); ++i) {
      if (is_home) {
        cells_[members[i]].home = uses[i];
      } else {
        cells_[members[i]].uses.push_back(uses[i]);
      }
    }
  }
  for (Index c = 0; c < cells_.size(); ++c) enter(c, cells_[c].held);
}

void TabuSearch::add_cells(const AllDifferents& constraints, std::vector<Index>& cell_of) {
  for (const std::vector<View>& terms : constraints) {
    for (View term : terms) {
      const View x = View::of(term.var());
      if (store_.fixed(x) || cell_of[x.var()] != kNobody) continue;
      cell_of[x.var()] = static_cast<Index>(cells_.size());
      Cell& cell = cells_.emplace_back();
      cell.var = x.var();
      cell.origin = store_.min(x);
      cell.span = static_cast<std::int32_t>(store_.bounds(x).size());
      cell.held = static_cast<std::int32_t>(random_.below(cell.span));
      if (!is_listed(store_, x, tuning_)) continue;
      store_.for_each(x, [&](Value v) {
        cell.choices.push_back(static_cast<std::int32_t>(v - cell.origin));
        return true;
      });
    }
  }
}

template <class Visit>
void TabuSearch::sample_values(const Cell& cell, std::size_t most, Visit visit) {
  const std::size_t count = cell.choices.empty() ? cell.span : cell.choices.size();
  std::size_t next = random_.below(count);
  for (std::size_t n = 0; n < std::min(count, most); ++n) {
    next = count > most ? random_.below(count) : next + 1 == count ? 0 : next + 1;
    const std::int32_t k =
        cell.choices.empty() ? static_cast<std::int32_t>(next) : cell.choices[next];
    if ((!cell.choices.empty() || penalty(cell, k) == 0) && visit(k)) return;
  }
}

/// Gives the members different values in the last constraint that has slots, if a few random values
/// of each hold a matching. Unless domains are nested, they nearly always do.
bool TabuSearch::match_home(std::span<const Index> members, std::span<const Use> uses,
                            Index first_slot) {
  const std::size_t slots = slots_.size() - first_slot;
  for (std::size_t most = tuning_.count("tabu.first_sample");
       most * members.size() <= tuning_.count("tabu.sampled_edges"); most *= 4) {
    ValueGraph graph(slots);
    std::vector<Index> last_taker(slots, kNobody);
    for (Index i = 0; i < members.size(); ++i) {
      graph.add_variable();
      sample_values(cells_[members[i]], most, [&](std::int32_t k) {
        const Index value = uses[i].slot(k) - first_slot;
        if (std::exchange(last_taker[value], i) != i) graph.add_edge(value);
        return false;
      });
    }
    const std::vector<std::uint32_t> matching = maximum_matching(graph);
    if (std::ranges::count(matching, kUnmatched) > 0) continue;
    for (std::size_t i = 0; i < members.size(); ++i)
      cells_[members[i]].held = uses[i].number(first_slot + matching[i]);
    return true;
  }
  return false;
}

std::uint64_t& TabuSearch::tabu_until(Index cell, std::int32_t k) {
  constexpr Word kGoldenRatio = 0x9e3779b97f4a7c15U;
  return tabu_[(Word{cell} << 24 | k) * kGoldenRatio >> (kWordBits - kTabuHashBits)];
}

void TabuSearch::change_troubles(Index cell, int change) {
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

void TabuSearch::enter(Index cell, std::int32_t k) {
  Cell& own = cells_[cell];
  own.held = k;
  if (own.home) slots_[own.home->slot(k)] = {1, cell};
  if (penalty(own, k) != 0) change_troubles(cell, 1);
  for (Use use : own.uses) {
    Slot& slot = slots_[use.slot(k)];
    if (slot.load == 1) change_troubles(slot.holders, 1);
    if (slot.load++ >= 1) change_troubles(cell, 1);
    slot.holders ^= cell;
  }
}

void TabuSearch::leave(Index cell) {
  const Cell& own = cells_[cell];
  if (own.home) slots_[own.home->slot(own.held)] = {};
  if (penalty(own, own.held) != 0) change_troubles(cell, -1);
  for (Use use : own.uses) {
    Slot& slot = slots_[use.slot(own.held)];
    slot.holders ^= cell;
    if (--slot.load >= 1) change_troubles(cell, -1);
    if (slot.load == 1) change_troubles(slot.holders, -1);
  }
}

/// Finds who has to give way, and to where. False if that is beyond its bounds.
bool TabuSearch::plan(Move& move) const {
  const Cell& own = cells_[move.cell];
  if (!own.home || slots_[own.home->slot(move.value)].load == 0) return true;
  move.partner = slots_[own.home->slot(move.value)].holders;
  const Cell& partner = cells_[move.partner];
  move.partner_value = partner.home->number(own.home->slot(own.held));
  return 0 <= move.partner_value && move.partner_value < partner.span;
}

/// The change in cost, found by moving the loads and moving them back.
std::int32_t TabuSearch::cost_of(const Move& move) {
  std::int32_t cost = 0;
  const auto shift = [&](Index cell, std::int32_t to) {
    const Cell& own = cells_[cell];
    cost += penalty(own, to) - penalty(own, own.held);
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

void TabuSearch::make(const Move& move) {
  const std::uint64_t tenure = 1 + random_.below(tuning_.count("tabu.tenure"));
  for (Index cell : {move.cell, move.partner}) {
    if (cell == kNobody) continue;
    tabu_until(cell, cells_[cell].held) = moves_ + tenure;
    leave(cell);
  }
  enter(move.cell, move.value);
  if (move.partner != kNobody) enter(move.partner, move.partner_value);
}

std::uint64_t TabuSearch::step() {
  ++moves_;
  Move best;
  std::int32_t least = std::numeric_limits<std::int32_t>::max();
  std::uint32_t ties = 0;
  std::size_t weighed = 0;
  std::size_t next = random_.below(troubled_.size());
  for (std::size_t n = 0;
       n < troubled_.size() && weighed < tuning_.count("tabu.moves_weighed") && least >= 0; ++n) {
    if (++next == troubled_.size()) next = 0;
    const Index cell = troubled_[next];
    sample_values(cells_[cell], tuning_.count("tabu.moves_weighed"), [&](std::int32_t k) {
      ++weighed;
      Move move{cell, kNobody, k};
      if (k == cells_[cell].held || tabu_until(cell, k) > moves_ || !plan(move)) return false;
      const std::int32_t cost = cost_of(move);
      if (cost > least) return false;
      ties = cost < least ? 1 : ties + 1;
      least = cost;
      if (ties == 1 || random_.below(ties) == 0) best = move;
      return least < 0;
    });
  }
  if (best.cell != kNobody) make(best);
  return tuning_.count("tabu.ticks_per_move") * (weighed + 1);
}

std::vector<engine::Atom> TabuSearch::assignment() const {
  std::vector<engine::Atom> atoms;
  atoms.reserve(cells_.size());
  for (const Cell& cell : cells_)
    atoms.push_back(View::of(cell.var).equals(cell.origin + cell.held));
  return atoms;
}

}  // namespace alldiff::search
