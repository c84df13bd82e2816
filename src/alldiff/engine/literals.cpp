#include "alldiff/engine/literals.hpp"

namespace alldiff::engine {
namespace {

/// A bound that jumps visits every pair it passes, so wider variables list only the pairs in use.
constexpr std::uint64_t kDirectSpan = 256;

template <class List>
auto first_listed_from(List& list, Value v) {
  return std::partition_point(list.begin(), list.end(),
                              [v](const auto& entry) { return entry.value < v; });
}

}  // namespace

Literals::Directory& Literals::directory_of(VarIndex var) {
  if (var >= directories_.size()) directories_.resize(store_.variable_count());
  Directory& directory = directories_[var];
  if (directory.span != 0) return directory;

  const View x = View::of(var);
  Interval root = store_.bounds(x);
  if (store_.learning())
    root = {store_.min_before(x, kRoot + 1), -store_.min_before(-x, kRoot + 1)};
  if (gap(root.lo, root.hi) < kDirectSpan) {
    directory = {root.lo, static_cast<std::uint32_t>(pairs_.size()),
                 static_cast<std::uint32_t>(root.size())};
    pairs_.resize(pairs_.size() + directory.span);
  } else {
    directory = {0, static_cast<std::uint32_t>(lists_.size()), kListed};
    lists_.emplace_back();
  }
  store_.log_changes_of(var);
  return directory;
}

Lit Literals::intern(Atom atom) {
  const bool negative = is_negated(atom.side) || atom.kind == Atom::Kind::not_equal;
  const Atom positive = negative ? ~atom : atom;
  const Directory& directory = directory_of(atom.var());
  Pair* pair = nullptr;
  if (directory.span == kListed) {
    std::vector<Listed>& list = lists_[directory.start];
    auto place = first_listed_from(list, positive.value);
    if (place == list.end() || place->value != positive.value) {
      place = list.insert(place, {positive.value, {}});
    }
    pair = &place->pair;
  } else {
    assert(gap(directory.origin, positive.value) < directory.span);
    pair = &pairs_[directory.start + gap(directory.origin, positive.value)];
  }
  Lit& lit = positive.is_bound() ? pair->at_least : pair->equal;
  if (lit == kNoLit) lit = create(positive);
  return negative ? negation(lit) : lit;
}

Lit Literals::intern_if_narrow(Atom atom) {
  return directory_of(atom.var()).span == kListed ? kNoLit : intern(atom);
}

Lit Literals::create(Atom positive) {
  if (free_.empty()) {
    free_.push_back(static_cast<Lit>(truth_.size()));
    atoms_.emplace_back();
    times_.emplace_back();
    truth_.resize(truth_.size() + 2);
  }
  const Lit lit = free_.back();
  free_.pop_back();
  atoms_[index_of(lit)] = positive;
  truth_[lit] = truth_[negation(lit)] = 0;

  for (const Lit decided : {lit, negation(lit)}) {
    if (!store_.is_true(atom(decided))) continue;
    const Time time = store_.time_of(atom(decided));
    const std::uint32_t level = store_.event(time).level;
    truth_[decided] = 1;
    times_[index_of(lit)] = time;
    if (level >= late_.size()) late_.resize(level + 1);
    late_[level].push_back(decided);
    deepest_late_ = std::max(deepest_late_, level);
  }
  return lit;
}

template <class Visit>
void Literals::for_each_pair(const Directory& directory, Interval values, Visit visit) const {
  if (directory.span == kListed) {
    const std::vector<Listed>& list = lists_[directory.start];
    for (auto i = first_listed_from(list, values.lo); i != list.end() && i->value <= values.hi;
         ++i) {
      visit(i->value, i->pair);
    }
    return;
  }
  const Value last = std::min(values.hi, directory.origin + (directory.span - 1));
  for (Value v = std::max(values.lo, directory.origin); v <= last; ++v) {
    visit(v, pairs_[directory.start + (v - directory.origin)]);
  }
}

void Literals::observe(Time time) {
  const Event& event = store_.event(time);
  const VarIndex var = var_of(event.side);
  if (var >= directories_.size() || directories_[var].span == 0) return;
  const Directory& directory = directories_[var];
  const auto decide = [&](Lit positive, bool holds) {
    const Lit lit = holds ? positive : negation(positive);
    if (positive != kNoLit && !is_true(lit)) assign(lit, time);
  };

  const Value v = event.value;
  if (event.kind != Atom::Kind::at_least) {
    for_each_pair(directory, {v, v},
                  [&](Value, Pair pair) { decide(pair.equal, event.kind == Atom::Kind::equal); });
  } else if (is_negated(event.side)) {
    for_each_pair(directory, {1 - v, -event.old_bound}, [&](Value, Pair pair) {
      decide(pair.at_least, false);
      decide(pair.equal, false);
    });
  } else {
    for_each_pair(directory, {event.old_bound, v}, [&](Value value, Pair pair) {
      decide(pair.at_least, true);
      if (value < v) decide(pair.equal, false);
    });
  }
}

void Literals::collect(const std::vector<bool>& used) {
  const auto release = [&](Lit& lit) {
    if (lit == kNoLit || used[index_of(lit)]) return;
    truth_[lit] = 1;  // so that nothing branches on it
    free_.push_back(std::exchange(lit, kNoLit));
  };
  for (std::vector<Listed>& list : lists_) {
    for (Listed& entry : list) {
      release(entry.pair.at_least);
      release(entry.pair.equal);
    }
    std::erase_if(list, [](const Listed& entry) {
      return entry.pair.at_least == kNoLit && entry.pair.equal == kNoLit;
    });
  }
  assigned_.truncate(0);
  taken_ = 0;
}

}  // namespace alldiff::engine
