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

/// A filter that gives no reason. Groups of terms are put back to their root domains in turn, and
/// left out of the explanation if the filter still fails.
template <class LibraryFilter>
class BlackBoxAdapter final : public Adapter<LibraryFilter> {
 public:
  using Adapter<LibraryFilter>::Adapter;

  void explain(Explanation& why) override {
    constexpr std::size_t kMostTrials = 12;
    const std::size_t assumed = this->read_contradiction(why);
    const Views& terms = this->terms_;
    const std::size_t step = (terms.size() + kMostTrials - 1) / kMostTrials;
    for (std::size_t first = 0; first < terms.size(); first += step) {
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
};

}  // namespace

bool remove_lost(Store& store, View x, const Domain& before, const Domain& after, Reason reason) {
  if (before == after) return true;
  Domain lost = after.complement();
  lost.keep(before);
  const std::vector<Value> values = lost.values();
  return std::all_of(values.begin(), values.end(),
                     [&](Value v) { return store.remove(x, v, reason); });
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

void post_cardinality(Engine& engine, Views terms, std::span<const Value> values,
                      std::span<const Interval> limits) {
  for (View x : terms) engine.store().expect_holes(x.var());
  std::vector<Capacity> capacities;
  for (std::size_t k = 0; k < values.size(); ++k) {
    const Interval limit{std::max<Value>(limits[k].lo, 0),
                         std::min<Value>(limits[k].hi, std::ssize(terms))};
    if (limit.empty()) return engine.refute();
    capacities.push_back(
        {values[k], static_cast<std::uint32_t>(limit.lo), static_cast<std::uint32_t>(limit.hi)});
    // Counting does most of the work, and explains it well.
    post_count_within(engine, terms, values[k], limit);
  }
  if (values.size() < 2 || terms.empty()) return;
  engine.post<BlackBoxAdapter<CapacityFilter>>(std::move(terms),
                                               CapacityFilter(std::move(capacities), kUnlimited));
}

void post_symmetric(Engine& engine, Views partners, bool self_pairs) {
  for (std::size_t i = 0; i < partners.size() && !self_pairs; ++i)
    engine.require(partners[i].differs(i));
  post_channel(engine, partners, partners);
  if (engine.refuted() || partners.empty()) return;
  const SelfPairs mode = self_pairs ? SelfPairs::allowed : SelfPairs::forbidden;
  engine.post<BlackBoxAdapter<SymmetricFilter>>(std::move(partners),
                                                SymmetricFilter(mode, 0, &engine.stop()));
}

}  // namespace alldiff::engine
