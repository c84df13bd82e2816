#pragma once

// The alldifferent filters: domains in, narrowed domains or a failure out.
// Bad arguments, and problems past the limit of an algorithm chosen by name, throw alldiff::Error.

#include <optional>
#include <span>
#include <vector>

#include "alldiff/filter/basic_filter.hpp"
#include "alldiff/filter/level.hpp"
#include "alldiff/filter/method.hpp"
#include "alldiff/graph/value_graph.hpp"
#include "alldiff/support/domain.hpp"
#include "alldiff/support/error.hpp"

namespace alldiff {

/// Why there is no solution: variables that outnumber their values, while no proper subset does.
struct HallViolator {
  std::vector<std::size_t> variables;  ///< Ascending.
  Domain values;                       ///< The union of their domains, as they were given.
};

struct [[nodiscard]] FilterResult {
  Outcome outcome = Outcome::unchanged;
  HallViolator violator;  ///< Empty unless the filter failed.

  /// False for a failure.
  explicit operator bool() const { return outcome != Outcome::failed; }
};

/// Narrows the domains to exactly the fixpoint of a level. A failure leaves them as they were.
///
///     std::vector<Domain> x{{1, 2}, {1, 2}, Domain::interval(1, 3)};
///     if (filter(x, Level::bounds)) std::cout << x[2];  // {3}
FilterResult filter(std::span<Domain> domains, Method method = Level::domain);

/// The same for repeated calls, over Domains or over another solver's variables (see DomainStore).
/// It keeps its matching, sort order and memory, and needs no care on backtracking.
class Filter : public BasicFilter {
 public:
  explicit Filter(Method method = Level::domain);

  /// Hyper-arc consistency where any number of variables may share the values in `except`.
  [[nodiscard]] static Filter except(Domain except);

  /// After a failure: the reason. Computed on request.
  [[nodiscard]] HallViolator violator() const;

 private:
  friend FilterResult filter(std::span<Domain> domains, Method method);

  Filter(std::unique_ptr<FilterAlgorithm> algorithm, Domain except);

  Domain except_;
};

/// A value for as many variables as possible, no value being given to more than `capacity`.
/// Never lists the values of a domain.
[[nodiscard]] std::vector<std::optional<Value>> maximum_matching(std::span<const Domain> domains,
                                                                 std::uint32_t capacity = 1);

/// The same on an explicit graph: by variable, its value or kUnmatched. Value v takes at most
/// `capacities[v]` variables, or one if `capacities` is empty. O(m sqrt n).
[[nodiscard]] std::vector<std::uint32_t> maximum_matching(
    const ValueGraph& graph, std::span<const std::uint32_t> capacities = {});

/// By edge: whether it lies in some matching that covers all variables within the capacities.
/// Nothing if there is no such matching.
[[nodiscard]] std::optional<std::vector<bool>> supported_edges(
    const ValueGraph& graph, std::span<const std::uint32_t> capacities = {});

}  // namespace alldiff
