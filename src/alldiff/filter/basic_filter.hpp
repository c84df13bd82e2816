#pragma once

#include <concepts>
#include <memory>
#include <span>

#include "alldiff/filter/algorithm.hpp"
#include "alldiff/filter/level.hpp"

namespace alldiff {

/// How a filter reads and narrows the domains of variables 0..size() - 1, all distinct.
///
/// `for_each_run(i, visit)` calls `visit(Interval)` on disjoint parts that make up the domain, in
/// ascending order; single values will do. `remove(i, run)` is given only values that are present,
/// never all of them, and only after every domain has been read.
template <class Store>
concept DomainStore = requires(Store& store, std::size_t i, Interval run, void (*visit)(Interval)) {
  { store.size() } -> std::convertible_to<std::size_t>;
  store.for_each_run(i, visit);
  store.remove(i, run);
};

/// What every reusable filter offers. The result of a call depends only on the domains it is
/// given: what a filter remembers merely saves time, so backtracking has nothing to restore.
/// A failure leaves the domains as they were.
class BasicFilter {
 public:
  Outcome narrow(std::span<Domain> domains) { return narrow_in_order(domains, {}); }

  template <DomainStore Store>
  Outcome narrow(Store&& store) {
    before_.clear();
    for (std::size_t i = 0, count = store.size(); i < count; ++i) {
      Wide previous = Wide{kMinValue} - 1;
      store.for_each_run(i, [&](Interval run) {
        if (run.empty() || run.lo <= previous) refuse_order(i);
        previous = run.hi;
        before_.append(run);
      });
      before_.close();
    }
    const Outcome outcome = run();
    for (std::size_t i = 0; outcome == Outcome::narrowed && i < before_.size(); ++i) {
      for_each_removed(before_[i], after_[i], [&](Interval removed) { store.remove(i, removed); });
    }
    return outcome;
  }

 protected:
  explicit BasicFilter(std::unique_ptr<FilterAlgorithm> algorithm)
      : algorithm_(std::move(algorithm)) {}

  /// The algorithm sees `domains[order[i]]` as variable i. An empty order changes nothing.
  Outcome narrow_in_order(std::span<Domain> domains, std::span<const std::uint32_t> order);

  [[nodiscard]] FilterAlgorithm& algorithm() const { return *algorithm_; }
  /// The domains given to the latest call.
  [[nodiscard]] const RunLists& given() const { return before_; }

 private:
  Outcome run();
  [[noreturn]] static void refuse_order(std::size_t variable);

  std::unique_ptr<FilterAlgorithm> algorithm_;
  RunLists before_;
  RunLists after_;
};

}  // namespace alldiff
