#include "alldiff/search/complete/depth_first.hpp"

#include <cmath>

#include "alldiff/search/complete/clause_learning.hpp"

namespace alldiff::search {

namespace {

/// The bid, where it does not depend on how its own search is going.
std::optional<double> settled_bid(const Lane& lane, const Record& record) {
  if (ClauseLearningSearch::entry(lane) == Entry::stays_out) return 1;
  if (lane.follows_model() && lane.shared.problem.restarts) return 0;
  if (record.walking_smallest_tree) return lane.tuning()["survey.least_bid"];
  return std::nullopt;
}

/// What idle nogoods leave to plain search. In a free search SurveyedSearch has it.
double bid_by_nogoods(const Lane& lane, const Record& record) {
  const Tuning& tuning = lane.tuning();
  if (!lane.follows_model()) return 0;
  return record.nogoods.idleness(tuning) * (lane.shared.optimising()
                                                ? tuning["portfolio.highest_bid"]
                                                : tuning["plain.first_solution_bid"]);
}

}  // namespace

/// Unless the work is cut into pieces, one lane is enough.
Entry DepthFirstSearch::entry(const Lane& lane) {
  const bool is_last = lane.number + 1 == lane.options().threads;
  return is_last || !lane.options().learning || lane.enumerating() ? Entry::joins
                                                                   : Entry::stays_out;
}

/// While the others go down with hardly a failure it would only repeat that, in as much memory
/// again.
double DepthFirstSearch::opening_bid(const Lane& lane, const Record& record) {
  const bool diving =
      record.peak_depth > lane.tuning().count("plain.diving_levels") * record.failures;
  return settled_bid(lane, record)
      .value_or(diving && lane.wants_one_solution() ? 0 : lane.tuning()["portfolio.trial_bid"]);
}

/// Plain search visits nodes several times faster than a learning one, but thrashes where a problem
/// has structure. So it earns its share by making steady headway, the more as its end comes in
/// sight.
double DepthFirstSearch::bid(const Record& record) const {
  if (const std::optional<double> settled = settled_bid(lane_, record)) return *settled;
  if (lane_.enumerating() && shared_.solutions() > 0) return 1;
  const auto spent = static_cast<double>(record.ticks);
  const double sight = shared_.optimising() ? tuning_["plain.end_in_sight_optimising"]
                                            : tuning_["plain.end_in_sight"];
  const double by_distance =
      std::pow(sight * spent / headway_.ticks_left(ticks()), tuning_["plain.distance_exponent"]);
  const double by_patience =
      std::min(spent / tuning_["portfolio.long_search"], 1.0) *
      (headway_.is_steady(tuning_) ? tuning_["plain.steady_bid"] : tuning_["portfolio.trial_bid"]);
  return std::min(std::max({by_distance, by_patience, bid_by_nogoods(lane_, record),
                            tuning_["portfolio.stalled_bid"]}),
                  tuning_["portfolio.highest_bid"]);
}

}  // namespace alldiff::search
