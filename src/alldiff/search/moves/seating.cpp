#include "alldiff/search/moves/seating.hpp"

#include <algorithm>
#include <numeric>

namespace alldiff::search::moves {
namespace {

/// A path for a move tries this many values of each term, and visits at most this many terms.
constexpr std::size_t kPathBreadth = 3;
constexpr std::size_t kMostPathTerms = 24;

/// Vacancies offered to a term before a path is looked for.
constexpr int kVacanciesTried = 8;

/// Seating everyone may take these, and a hundred for each term.
constexpr std::uint64_t kMostArrangingTicks = 1 << 26;

}  // namespace

Seating::Seating(const Graph& graph, Home home)
    : graph_(graph),
      tally_(std::move(home.tally)),
      partners_(std::move(home.partners)),
      labels_(std::move(home.labels)),
      loads_(tally_.limits.size()),
      parents_(tally_.terms.size()),
      visits_(tally_.limits.size()) {}

bool Seating::is_distinct() const {
  return std::ranges::all_of(tally_.limits, [](Tally::Limit limit) { return limit.most <= 1; });
}

inline bool Seating::allows(Index term, Index seat) const {
  return graph_.allows(tally_.terms[term], value_of(seat)) &&
         (partners_.empty() || graph_.allows(partners_[seat], labels_[term]));
}

Index Seating::seat_for(Index term, Value cell_value) const {
  const Operand x = tally_.terms[term];
  if (!graph_.cells[x.cell].range.contains(cell_value)) return kNone;
  const auto seat = static_cast<Index>(x.at(cell_value) - tally_.first);
  return tally_.limits[seat].most > 0 && allows(term, seat) ? seat : kNone;
}

void Seating::sit(Index term, Index seat) {
  if (const Index left = std::exchange(seats_[term], seat); left != kNone) {
    holders_.leave(left, term);
    --loads_[left];
    if (!is_listed_[left]) vacant_.push_back(left);
    is_listed_[left] = true;
  }
  holders_.enter(seat, term);
  ++loads_[seat];
}

void Seating::note(Index term, Value cell_value) {
  sit(term, static_cast<Index>(tally_.terms[term].at(cell_value) - tally_.first));
}

Index Seating::vacancy(Random& random) {
  while (!vacant_.empty()) {
    Index& seat = vacant_[random.below(vacant_.size())];
    if (has_room(seat)) return seat;
    is_listed_[seat] = false;
    seat = vacant_.back();
    vacant_.pop_back();
  }
  return kNone;
}

bool Seating::arrange(std::span<Value> values, Random& random, const Stop& stop) {
  const Operands& terms = tally_.terms;
  seats_.assign(terms.size(), kNone);
  loads_.assign(loads_.size(), 0);
  holders_.reset(loads_.size(), terms.size());
  vacant_.resize(loads_.size());
  std::iota(vacant_.begin(), vacant_.end(), 0);
  is_listed_.assign(loads_.size(), true);

  std::vector<Index> order(terms.size());
  std::iota(order.begin(), order.end(), 0);
  random.shuffle(order);
  // An augmenting path empties no seat, so lower limits that are met first stay met.
  for (const bool to_least : {true, false}) {
    for (Index term : order) {
      const Index seat = seat_for(term, values[terms[term].cell]);
      if (seats_[term] == kNone && seat != kNone && has_room(seat, to_least)) sit(term, seat);
    }
    if (!fill(order, to_least, random, stop)) return false;
  }
  for (Index term = 0; term < terms.size(); ++term) {
    values[terms[term].cell] = terms[term].solve(value_of(seats_[term]));
    if (partners_.empty()) continue;
    const Operand partner = partners_[seats_[term]];
    values[partner.cell] = partner.solve(labels_[term]);
  }
  ticks_ += 8 * terms.size() + loads_.size();
  return true;
}

/// Seats further terms until the lower limits are met, or else until all are seated.
bool Seating::fill(std::span<const Index> order, bool to_least, Random& random, const Stop& stop) {
  std::int64_t wanted = to_least ? 0 : std::ranges::count(seats_, kNone);
  for (Index seat = 0; to_least && seat < seat_count(); ++seat)
    wanted += tally_.limits[seat].least - loads_[seat];
  const std::uint64_t deadline = ticks_ + kMostArrangingTicks + 100 * order.size();
  for (Index term : order) {
    if (wanted == 0 || ticks_ > deadline) break;
    if (seats_[term] != kNone) continue;
    for (int tries = 0; tries < kVacanciesTried && seats_[term] == kNone; ++tries) {
      const Index seat = vacancy(random);
      if (seat != kNone && has_room(seat, to_least) && allows(term, seat)) sit(term, seat);
    }
    if (seats_[term] == kNone) {
      stop.check();
      if (!find_path(term, {.to_least = to_least, .breadth = kPathBreadth}, random) &&
          !find_path(term, {.to_least = to_least}, random)) {
        continue;
      }
      for (const auto& [mover, seat] : path_) sit(mover, seat);
    }
    --wanted;
  }
  return wanted == 0;
}

/// Breadth first. The start's own seat, if it has one, is not entered.
bool Seating::find_path(Index start, Reach reach, Random& random) {
  if (++visit_ == 0) visits_.assign(visits_.size(), visit_++);
  for (Index seat : {seats_[start], reach.vacated}) {
    if (seat != kNone) visits_[seat] = visit_;
  }
  queue_.assign(1, start);
  const auto end_at = [&](Index term, Index seat) {
    path_.clear();
    for (; term != start; seat = seats_[term], term = parents_[term])
      path_.emplace_back(term, seat);
    path_.emplace_back(start, seat);
    return true;
  };
  const auto offer = [&](Index term, Value cell_value) {
    ticks_ += 3;
    const Index seat = seat_for(term, cell_value);
    if (seat == kNone || std::exchange(visits_[seat], visit_) == visit_) return false;
    if (reach.anywhere && has_room(seat, reach.to_least)) return end_at(term, seat);
    const auto enqueue = [&](Index holder) {
      parents_[holder] = term;
      queue_.push_back(holder);
    };
    if (reach.breadth == 0) holders_.for_each(seat, enqueue);
    if (reach.breadth > 0 && loads_[seat] > 0) enqueue(holders_.pick(seat, random));
    return false;
  };
  for (std::size_t k = 0; k < queue_.size() && (reach.breadth == 0 || k < kMostPathTerms); ++k) {
    const Index term = queue_[k];
    if (reach.vacated != kNone && k >= reach.shortest && allows(term, reach.vacated))
      return end_at(term, reach.vacated);
    const Cell& cell = graph_.cells[tally_.terms[term].cell];
    for (std::size_t tries = 0; tries < reach.breadth; ++tries) {
      if (offer(term, cell.draw(random))) return true;
    }
    if (reach.breadth > 0) continue;
    for (Interval run : cell.values.runs()) {
      for (Value v = run.lo; v <= run.hi; ++v) {
        if (offer(term, v)) return true;
      }
    }
  }
  return false;
}

bool Seating::put(Index term, Index seat, Move& move) const {
  if (seat == seats_[term]) return true;
  if (!allows(term, seat)) return false;
  move.push_back({tally_.terms[term].cell, tally_.terms[term].solve(value_of(seat))});
  if (!partners_.empty())
    move.push_back({partners_[seat].cell, partners_[seat].solve(labels_[term])});
  return true;
}

bool Seating::take(Index term, Index seat, bool by_chain, Random& random, Move& move) {
  const Index left = seats_[term];
  if (seat == kNone || seat == left || !put(term, seat, move)) return false;
  const bool can_leave = loads_[left] > tally_.limits[left].least;
  if (can_leave && has_room(seat) && (loads_[seat] == 0 || random.chance(0.5))) return true;
  if (loads_[seat] == 0) return false;
  const Index holder = holders_.pick(seat, random);
  if (!by_chain && put(holder, left, move)) return true;
  const Reach reach{.vacated = left, .anywhere = can_leave, .breadth = kPathBreadth, .shortest = 1};
  return find_path(holder, reach, random) &&
         std::ranges::all_of(path_, [&](auto step) { return put(step.first, step.second, move); });
}

bool Seating::rearrange_terms(Rearrangement how, Move& move) const {
  for (Index term = how.first; term <= how.last; ++term) {
    if (!put(term, seats_[how.source(term)], move)) return false;
  }
  return true;
}

bool Seating::swap_blocks(Index first, Index second, Index length, Move& move) const {
  for (Index k = 0; k < length; ++k) {
    if (!put(first + k, seats_[second + k], move) || !put(second + k, seats_[first + k], move))
      return false;
  }
  return true;
}

bool Seating::move_holders(Index from, Index to, Move& move) const {
  bool possible = tally_.limits[to].least <= loads_[from] && loads_[from] <= tally_.limits[to].most;
  holders_.for_each(from, [&](Index term) { possible = possible && put(term, to, move); });
  return possible;
}

bool Seating::rearrange_seats(Rearrangement how, Move& move) const {
  for (Index seat = how.first; seat <= how.last; ++seat) {
    if (!move_holders(how.source(seat), seat, move)) return false;
  }
  return true;
}

bool Seating::swap_seats(Index a, Index b, Move& move) const {
  return a != b && move_holders(a, b, move) && move_holders(b, a, move);
}

}  // namespace alldiff::search::moves
