#include "alldiff/search/moves/repertoire.hpp"

#include <algorithm>
#include <bit>

namespace alldiff::search::moves {
namespace {

constexpr std::size_t kCheapValues = 8;
constexpr Index kLongestBlock = 4;
constexpr std::uint64_t kTicksPerProposal = 14;

/// From 1 to `most`, with each binary magnitude as likely as another.
std::uint64_t draw_step(std::uint64_t most, Random& random) {
  const std::uint64_t low = std::uint64_t{1} << random.below(std::bit_width(most));
  return std::min(most, low + random.below(low));
}

Value draw_offset(Interval range, Random& random) {
  const auto step =
      static_cast<Value>(draw_step(std::max<std::uint64_t>(gap(range.lo, range.hi), 1), random));
  return random.chance(0.5) ? step : -step;
}

/// Reverses from `at` to some other position, or takes a short stretch from `at` to there.
std::optional<Seating::Rearrangement> draw_rearrangement(Index at, Index size, bool reverse,
                                                         Random& random) {
  const Value to = random.chance(0.5) ? static_cast<Value>(random.below(size))
                                      : at + draw_offset({0, size - 1}, random);
  if (to < 0 || to >= size || to == at) return std::nullopt;
  Seating::Rearrangement how{static_cast<Index>(std::min<Value>(at, to)),
                             static_cast<Index>(std::max<Value>(at, to))};
  if (reverse) return how;
  const Index span = how.last - how.first;
  const auto stretch = static_cast<Index>(random.chance(0.5) ? 1 : draw_step(span, random));
  how.turn = to > at ? stretch : span + 1 - stretch;
  return how;
}

}  // namespace

Repertoire::Repertoire(const Layout& layout, const Evaluator& evaluator)
    : layout_(layout), evaluator_(evaluator), places_(layout.graph.cells.size()) {
  const auto place = [this](const Operands& terms, Place where) {
    for (where.term = 0; where.term < terms.size(); ++where.term)
      places_[terms[where.term].cell] = where;
  };
  for (const Loop& loop : layout.loops) {
    const Place where{.route = &routes_.emplace_back(layout, loop), .family = Family::successor};
    place(loop.successors, where);
    place(loop.predecessors, where);
  }
  for (const Home& home : layout.homes) {
    Place where{.seating = &seatings_.emplace_back(layout.graph, home), .family = Family::seated};
    if (std::optional<Route> route = Route::by_position(layout, *where.seating)) {
      where.route = &routes_.emplace_back(std::move(*route));
      where.family = Family::listed_stop;
    }
    place(home.tally.terms, where);
  }
  std::vector<std::pair<CellId, Value>> cheap;
  for (CellId cell = 1; cell < places_.size(); ++cell) {
    if (layout.bottleneck && cell == layout.bottleneck->cap) continue;
    places_[cell].is_decision =
        !evaluator.is_computed(cell) &&
        (family(cell) != Family::loose || evaluator.is_read(cell) || layout.prices.has(cell));
    if (!is_decision(cell)) continue;
    decisions_.push_back(cell);
    if (layout.prices.rows[cell].empty() || family(cell) == Family::successor) continue;
    const Cell& own = layout.graph.cells[cell];
    std::vector<Value> values = own.values.values();
    const auto end =
        values.begin() + static_cast<std::ptrdiff_t>(std::min(values.size(), kCheapValues));
    std::ranges::partial_sort(values, end, {}, [&](Value v) {
      return std::pair(layout.prices.alone(cell, own.range, v), v);
    });
    std::for_each(values.begin(), end, [&](Value v) { cheap.emplace_back(cell, v); });
  }
  has_rows_ = !cheap.empty();
  cheap_values_.build(places_.size(), [&](auto put) {
    for (const auto& [cell, v] : cheap) put(cell, v);
  });
}

std::vector<Kind> Repertoire::kinds(Family family) const {
  using enum Kind;
  if (family == Family::successor) {
    const bool is_partial = std::ranges::any_of(layout_.loops, &Loop::partial);
    return is_partial ? std::vector{two_opt, or_opt, kick, toggle}
                      : std::vector{two_opt, or_opt, kick};
  }
  std::vector<Kind> all{any_value, near_value, wished_value, sibling_swap};
  if (has_rows_) all.push_back(cheap_value);
  if (family == Family::loose) {
    all.push_back(transfer);
    return all;
  }
  all.insert(all.end(), {chain, shift_terms, reverse_terms, swap_blocks, shift_values,
                         reverse_values, swap_values});
  if (family == Family::listed_stop) all.insert(all.end(), {two_opt, or_opt, kick});
  return all;
}

/// The second side of an `inverse` finds its values written by the first, and keeps them.
bool Repertoire::arrange(std::span<Value> values, Random& random, const Stop& stop) {
  for (Seating& seating : seatings_) {
    const std::uint64_t start = seating.ticks();
    if (!seating.arrange(values, random, stop)) return false;
    ticks_ += seating.ticks() - start;
  }
  for (std::size_t k = 0; k < routes_.size(); ++k)
    k < layout_.loops.size() ? routes_[k].arrange(values, random) : routes_[k].forget();
  return true;
}

void Repertoire::note(const Move& move) {
  for (const auto& [cell, value] : move) {
    const Place& place = places_[cell];
    if (place.seating != nullptr) place.seating->note(place.term, value);
    if (place.route != nullptr) place.route->forget();
  }
  ticks_ += 2 * move.size();
}

bool Repertoire::propose(Kind kind, Focus focus, double allowance, Random& random, Move& move) {
  const Place& place = places_[focus.cell];
  move.clear();
  bool found = false;
  if (kind >= Kind::two_opt) {
    const Route::Edit edit = kind == Kind::two_opt  ? Route::Edit::two_opt
                             : kind == Kind::or_opt ? Route::Edit::or_opt
                             : kind == Kind::kick   ? Route::Edit::kick
                                                    : Route::Edit::toggle;
    ticks_ -= place.route->ticks();
    found = place.route->propose(edit, place.term, focus.wish, allowance, evaluator_.values(),
                                 random, move);
    ticks_ += place.route->ticks();
  } else if (place.seating != nullptr) {
    ticks_ -= place.seating->ticks();
    found = propose_seated(kind, focus, random, move);
    ticks_ += place.seating->ticks();
  } else {
    found = propose_loose(kind, focus, random, move);
  }
  ticks_ += kTicksPerProposal + move.size();
  return found && !move.empty();
}

/// It may be none of the cell's values.
Value Repertoire::choose_value(Kind kind, Focus focus, Random& random) const {
  const Cell& cell = layout_.graph.cells[focus.cell];
  if (kind == Kind::near_value)
    return evaluator_.values()[focus.cell] + draw_offset(cell.range, random);
  if (kind == Kind::wished_value && focus.wish) return *focus.wish;
  const std::span<const Value> cheap = cheap_values_[focus.cell];
  return kind == Kind::cheap_value && !cheap.empty() ? cheap[random.below(cheap.size())]
                                                     : cell.draw(random);
}

bool Repertoire::propose_loose(Kind kind, Focus focus, Random& random, Move& move) const {
  const Values values = evaluator_.values();
  const auto set = [&](CellId cell, Value v) {
    move.push_back({cell, v});
    return v != values[cell] && layout_.graph.cells[cell].allows(v);
  };
  const Cell& cell = layout_.graph.cells[focus.cell];
  const Value now = values[focus.cell];
  if (kind != Kind::sibling_swap && kind != Kind::transfer) {
    const bool is_flip = cell.range.lo + 1 == cell.range.hi;
    return set(focus.cell,
               is_flip ? cell.range.lo + cell.range.hi - now : choose_value(kind, focus, random));
  }
  CellId other = evaluator_.sibling(focus.cell, random);
  if (!is_decision(other)) other = decisions_[random.below(decisions_.size())];
  if (other == focus.cell || family(other) != Family::loose) return false;
  if (kind == Kind::sibling_swap) return set(focus.cell, values[other]) && set(other, now);
  const Value step = focus.wish ? *focus.wish - now : draw_offset(cell.range, random);
  return set(focus.cell, now + step) &&
         set(other, values[other] + (random.chance(0.5) ? step : -step));
}

bool Repertoire::propose_seated(Kind kind, Focus focus, Random& random, Move& move) {
  Seating& seating = *places_[focus.cell].seating;
  const Index term = places_[focus.cell].term;
  const Index seat = seating.seat_of(term);
  const auto terms = static_cast<Index>(seating.terms().size());
  switch (kind) {
    case Kind::sibling_swap: {
      const Place& other = places_[evaluator_.sibling(focus.cell, random)];
      return other.seating == &seating && other.term != term &&
             seating.swap_blocks(term, other.term, 1, move);
    }
    case Kind::shift_terms:
    case Kind::reverse_terms: {
      const auto how = draw_rearrangement(term, terms, kind == Kind::reverse_terms, random);
      return how && seating.rearrange_terms(*how, move);
    }
    case Kind::shift_values:
    case Kind::reverse_values: {
      const auto how =
          draw_rearrangement(seat, seating.seat_count(), kind == Kind::reverse_values, random);
      ticks_ += how ? how->last - how->first : 0;
      return how && seating.rearrange_seats(*how, move);
    }
    case Kind::swap_blocks: {
      const auto length = static_cast<Index>(2 + random.below(kLongestBlock - 1));
      const Index own = term / length;
      const auto other = static_cast<Index>(random.below(terms / length));
      return own != other && own < terms / length &&
             seating.swap_blocks(own * length, other * length, length, move);
    }
    case Kind::swap_values:
      return seating.swap_seats(seat, static_cast<Index>(random.below(seating.seat_count())), move);
    default:
      break;
  }
  Index target = kind == Kind::wished_value && !focus.wish ? seating.vacancy(random) : kNone;
  if (target == kNone) target = seating.seat_for(term, choose_value(kind, focus, random));
  return seating.take(term, target, kind == Kind::chain, random, move);
}

}  // namespace alldiff::search::moves
