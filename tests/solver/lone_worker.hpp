#pragma once

#include <string>

#include "alldiff/search/worker.hpp"

namespace alldiff::testing {

/// All that a worker needs to run outside a portfolio. The shared state checks each solution that
/// it is given, and throws if it is wrong.
struct Stage {
  Stage(const model::Problem& problem, const Options& the_options,
        const std::vector<std::string>& settings = {})
      : options(the_options),
        shared(problem, options, request),
        presolved(model::presolve(problem, true, shared.stop)) {
    for (const std::string& setting : settings) request.tuning.set(setting);
    request.on_solution = [this](std::span<const Value> values) {
      last.assign(values.begin(), values.end());
      return true;
    };
  }

  [[nodiscard]] search::Lane lane() { return {shared, presolved, &pieces, &pieces}; }

  /// Runs a worker until it has done so much or the search is over.
  template <class Kind>
  Statistics run(std::uint64_t ticks) {
    if (presolved.unsatisfiable || Kind::entry(lane()) == search::Entry::stays_out) return {};
    Kind worker(lane());
    try {
      while (worker.ticks() < ticks && !shared.stop.reached() &&
             worker.run(worker.ticks() + 20'000) == search::Worker::State::running) {
      }
    } catch (const Stop::Reached&) {
      // The search is over.
    }
    return worker.statistics();
  }

  Options options;
  search::Request request;
  search::SharedState shared;
  model::Presolved presolved;
  search::Pieces pieces;
  std::vector<Value> last;  ///< Solution.
};

}  // namespace alldiff::testing
