// The gauges that say how far a constraint is from holding.

#include <algorithm>
#include <map>

#include "alldiff/search/moves/gauges.hpp"

namespace alldiff::search::moves {
namespace {

/// For each item that a reading sorts.
constexpr std::size_t kTicksToSort = 8;

/// A degree that is a function of the inputs' values.
template <class Degree>
class Formula final : public Gauge {
 public:
  Formula(Operands the_inputs, Degree degree)
      : Gauge(std::move(the_inputs)), degree_(std::move(degree)), held_(inputs.size()) {}

  Reading read(Values values) override {
    for (std::size_t k = 0; k < inputs.size(); ++k) held_[k] = inputs[k].in(values);
    return {0, static_cast<Value>(std::min<Wide>(degree_(Values(held_)), kLargest))};
  }

 private:
  Degree degree_;
  std::vector<Value> held_;
};

template <class Degree>
GaugePtr formula(Operands inputs, std::size_t extra_ticks, Degree degree) {
  GaugePtr gauge = std::make_unique<Formula<Degree>>(std::move(inputs), std::move(degree));
  gauge->ticks += extra_ticks;
  return gauge;
}

/// The fewest symbols of a word that must change for an automaton to accept it.
class EditsToAccept {
 public:
  explicit EditsToAccept(const model::Regular& automaton) {
    std::map<Value, Index> numbers{{automaton.start, 0}};
    const auto number = [&](Value state) {
      return numbers.try_emplace(state, static_cast<Index>(numbers.size())).first->second;
    };
    const std::vector<Value>& triples = automaton.transitions;
    for (std::size_t t = 0; t < triples.size(); t += 3)
      arcs_.push_back({number(triples[t]), number(triples[t + 2]), triples[t + 1]});
    for (const auto& [state, own] : numbers) {
      if (automaton.accepting.contains(state)) accepting_.push_back(own);
    }
    states_ = numbers.size();
  }

  Value operator()(Values word) {
    const Value never = std::ssize(word) + 1;
    edits_.assign(states_, never);
    edits_[0] = 0;
    for (Value symbol : word) {
      next_.assign(states_, never);
      for (const Arc& arc : arcs_)
        next_[arc.to] = std::min(next_[arc.to], edits_[arc.from] + (arc.symbol == symbol ? 0 : 1));
      edits_.swap(next_);
    }
    Value fewest = never;
    for (Index state : accepting_) fewest = std::min(fewest, edits_[state]);
    return fewest;
  }

 private:
  struct Arc {
    Index from, to;
    Value symbol;
  };

