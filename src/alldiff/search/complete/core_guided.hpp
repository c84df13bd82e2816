#pragma once

#include "alldiff/presolve/atom_view.hpp"
#include "alldiff/search/complete/headway.hpp"
#include "alldiff/search/complete/penalties.hpp"
#include "alldiff/search/learning_worker.hpp"

namespace alldiff::search {

/// Core-guided search (Gange, Berg, Demirović and Stuckey 2020): assumes that every term of the
/// objective is at its least, and each time that fails, raises the lower bound by a core.
///
/// The sum of a core gets a variable only once the assumptions that are left can hold together,
/// which finds disjoint cores first (Berg and Järvisalo 2017). Those variables come after the
/// problem's, and no clause that it learns is passed on.
class CoreGuidedSearch final : public LearningWorker {
 public:
  static constexpr bool kComplete = true;
  [[nodiscard]] static Entry entry(const Lane& lane);
  [[nodiscard]] static double opening_bid(const Lane& lane, const Record& record);

  explicit CoreGuidedSearch(const Lane& lane);

  [[nodiscard]] double bid(const Record& record) const override;
  State run(std::uint64_t deadline) override;

 private:
  CoreGuidedSearch(const Lane& lane, const model::ObjectiveSum& sum);

  [[nodiscard]] bool step();
  void begin_round();
  void harden();
  void take_core();
  void trim(std::vector<engine::Atom>& core);
  [[nodiscard]] bool assume(std::span<const engine::Atom> assumptions);
  [[nodiscard]] std::vector<engine::Atom> traced_core();
  bool assume_more();
  [[nodiscard]] bool give_variable(const Penalties::Core& core);
  void note_headway();

  Value factor_;
  Penalties penalties_;
  std::size_t cores_left_;
  bool in_range_ = true;  // all its sums fit the engine's values
  Value cost_limit_ = engine::kLimit;
  /// Whether the engine is told that limit. It would draw every term into every core, so it waits
  /// until all the assumptions have held together, and the rest of the cost is all that is left.
  bool is_limited_ = false;

  std::uint64_t rounds_ = 0;
  std::uint64_t round_end_ = 0;     // in failures
  std::uint64_t patience_end_ = 0;  // in failures
  std::uint64_t hunt_start_ = 0;    // in ticks: when it began to look for this core

  Value bound_ = -engine::kLimit;
  Value rival_bound_ = -engine::kLimit;  // the best that is known without cores
  Headway headway_;                      // from there to the best cost
};

}  // namespace alldiff::search
