#pragma once

/// What the propagators share that hand whole domains to a filter of the library.

#include "alldiff/filter.hpp"
#include "alldiff/propagators/post.hpp"

namespace alldiff::engine {

/// Removes from x, one at a time, the values of `before` that are not in `after`.
[[nodiscard]] bool remove_lost(Store& store, View x, const Domain& before, const Domain& after,
                               Reason reason);

/// Adds that each term of the violator, other than `assumed`, lay within the violator's values.
void explain_violator(Explanation& why, const Views& terms, const HallViolator& violator,
                      std::size_t assumed);

/// Runs a library filter on the terms' domains. The detail of a removal is the term's index.
template <class LibraryFilter>
class Adapter : public Propagator {
 public:
  Adapter(Views terms, LibraryFilter filter)
      : terms_(std::move(terms)), filter_(std::move(filter)) {}

  void declare(Needs& needs) const override {
    needs.priority = Priority::slow;
    needs.idempotent = true;
    for (View x : terms_) needs.on_any(x);
  }

  Status propagate(Store& store) override { return narrow(store).first; }

 protected:
  /// `Domains` is the store or an explanation.
  template <class Domains>
  void read(const Domains& domains) {
    domains_.clear();
    for (View x : terms_)
      domains_.push_back(hulls_only_ ? Domain(domains.bounds(x)) : domains.domain(x));
  }

  std::pair<Status, Outcome> narrow(Store& store) {
    read(store);
    narrowed_ = domains_;
    const Outcome outcome = filter_.narrow(narrowed_);
    if (outcome == Outcome::failed) return {fail(store), outcome};
    for (std::size_t i = 0; outcome == Outcome::narrowed && i < terms_.size(); ++i) {
      if (!remove_lost(store, terms_[i], domains_[i], narrowed_[i], because(i)))
        return {Status::failed, outcome};
    }
    return {Status::consistent, outcome};
  }

  /// Reads the domains of that time, with the term that lost values confined to them: domains on
  /// which the filter fails. Returns that term, or for a failure the number of terms.
  std::size_t read_contradiction(const Explanation& why) {
    read(why);
    if (why.is_failure()) return terms_.size();
    const View x = terms_[why.detail()];
    const Atom atom = why.conclusion();
    const Value v = x.value_in(atom);
    if (atom.is_bound()) {
      domains_[why.detail()].keep(atom.side == x.side ? Interval{-kLimit, v - 1}
                                                      : Interval{v + 1, kLimit});
    } else {
      domains_[why.detail()] = Domain{v};
    }
    return why.detail();
  }

  Views terms_;
  LibraryFilter filter_;
  bool hulls_only_ = false;
  std::vector<Domain> domains_, narrowed_;
};

}  // namespace alldiff::engine
