#pragma once

#include "alldiff/search/local/method.hpp"
#include "alldiff/search/worker.hpp"

namespace alldiff::search {

/// Runs a method of local search on what root filtering leaves. It can find a solution, and prove
/// nothing.
class LocalSearch : public Worker {
 public:
  static constexpr bool kComplete = false;
  [[nodiscard]] static Entry entry(const Lane& lane);
  /// Whether the problem is made of alldifferents over views, and of restrictions on one variable.
  [[nodiscard]] static bool suits(const model::Presolved& presolved);

  State run(std::uint64_t deadline) final;

 protected:
  explicit LocalSearch(const Lane& lane) : Worker(lane, {false, Level::domain}) {}

  /// Whether the later half of the work has cut the fewest clashes so far by a good part.
  [[nodiscard]] bool is_closing_in() const { return ticks() <= 2 * ticks_at_milestone_; }

  std::unique_ptr<LocalSearchMethod> search_;  // none if the problem is too large for it

 private:
  void confirm();

  std::size_t milestone_ = ~std::size_t{0};  // the clashes to get down to
  std::uint64_t ticks_at_milestone_ = 0;
};

/// Solves a loose problem quickly or not at all, so it bids high only while its clashes fall.
class TabuWorker final : public LocalSearch {
 public:
  [[nodiscard]] static Entry entry(const Lane& lane);
  [[nodiscard]] static double opening_bid(const Lane& lane, const Record& /*record*/) {
    return lane.tuning()["portfolio.highest_bid"];
  }

  explicit TabuWorker(const Lane& lane);

  [[nodiscard]] double bid(const Record& record) const override {
    return is_closing_in() ? opening_bid(lane_, record) : tuning_["portfolio.stalled_bid"];
  }
};

}  // namespace alldiff::search
