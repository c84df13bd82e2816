#pragma once

#include <atomic>

#include "alldiff/presolve/presolved.hpp"
#include "alldiff/search/tuning.hpp"

namespace alldiff::search {

/// Subproblems that depth-first workers take in turn. The last to finish exhausts the shared.
struct Pieces {
  std::vector<Subproblem> subproblems{Subproblem{}};
  std::atomic<std::size_t> taken = 0;
  std::atomic<std::size_t> finished = 0;
};

/// See `split` in solve.hpp. The pieces include the options' own subproblem.
[[nodiscard]] std::vector<Subproblem> split(const model::Presolved& presolved,
                                            const Options& options, std::size_t pieces,
                                            const Stop& stop, const Tuning& tuning = kUsualTuning);

}  // namespace alldiff::search
