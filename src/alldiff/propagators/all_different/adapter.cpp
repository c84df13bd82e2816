#include "alldiff/propagators/all_different/adapter.hpp"

#include "alldiff/extensions.hpp"
#include "alldiff/propagators/all_different/stages.hpp"

namespace alldiff::engine {
namespace {

/// A filter that can name a Hall violator.
class HallAdapter : public Adapter<Filter> {
 public:
  using Adapter::Adapter;

  void explain(Explanation& why) override {
    const std::size_t assumed = read_contradiction(why);
    [[maybe_unused]] const Outcome outcome = filter_.narrow(domains_);
    assert(outcome == Outcome::failed);
    explain_violator(why, terms_, filter_.violator(), assumed);
  }
};

/// One pass over the hulls; it wakes itself if a bound falls into a hole.
class RangeStage final : public HallAdapter {
 public:
  explicit RangeStage(Views terms) : HallAdapter(std::move(terms), Filter(Level::range)) {
    hulls_only_ = true;
  }

  void declare(Needs& needs) const override {
    needs.priority = Priority::graph;
    for (View x : terms_) needs.on_bounds(x);
  }
};

/// Domain consistency on wide or scattered values.
class SparseStage final : public HallAdapter {
 public:
  SparseStage(const Views& terms, Pace pace)
      : HallAdapter(terms, Filter(Level::domain)), open_(terms), pace_(pace) {}

  Status propagate(Store& store) override {
    if (!pace_.due(store)) return Status::consistent;
    open_.drop_fixed(store);
    const auto [status, outcome] = largest_hall_domain(store, open_, tally_) == 0
                                       ? std::pair(Status::consistent, Outcome::unchanged)
                                       : narrow(store);
    pace_.record(outcome);
    return status;
  }

 private:
  OpenTerms open_;
  Pace pace_;
  std::vector<std::uint32_t> tally_;
};

/// Only terms that can no longer take an excepted value can crowd the others.
class ExceptStage final : public HallAdapter {
 public:
  ExceptStage(Views terms, const Domain& except, Pace pace)
      : HallAdapter(std::move(terms), Filter::except(except)), except_(except), pace_(pace) {}

  Status propagate(Store& store) override {
    const auto may_crowd = [&](View x) {
      return !store.fixed(x) && store.size(x) < terms_.size() && !store.contains(x, except_.min());
    };
    if (std::count_if(terms_.begin(), terms_.end(), may_crowd) < 2 || !pace_.due(store))
      return Status::consistent;
    const auto [status, outcome] = narrow(store);
    pace_.record(outcome);
    return status;
  }

 private:
  Domain except_;
  Pace pace_;
};

Wide count_edges(const Store& store, const Views& terms, std::size_t values) {
  Wide edges = 0;
  for (View x : terms) edges += std::min<std::uint64_t>(store.size(x), values);
  return edges;
}

/// Decides when a filter runs that cheaper propagators back up. On a small graph, always. On a
/// large one a run costs as much as many nodes, so each that removes nothing doubles the wait for
/// the next.
class Backoff {
 public:
  explicit Backoff(Wide edges)
      : longest_wait_(
            edges <= kAlwaysAffordable ? 0 : static_cast<std::size_t>(edges / kEdgesPerWait)) {}

  [[nodiscard]] bool due(const Store& store) { return store.thorough() || waited_++ >= wait_; }
  void record(Outcome outcome) {
    wait_ = outcome == Outcome::unchanged ? std::min(2 * wait_ + 1, longest_wait_) : 0;
    waited_ = 0;
  }

 private:
  static constexpr Wide kAlwaysAffordable = 1 << 14;
  static constexpr Wide kEdgesPerWait = 1 << 10;

