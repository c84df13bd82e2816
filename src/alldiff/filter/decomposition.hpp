#pragma once

#include "alldiff/filter/method.hpp"
#include "alldiff/filter/run_table.hpp"

namespace alldiff {

struct Disequality {
  std::uint32_t x;
  std::uint32_t y;
};

/// The n(n - 1)/2 constraints that alldifferent stands for. Past a limit, refuses for `algorithm`.
[[nodiscard]] std::vector<Disequality> decompose(std::size_t variables, Algorithm algorithm);

/// Arc consistency on the explicit disequalities, by AC-3 (Mackworth 1977): O(n^2) revisions.
class DecompositionFilter final : public TableFilter {
 public:
  bool narrow(const RunTable& domains, RunTable& narrowed) override;
};

}  // namespace alldiff
