#pragma once

#include "alldiff/engine/activity.hpp"
#include "alldiff/engine/analysis.hpp"
#include "alldiff/search/audit.hpp"
#include "alldiff/search/brancher.hpp"
#include "alldiff/search/worker.hpp"

namespace alldiff::search {

/// 1, 1, 2, 1, 1, 2, 4, ... for n = 1, 2, ... (Luby, Sinclair and Zuckerman 1993).
[[nodiscard]] std::uint64_t luby(std::uint64_t n);

/// The steps of conflict-driven search, for the workers that decide how to string them together.
class LearningWorker : public Worker {
 public:
  [[nodiscard]] std::uint64_t huge_choices() const override { return brancher_.huge_choices(); }

 protected:
  explicit LearningWorker(const Lane& lane, model::LoadOptions load = {});

  /// Learns a clause from the store's conflict, and backjumps to where it propagates.
  /// False if the conflict needs no level beyond `floor`.
  [[nodiscard]] bool learn(std::uint32_t floor = 0);
  void backjump(std::uint32_t level);
  /// Returns to the root, and deletes clauses if there are too many.
  void restart();

  /// The most active literal, as it is in `guide` if there is one, or else as it last was;
  /// but if `assigning`, an `x = v` is always tried as true, which propagates more.
  [[nodiscard]] std::optional<engine::Atom> most_active(const Snapshot* guide, bool assigning);
  void decide(engine::Atom decision) {
    engine_.decide(decision);
    note_node();
  }

  /// See Instance::add_sum.
  engine::View add_sum(std::span<const engine::View> terms, Interval range);

  /// For an enumeration: returns to the root, and rules out the solution that it was at.
  void exclude_solution();

  Brancher brancher_;
  engine::Analysis analysis_{engine_};
  Random random_;
  NogoodRecord nogoods_;

 private:
  engine::Activity activity_;         // of literals, by index
  std::vector<std::uint8_t> phases_;  // by index: the low bit of the literal that was last true
  std::vector<engine::Lit> clause_;
  std::vector<engine::View> shown_;  // if enumerating
  std::unique_ptr<InstanceAudit> audit_;
};

}  // namespace alldiff::search