  std::size_t longest_wait_, wait_ = 0, waited_ = 0;
};

/// A filter that gives no reason. Groups of terms are put back to their root domains in turn, and
/// left out of the explanation if the filter still fails.
template <class LibraryFilter>
class BlackBoxAdapter final : public Adapter<LibraryFilter> {
 public:
  BlackBoxAdapter(Engine& engine, const Views& terms, std::size_t values, LibraryFilter filter)
      : Adapter<LibraryFilter>(terms, std::move(filter)),
        engine_(engine),
        edges_(count_edges(engine.store(), terms, values)) {}

  void declare(Needs& needs) const override {
    Adapter<LibraryFilter>::declare(needs);
    needs.counts_own_ticks = true;
  }

  Propagator::Status propagate(Store& store) override {
    if (!backoff_.due(store)) return Propagator::Status::consistent;
    engine_.add_ticks(ticks_per_run_);
    const auto [status, outcome] = this->narrow(store);
    backoff_.record(outcome);
    return status;
  }

  void explain(Explanation& why) override {
    constexpr std::size_t kMostTrials = 12;
    const std::size_t assumed = this->read_contradiction(why);
    const Views& terms = this->terms_;
    const std::size_t step = (terms.size() + kMostTrials - 1) / kMostTrials;
    for (std::size_t first = 0; first < terms.size(); first += step) {
      engine_.spend(ticks_per_run_);
      const std::size_t last = std::min(first + step, terms.size());
      this->narrowed_ = this->domains_;
      for (std::size_t i = first; i < last; ++i) {
        if (i != assumed) this->narrowed_[i] = why.root_domain(terms[i]);
      }
      if (this->filter_.narrow(this->narrowed_) == Outcome::failed) {
        std::swap(this->domains_, this->narrowed_);
        continue;
      }
      for (std::size_t i = first; i < last; ++i) {
        if (i != assumed) why.add_domain(terms[i]);
      }
    }
  }

 private:
  static constexpr std::uint64_t kTicksPerTerm = 60;

  Engine& engine_;
  Wide edges_;
  Backoff backoff_{edges_};
  std::uint64_t ticks_per_run_ =
      kTicksPerTerm * this->terms_.size() + static_cast<std::uint64_t>(edges_);
};

}  // namespace

bool remove_lost(Store& store, View x, const Domain& before, const Domain& after, Reason reason) {
  if (before == after) return true;
  Domain lost = after.complement();
  lost.keep(before);
  for (Interval run : lost.runs()) {
    for (Value v = run.lo; v <= run.hi; ++v) {
      if (!store.remove(x, v, reason)) return false;
    }
  }
  return true;
}

void explain_violator(Explanation& why, const Views& terms, const HallViolator& violator,
                      std::size_t assumed) {
  for (std::size_t i : violator.variables) {
    if (i != assumed) why.add_within(terms[i], violator.values);
  }
}

void post_range_stage(Engine& engine, const Frame& frame) { engine.post<RangeStage>(frame.terms); }

void post_sparse_stage(Engine& engine, const Frame& frame, Pace pace) {
  engine.post<SparseStage>(frame.terms, pace);
}

void post_all_different_except(Engine& engine, Views terms, const Domain& except,
                               std::optional<Level> level) {
  if (terms.size() < 2) return;
  for (View x : terms) engine.store().expect_holes(x.var());
  post_value_stage(engine, Frame(engine.store(), terms), except);
  if (level != Level::value) engine.post<ExceptStage>(std::move(terms), except, Pace(!level));
}

void post_symmetric(Engine& engine, Views partners, bool self_pairs) {
  for (std::size_t i = 0; i < partners.size() && !self_pairs; ++i)
    engine.require(partners[i].differs(i));
  post_channel(engine, partners, partners);
  if (engine.refuted() || partners.empty()) return;
  const SelfPairs mode = self_pairs ? SelfPairs::allowed : SelfPairs::forbidden;
  engine.post<BlackBoxAdapter<SymmetricFilter>>(engine, partners, partners.size(),
                                                SymmetricFilter(mode, 0, &engine.stop()));
}

}  // namespace alldiff::engine
