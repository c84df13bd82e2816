// Constraints that are clauses over atoms, and parity, which would need too many.

#include "alldiff/propagators/post.hpp"
#include "alldiff/propagators/two_watches.hpp"

namespace alldiff::engine {
namespace {

/// A gap in a set up to this wide is ruled out value by value, a wider one by its two ends.
constexpr Wide kWidestListedGap = 32;

class OddParity final : public Propagator {
 public:
  explicit OddParity(Views literals) : literals_(std::move(literals)) {}

  void declare(Needs& needs) const override {
    needs.priority = Priority::constant;
    needs.idempotent = true;
    for (View b : literals_) needs.on_fixed(b);
  }

  Status propagate(Store& store) override {
    if (watches_.find(literals_.size(), [&](std::size_t i) { return !store.fixed(literals_[i]); }))
      return Status::consistent;
    std::size_t open = literals_.size();
    Value missing = 1;
    for (std::size_t i = 0; i < literals_.size(); ++i) {
      if (store.fixed(literals_[i])) {
        missing ^= store.value(literals_[i]);
      } else {
        open = i;
      }
    }
    if (open < literals_.size())
      return status(store.assign(literals_[open], missing, because(open)));
    return missing == 0 ? Status::consistent : fail(store, open);
  }

  void explain(Explanation& why) override {
    for (std::size_t i = 0; i < literals_.size(); ++i) {
      if (i != why.detail()) why.add_value(literals_[i]);
    }
  }

 private:
  Views literals_;
  TwoWatches watches_;
};

}  // namespace

void post_parity(Engine& engine, Views literals) { engine.post<OddParity>(std::move(literals)); }

void post_member(Engine& engine, View x, const Domain& values, Atom condition) {
  if (engine.store().is_true(condition)) return engine.restrict(x, values);
  Domain outside = engine.store().domain(x);
  outside.keep(values.complement());
  const Interval hull = engine.store().bounds(x);
  for (Interval run : outside.runs()) {
    if (run.lo == hull.lo || run.hi == hull.hi || run.size() > kWidestListedGap) {
      engine.add_clause({~condition, ~x.at_least(run.lo), ~x.at_most(run.hi)});
      continue;
    }
    for (Value v = run.lo; v <= run.hi; ++v) engine.add_clause({~condition, x.differs(v)});
  }
}

void post_function(Engine& engine, View x, View y,
                   const std::function<std::optional<Wide>(Value)>& f) {
  Store& store = engine.store();
  store.expect_holes(x.var());
  std::vector<std::pair<Value, Value>> graph;  // of (y, x)
  std::vector<Value> image;
  for (Value v : store.domain(x).values()) {
    const std::optional<Wide> w = f(v);
    if (w && store.contains(y, clamp_bound(*w))) {
      graph.emplace_back(static_cast<Value>(*w), v);
      image.push_back(static_cast<Value>(*w));
    } else {
      engine.require(x.differs(v));
    }
  }
  engine.restrict(y, Domain::of_values(image));
  std::sort(graph.begin(), graph.end());
  std::vector<Atom> sources;
  for (std::size_t i = 0; i < graph.size(); ++i) {
    const auto [w, v] = graph[i];
    engine.add_clause({x.differs(v), y.equals(w)});
    sources.push_back(x.equals(v));
    if (i + 1 < graph.size() && graph[i + 1].first == w) continue;
    sources.push_back(y.differs(w));
    engine.add_clause(sources);
    sources.clear();
  }
}

void post_channel(Engine& engine, const Views& forward, const Views& backward) {
  for (std::size_t i = 0; i < forward.size(); ++i) {
    engine.stop().check();
    engine.restrict(forward[i], Interval{0, std::ssize(backward) - 1});
    if (engine.refuted()) return;
    engine.store().expect_holes(forward[i].var());
    for (Value j : engine.store().domain(forward[i]).values()) {
      engine.add_clause({forward[i].differs(j), backward[j].equals(i)});
    }
  }
}

}  // namespace alldiff::engine
