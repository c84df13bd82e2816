#pragma once

#include "alldiff/search/moves/annealing.hpp"
#include "alldiff/search/moves/repair.hpp"
#include "alldiff/search/worker.hpp"

namespace alldiff::search {

/// Local search as a worker: it repairs until there is a solution, and then anneals. Its engine
/// only filters the root and confirms solutions. It can prove nothing.
class MoveSearch final : public Worker {
 public:
  static constexpr bool kComplete = false;
  [[nodiscard]] static Entry entry(const Lane& lane);
  [[nodiscard]] static double opening_bid(const Lane& lane, const Record& record);

  explicit MoveSearch(const Lane& lane);

  [[nodiscard]] double bid(const Record& record) const override;
  State run(std::uint64_t deadline) override;

 private:
  [[nodiscard]] bool is_closing_in() const;
  void repair(std::uint64_t deadline);
  void tighten();
  void anneal(std::uint64_t deadline);
  void end_round();
  [[nodiscard]] double highest_cost() const;
  void offer_cheapest();
  enum class Purpose : std::uint8_t { submit, suggest };
  bool confirm(moves::Values values, Purpose purpose = Purpose::submit);
  void suggest_position();
  [[nodiscard]] bool take_rounding();
  [[nodiscard]] std::vector<Value> cells_of(const Snapshot& snapshot) const;
  /// Passes the walk's work on to the engine's count, and says whether there is time left.
  [[nodiscard]] bool goes_on(std::uint64_t deadline);

  bool leads_;
  std::optional<moves::Walk> walk_;  // none if the model is unfit
  std::optional<moves::Repair> repair_;
  std::optional<moves::Annealing> annealing_;
  std::optional<moves::Rounds> rounds_;
  std::shared_ptr<const Snapshot> best_, rounding_;  // as last seen
  std::uint64_t counted_ = 0;                        // of the walk's ticks

  std::size_t fewest_ = ~moves::Index{0};    // violations so far
  std::size_t milestone_ = ~std::size_t{0};  // the violations to get down to
  std::uint64_t ticks_at_milestone_ = 0;
  std::uint64_t ticks_at_gain_ = 0;  // when it last had a best solution
  std::uint64_t next_offer_ = 0, solutions_seen_ = 0;
  double offered_ = HUGE_VAL;
  double mobility_ = 0;           // the part of recent rounds that ended at another solution
  double first_cost_ = HUGE_VAL;  // of the round
};

}  // namespace alldiff::search
