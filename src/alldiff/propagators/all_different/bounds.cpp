#include "alldiff/filter/bounds/lopez_ortiz.hpp"
#include "alldiff/propagators/all_different/stages.hpp"

namespace alldiff::engine {
namespace {

/// Bound consistency. A bound is explained by asking the filter again: were the term confined to
/// the values that it lost, some interval would be overloaded.
class BoundsStage final : public Propagator {
 public:
  BoundsStage(Views terms, Pace pace)
      : terms_(std::move(terms)), pace_(pace), hulls_(terms_.size()) {}

  void declare(Needs& needs) const override {
    needs.priority = Priority::graph;
    needs.idempotent = true;
    for (View x : terms_) needs.on_bounds(x);
  }

  Status propagate(Store& store) override {
    if (!pace_.due(store)) return Status::consistent;
    for (bool first = true, in_hole = true; in_hole; first = false) {
      for (std::size_t i = 0; i < terms_.size(); ++i) hulls_[i] = store.bounds(terms_[i]);
      const Outcome outcome = filter_.narrow(hulls_);
      if (first) pace_.record(outcome);
      if (outcome == Outcome::failed) return fail(store);
      if (outcome == Outcome::unchanged) break;
      in_hole = false;
      for (std::size_t i = 0; i < terms_.size(); ++i) {
        const View x = terms_[i];
        if (store.bounds(x) == hulls_[i]) continue;
        if (!store.set_bounds(x, hulls_[i], because(i))) return Status::failed;
        in_hole |= store.bounds(x) != hulls_[i];
      }
    }
    return Status::consistent;
  }

  void explain(Explanation& why) override {
    for (std::size_t i = 0; i < terms_.size(); ++i) hulls_[i] = why.bounds(terms_[i]);
    const std::size_t own = why.is_failure() ? terms_.size() : why.detail();
    const bool raised = !why.is_failure() && why.conclusion().side == terms_[own].side;
    if (!why.is_failure()) {
      const Value bound = terms_[own].value_in(why.conclusion());
      raised ? hulls_[own].hi = bound - 1 : hulls_[own].lo = bound + 1;
    }
    [[maybe_unused]] const Outcome outcome = filter_.narrow(hulls_);
    assert(outcome == Outcome::failed);

    const Interval overloaded = filter_.overloaded();
    Wide wanted = overloaded.size() + 1;
    if (!why.is_failure() && overloaded.contains(hulls_[own])) {
      why.add(raised ? terms_[own].at_least(overloaded.lo) : terms_[own].at_most(overloaded.hi));
      --wanted;
    }
    for (std::size_t i = 0; i < terms_.size() && wanted > 0; ++i) {
      if (i == own || !overloaded.contains(hulls_[i])) continue;
      why.add_within(terms_[i], overloaded);
      --wanted;
    }
  }

 private:
  Views terms_;
  Pace pace_;
  std::vector<Interval> hulls_;
  LopezOrtiz filter_;
};

}  // namespace

void post_bounds_stage(Engine& engine, const Frame& frame, Pace pace) {
  engine.post<BoundsStage>(frame.terms, pace);
}

}  // namespace alldiff::engine
