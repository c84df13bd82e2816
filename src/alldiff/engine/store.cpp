#include "alldiff/engine/store.hpp"

namespace alldiff::engine {
namespace {

/// A bitset makes removals and membership cheap, but moving a bound costs a pass over the words
/// it skips. So a domain gets one unasked only if it is a few words long.
constexpr std::uint64_t kBitsetSpan = 4 * kWordBits;

/// Learning keeps four bytes for each value of a bitset: 64 KiB for a variable at this limit.
constexpr std::uint64_t kRequestedBitsetSpan = 1 << 14;

Word reverse_bits(Word w) {
  w = __builtin_bswap64(w);
  w = (w >> 4 & 0x0f0f0f0f0f0f0f0fU) | (w & 0x0f0f0f0f0f0f0f0fU) << 4;
  w = (w >> 2 & 0x3333333333333333U) | (w & 0x3333333333333333U) << 2;
  return (w >> 1 & 0x5555555555555555U) | (w & 0x5555555555555555U) << 1;
}

/// Calls `visit(index, mask)` for each word that holds some of the bits first..last.
template <class Visit>
void for_each_word(std::size_t first, std::size_t last, Visit visit) {
  Word mask = bits_from(first);
  for (std::size_t i = first / kWordBits; i < last / kWordBits; ++i, mask = ~Word{0})
    visit(i, mask);
  visit(last / kWordBits, mask & bits_through(last));
}

}  // namespace

Store::Store(bool learning) : learning_(learning) {
  events_.push({});
  add_variable(Domain{0});
}

VarIndex Store::add_variable(const Domain& domain) {
  assert(!domain.empty() && domain.min() >= -kLimit && domain.max() <= kLimit);
  const auto var = static_cast<VarIndex>(vars_.size());
  Variable& x = vars_.emplace_back();
  x.lower = {domain.min(), -domain.max()};
  x.logged = learning_;
  x.two_valued = gap(domain.min(), domain.max()) == 1;
  if (learning_) timelines_.emplace_back();
  if (gap(domain.min(), domain.max()) < kBitsetSpan) {
    make_bitset(var, domain);
  } else {
    x.shape = Shape::wide;
    x.content = static_cast<Word>(domain.size());
    x.storage = static_cast<std::uint32_t>(wides_.size());
    wides_.emplace_back(domain);
  }
  return var;
}

void Store::expect_holes(VarIndex var) {
  const Interval hull = vars_[var].bounds();
  if (vars_[var].shape != Shape::wide || gap(hull.lo, hull.hi) >= kRequestedBitsetSpan) return;
  make_bitset(var, domain(View::of(var)));
}

void Store::compact() {
  for (VarIndex var = 0; var < vars_.size(); ++var) {
    const Variable& x = vars_[var];
    if (x.shape == Shape::word || x.fixed() || gap(x.lower[0], -x.lower[1]) >= kWordBits) continue;
    make_bitset(var, domain(View::of(var)));
  }
}

void Store::make_bitset(VarIndex var, const Domain& domain) {
  Variable& x = vars_[var];
  const std::size_t span = gap(domain.min(), domain.max()) + 1;
  x.origin = domain.min();
  x.shape = span <= kWordBits ? Shape::word : Shape::words;
  x.content = 0;
  Word* bits = &x.content;
  if (x.shape == Shape::words) {
    x.content = static_cast<Word>(domain.size());
    x.storage = static_cast<std::uint32_t>(words_.size());
    words_.resize(words_.size() + words_for(span));
    bits = &words_[x.storage];
  }
  for (Interval run : domain.runs()) {
    for_each_word(run.lo - x.origin, run.hi - x.origin,
                  [bits](std::size_t i, Word mask) { bits[i] |= mask; });
  }
  if (!learning_) return;
  timelines_[var].span = static_cast<std::uint32_t>(span);
  timelines_[var].removals = removed_at_.size();
  for (std::size_t k = 0; k < span; ++k) removed_at_.push_back(test_bit(bits, k) ? kNever : kRoot);
}

void Store::subscribe(std::span<const Subscription> subscriptions) {
  // A counting sort by variable and kind of wake; each list is then merged by group.
  const auto start_of = [this](const Subscription& s) -> std::uint32_t& {
    return vars_[s.var].subscribers[static_cast<std::size_t>(s.wake)];
  };
  for (const Subscription& s : subscriptions) ++start_of(s);
  std::uint32_t total = 0;
  for (Variable& x : vars_) {
    for (std::uint32_t& end : x.subscribers) end = total += end;
  }
  std::vector<Agenda::Seat> seats(total);
  for (const Subscription& s : subscriptions) seats[--start_of(s)] = s.seat;

  for (Variable& x : vars_) {
    const auto starts = x.subscribers;
    x.subscribers[0] = static_cast<std::uint32_t>(subscribers_.size());
    for (std::size_t list = 1; list < starts.size(); ++list) {
      std::sort(seats.begin() + starts[list - 1], seats.begin() + starts[list]);
      for (std::uint32_t i = starts[list - 1]; i < starts[list]; ++i) {
        const Agenda::Party party = agenda_.party_of(seats[i]);
        if (i == starts[list - 1] || subscribers_.back().group != party.group)
          subscribers_.push_back(party);
        subscribers_.back().members |= party.members;
      }
      x.subscribers[list] = static_cast<std::uint32_t>(subscribers_.size());
    }
  }
  agenda_.open();
}

bool Store::is_true(Atom atom) const {
  const View x{atom.side, 0};
  if (atom.is_bound()) return min(x) >= atom.value;
  if (atom.kind == Atom::Kind::equal) return fixed(x) && value(x) == atom.value;
  return !contains(x, atom.value);
}

/// The side's smallest value from `v`, which is within its bounds.
Value Store::first_from(Side side, Value v) const {
  const Variable& x = vars_[var_of(side)];
  if (x.shape == Shape::wide) {
    const WideDomain& wide = wides_[x.storage];
    return wide.solid() ? v : is_negated(side) ? -wide.last_from(-v) : wide.first_from(v);
  }
  const Word* bits = x.shape == Shape::word ? &x.content : &words_[x.storage];
  const std::size_t position = (is_negated(side) ? -v : v) - x.origin;
  std::size_t i = position / kWordBits;
  if (is_negated(side)) {
    Word rest = bits[i] & bits_through(position);
    while (rest == 0) rest = bits[--i];
    return -(x.origin + static_cast<Value>(i * kWordBits + highest_bit(rest)));
  }
  Word rest = bits[i] & bits_from(position);
  while (rest == 0) rest = bits[++i];
  return x.origin + static_cast<Value>(i * kWordBits + lowest_bit(rest));
}

Domain Store::domain(View x) const {
  Domain values;
  const Variable& var = vars_[x.var()];
  if (size(x) == gap(min(x), max(x)) + 1) return bounds(x);
  if (var.shape == Shape::wide) return domain_before(x, kNever);
  for_each(x, [&](Value v) {
    values.append({v, v});
    return true;
  });
  return values;
}

void Store::read_shifted(View x, Value first, std::span<Word> out) const {
  const Variable& var = vars_[x.var()];
  const auto count = static_cast<Value>(out.size() * kWordBits);
  if (var.shape == Shape::wide || max(x) < first || min(x) >= Wide{first} + count) {
    std::fill(out.begin(), out.end(), 0);
    Domain values = domain(x);
    values.keep(Interval{first, saturate(Wide{first} + count - 1)});
    for (Interval run : values.runs()) {
      for_each_word(run.lo - first, run.hi - first, [&](std::size_t i, Word m) { out[i] |= m; });
    }
    return;
  }
  const Word* bits = var.shape == Shape::word ? &var.content : &words_[var.storage];
  const std::size_t used = gap(var.origin, -var.lower[1]) / kWordBits;
  const auto word_at = [&](std::size_t i) { return word_if(i <= used, bits[std::min(i, used)]); };
  const auto window = [&](Value from) {
    const auto i = static_cast<std::size_t>(from >> 6);  // one before the start wraps round
    const unsigned shift = from & (kWordBits - 1);
    return word_at(i) >> shift | word_at(i + 1) << 1 << (kWordBits - 1 - shift);
  };
  const Value from_origin = first - x.from_var(var.origin);
  for (std::size_t i = 0; i < out.size(); ++i) {
    const Value start = from_origin + static_cast<Value>(i * kWordBits);
    out[i] = is_negated(x.side) ? reverse_bits(window(-start - 63)) : window(start);
  }
}

bool Store::impose(Atom atom, Reason reason) {
  const View x{atom.side, 0};
  if (atom.is_bound()) return set_min(x, atom.value, reason);
  return atom.kind == Atom::Kind::equal ? assign(x, atom.value, reason)
                                        : remove(x, atom.value, reason);
}

void Store::raise(Side side, Value v, Reason reason) {
  const VarIndex var = var_of(side);
  const Variable& x = vars_[var];
  const Interval old = x.bounds();
  if (x.shape == Shape::word) {
    set_word(var, bits_reaching(x, side, v));
  } else if (x.shape == Shape::wide || !raise_within_word(side, v)) {
    const Value bound = first_from(side, v);
    shrink(var, is_negated(side) ? Interval{old.lo, -bound} : Interval{bound, old.hi});
  }
  if (x.logged) log({side, Atom::Kind::at_least, v}, old, reason);
}

/// The usual case for a bitset of several words: the bound moves a little. False if it is not that.
bool Store::raise_within_word(Side side, Value v) {
  Variable& x = vars_[var_of(side)];
  const bool down = is_negated(side);
  const Value sign = down ? -1 : 1;
  const std::size_t from = sign * x.lower[side & 1] - x.origin;
  const std::size_t to = sign * v - x.origin;
  Word& cell = words_[x.storage + to / kWordBits];
  const Word rest = cell & (down ? bits_through(to) : bits_from(to));
  if (from / kWordBits != to / kWordBits || rest == 0) return false;
  saved_.push({x.lower, x.content, var_of(side)});
  x.content -= count_bits(cell ^ rest);
  set(cell, rest);
  const std::size_t bound =
      to / kWordBits * kWordBits + (down ? highest_bit(rest) : lowest_bit(rest));
  x.lower[side & 1] = sign * (x.origin + static_cast<Value>(bound));
  wake(x, x.content == 1, !down, down);
  return true;
}

void Store::erase(VarIndex var, Value v, Reason reason) {
  Variable& x = vars_[var];
  const Interval old = x.bounds();
  if (x.shape == Shape::word) {
    set_word(var, x.content & ~bit(v - x.origin));
  } else {
    save(var);
    --x.content;
    if (x.shape == Shape::words) {
      Word& cell = words_[x.storage + static_cast<std::size_t>(v - x.origin) / kWordBits];
      set(cell, cell & ~bit(v - x.origin));
    } else {
      wides_[x.storage].punch(v, learning_ ? now() : kRoot);
      punched_.push({x.storage, v});
    }
    if (v == old.lo) x.lower[0] = first_from(side_of(var), v);
    if (v == old.hi) x.lower[1] = first_from(opposite(side_of(var)), -v);
    wake(x, x.content == 1, v == old.lo, v == old.hi);
  }
  if (x.logged) log({side_of(var), Atom::Kind::not_equal, v}, old, reason);
}

void Store::fix(VarIndex var, Value v, Reason reason) {
  const Variable& x = vars_[var];
  const Interval old = x.bounds();
  if (x.shape == Shape::word) {
    set_word(var, bit(v - x.origin));
  } else {
    shrink(var, {v, v});
  }
  if (x.logged) log({side_of(var), Atom::Kind::equal, v}, old, reason);
}

bool Store::erase_each(VarIndex var, Word values, Reason reason) {
  for (unsigned k : Members(values)) {
    if (!remove(View::of(var), vars_[var].origin + k, reason)) return false;
  }
  return true;
}

/// Narrows a variable of more than one word to bounds that are values of its domain.
void Store::shrink(VarIndex var, Interval bounds) {
  Variable& x = vars_[var];
  const Interval old = x.bounds();
  save(var);
  if (x.shape == Shape::words) {
    if (bounds.lo > old.lo) clear_bits(x, old.lo, bounds.lo - 1);
    if (bounds.hi < old.hi) clear_bits(x, bounds.hi + 1, old.hi);
  } else {
    const WideDomain& wide = wides_[x.storage];
    x.content = wide.solid() ? gap(bounds.lo, bounds.hi) + 1 : wide.count(bounds);
  }
  x.lower = {bounds.lo, -bounds.hi};
  wake(x, bounds.lo == bounds.hi, bounds.lo > old.lo, bounds.hi < old.hi);
}

void Store::clear_bits(Variable& x, Value lo, Value hi) {
  for_each_word(lo - x.origin, hi - x.origin, [&](std::size_t i, Word mask) {
    Word& cell = words_[x.storage + i];
    x.content -= count_bits(cell & mask);
    set(cell, cell & ~mask);
  });
}

/// A bound of a wide variable can creep for ever within one level, and the trail must not follow.
void Store::save(VarIndex var) {
  Variable& x = vars_[var];
  const std::uint32_t level_start = marks_.empty() ? 0 : marks_.back().variables;
  if (x.shape == Shape::wide && x.saved_at >= level_start && x.saved_at < saved_.size() &&
      saved_[x.saved_at].var == var) {
    return;
  }
  x.saved_at = static_cast<std::uint32_t>(saved_.size());
  saved_.push({x.lower, x.content, var});
}

void Store::push_level() {
  if (marks_.empty()) {
    saved_.truncate(0);
    punched_.truncate(0);
    counter_log_.forget();
    word_log_.forget();
  }
  const auto size = [](const auto& log) { return static_cast<std::uint32_t>(log.size()); };
  marks_.push_back({size(saved_), size(counter_log_), size(word_log_), size(punched_), now()});
}

void Store::backtrack_to(std::uint32_t level) {
  if (level >= marks_.size()) return;
  const Mark mark = marks_[level];
  marks_.resize(level);
  agenda_.clear();
  undone_ += saved_.size() - mark.variables + (learning_ ? now() - mark.time : 0);
  for (std::size_t n = saved_.size(); n > mark.variables; --n) {
    const Saved& saved = saved_.pop();
    vars_[saved.var].lower = saved.lower;
    vars_[saved.var].content = saved.content;
  }
  counter_log_.undo_to(mark.counters);
  word_log_.undo_to(mark.words);
  while (punched_.size() > mark.holes) {
    const Punched& hole = punched_.pop();
    wides_[hole.storage].mend(hole.value);
  }
  if (learning_) {
    undo_events(mark.time);
  } else {
    events_.truncate(1);
  }
}

}  // namespace alldiff::engine
