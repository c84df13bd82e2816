#pragma once

#include <atomic>
#include <mutex>

#include "alldiff/presolve/presolved.hpp"
#include "alldiff/search/tuning.hpp"

namespace alldiff::search {

/// Subproblems that depth-first workers take in turn. The last to finish exhausts the shared.
class Pieces {
 public:
  /// Cuts the whole into enough for all threads, unless that has been done. A thread calls it
  /// before it takes a piece, or none does. False if no piece can have a solution.
  [[nodiscard]] bool cut(const model::Presolved& presolved, const Options& options,
                         const Stop& stop, const Tuning& tuning);

  std::vector<Subproblem> subproblems{Subproblem{}};
  std::atomic<std::size_t> taken = 0;
  std::atomic<std::size_t> finished = 0;

 private:
  std::mutex cutting_;
  bool is_cut_ = false;
};

/// See `split` in solve.hpp. The pieces include the options' own subproblem.
[[nodiscard]] std::vector<Subproblem> split(const model::Presolved& presolved,
                                            const Options& options, std::size_t pieces,
                                            const Stop& stop, const Tuning& tuning = kUsualTuning);

}  // namespace alldiff::search
