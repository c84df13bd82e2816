#pragma once

#include "alldiff/filter/algorithm.hpp"
#include "alldiff/filter/method.hpp"

namespace alldiff {

struct Disequality {
  std::uint32_t x;
  std::uint32_t y;
};

/// The n(n - 1)/2 constraints that alldifferent stands for. Past a limit, refuses for `algorithm`.
[[nodiscard]] std::vector<Disequality> decompose(std::size_t variables, Algorithm algorithm);

/// Arc consistency on the explicit disequalities, by AC-3 (Mackworth 1977): O(n^2) revisions.
class DecompositionFilter final : public FilterAlgorithm {
 public:
  bool narrow(const RunLists& domains, RunLists& narrowed) override;
};

}  // namespace alldiff
