#pragma once

#include <span>
#include <vector>

#include "alldiff/graph/components/tarjan.hpp"
#include "alldiff/graph/matching/hopcroft_karp.hpp"
#include "alldiff/support/groups.hpp"

namespace alldiff {

/// A matching that covers all variables within lower and upper limits on the values, and the edges
/// that lie in some such matching (Régin 1994; with limits, 1996).
/// O(m sqrt n) from nothing; a good guess at the matching makes it O(m).
class FeasibleFlow {
 public:
  /// How many variables must and may take each value. Empty spans mean at least 0 and at most 1.
  struct Limits {
    std::span<const std::uint32_t> lower;
    std::span<const std::uint32_t> upper;
  };

  /// `matching` is any guess on entry. False if no covering matching exists.
  [[nodiscard]] bool analyse(const ValueGraph& graph, std::span<std::uint32_t> matching,
                             Limits limits = {});

  /// After a success: whether a variable matched to `matched` can take its other value `value`.
  [[nodiscard]] bool supported(std::uint32_t matched, std::uint32_t value) const {
    return tarjan_.same_component(matched, value);
  }

 private:
  [[nodiscard]] bool meet_lower_limits(const ValueGraph& graph, std::span<std::uint32_t> matching,
                                       Limits limits);
  void find_components(const ValueGraph& graph, std::span<const std::uint32_t> matching,
                       Limits limits);

  HopcroftKarp matcher_;
  Tarjan tarjan_;
  std::vector<std::uint32_t> guess_;
  std::vector<std::uint32_t> load_;
  Groups<std::uint32_t> successors_;  // of the values and the sink
};

}  // namespace alldiff