  std::vector<Arc> arcs_;
  std::vector<Index> accepting_;
  std::size_t states_;
  std::vector<Value> edits_, next_;  // by state
};

using Pairs = std::vector<std::pair<Value, Value>>;

Value shortfall(Value v) { return std::max<Value>(-v, 0); }

}  // namespace

GaugePtr outside_gauge(Operand term, const Domain& values) {
  return formula({term}, 2, [values](Values v) { return values.contains(v[0]) ? 0 : 1; });
}

GaugePtr parity_gauge(Operands literals) {
  return formula(std::move(literals), 0, [](Values v) { return 1 - std::ranges::count(v, 1) % 2; });
}

GaugePtr table_gauge(Operands terms, std::span<const Value> tuples) {
  return formula(std::move(terms), tuples.size() / 2, [tuples](Values v) {
    std::size_t fewest = v.size();
    for (std::size_t row = 0; row < tuples.size() && fewest > 0; row += v.size()) {
      std::size_t wrong = 0;
      for (std::size_t k = 0; k < v.size(); ++k) wrong += tuples[row + k] != v[k] ? 1 : 0;
      fewest = std::min(fewest, wrong);
    }
    return fewest;
  });
}

GaugePtr regular_gauge(Operands terms, const model::Regular& automaton) {
  const std::size_t ticks = terms.size() * automaton.transitions.size() / 6;
  return formula(std::move(terms), ticks, EditsToAccept(automaton));
}

GaugePtr lex_gauge(Operands terms, std::size_t left, bool strict) {
  return formula(std::move(terms), 0, [left, strict](Values v) -> Value {
    const auto middle = v.begin() + static_cast<std::ptrdiff_t>(left);
    const auto [a, b] = std::mismatch(v.begin(), middle, middle, v.end());
    if (b == v.end()) return a != middle || strict ? 1 : 0;
    return a == middle ? 0 : shortfall(*b - *a);
  });
}

GaugePtr cumulative_gauge(Operands terms) {
  const std::size_t n = terms.size() / 3;
  return formula(std::move(terms), 2 * n * kTicksToSort, [n, changes = Pairs()](Values v) mutable {
    const Value capacity = v.back();
    Wide overload = shortfall(capacity);
    changes.clear();
    for (std::size_t i = 0; i < n; ++i) {
      const Value duration = v[n + i];
      const Value demand = v[2 * n + i];
      overload += shortfall(duration) + shortfall(demand);
      changes.insert(changes.end(), {{v[i], demand}, {v[i] + duration, -demand}});
    }
    std::sort(changes.begin(), changes.end());
    Wide load = 0;
    for (std::size_t k = 0; k + 1 < changes.size() && overload < kLargest; ++k) {
      load += changes[k].second;
      overload += std::clamp<Wide>(load - capacity, 0, kLargest) *
                  (changes[k + 1].first - changes[k].first);
    }
    return overload;
  });
}

GaugePtr disjunctive_gauge(Operands terms, bool strict) {
  const std::size_t n = terms.size() / 2;
  return formula(std::move(terms), n * kTicksToSort,
                 [n, strict, tasks = Pairs()](Values v) mutable {
                   Wide overlap = 0;
                   tasks.clear();
                   for (std::size_t i = 0; i < n; ++i) {
                     overlap += shortfall(v[n + i]);
                     if (v[n + i] > 0 || strict) tasks.emplace_back(v[i], v[i] + v[n + i]);
                   }
                   std::sort(tasks.begin(), tasks.end());
                   Value busy_until = -4 * kLargest;
                   for (const auto& [start, end] : tasks) {
                     // Either task could give way, so the overlap is what the lesser shift would
                     // be.
                     if (start < busy_until)
                       overlap += std::max<Value>(1, std::min(busy_until, end) - start);
                     busy_until = std::max(busy_until, end);
                   }
                   return overlap;
                 });
}

GaugePtr distinct_gauge(Operands terms, const Domain& except) {
  const std::size_t n = terms.size() / 2;
  return formula(std::move(terms), n * kTicksToSort,
                 [n, except, taken = std::vector<Value>()](Values v) mutable {
                   taken.clear();
                   for (std::size_t i = 0; i < n; ++i) {
                     if (v[n + i] == 1 && !except.contains(v[i])) taken.push_back(v[i]);
                   }
                   std::sort(taken.begin(), taken.end());
                   return taken.end() - std::unique(taken.begin(), taken.end());
                 });
}

GaugePtr inverse_gauge(Operands terms, std::size_t forward) {
  return formula(std::move(terms), 0, [forward](Values v) {
    const auto unanswered = [](Values there, Values back) {
      Value count = 0;
      for (Value i = 0; i < std::ssize(there); ++i)
        count += there[i] < 0 || there[i] >= std::ssize(back) || back[there[i]] != i ? 1 : 0;
      return count;
    };
    return unanswered(v.first(forward), v.subspan(forward)) +
           unanswered(v.subspan(forward), v.first(forward));
  });
}

GaugePtr circuit_gauge(Operands successors, bool partial) {
  return formula(std::move(successors), 0, [partial](Values next) -> Value {
    const Value size = std::ssize(next);
    Value wanted = 0;
    Value start = 0;
    for (Value i = size; i-- > 0;) {
      if (next[i] == i && partial) continue;
      ++wanted;
      start = i;
    }
    Value node = start;
    for (Value length = 1; length <= wanted; ++length) {
      if (next[node] < 0 || next[node] >= size || next[node] == node) return wanted - length + 1;
      if ((node = next[node]) == start) return wanted - length;
    }
    return wanted;
  });
}

}  // namespace alldiff::search::moves
