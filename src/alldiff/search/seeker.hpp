#pragma once

#include "alldiff/search/local_search.hpp"
#include "alldiff/search/worker.hpp"

namespace alldiff::search {

/// Runs a local search on what root filtering leaves. It can find a solution, and prove nothing.
class Seeker final : public Worker {
 public:
  enum class Method : std::uint8_t { swaps, beliefs };

  /// Whether the problem is made of alldifferents over views, and of restrictions on one variable.
  [[nodiscard]] static bool suits(const model::Presolved& presolved);

  Seeker(Board& board, const model::Presolved& presolved, Method method, std::uint64_t seed);

  State run(std::uint64_t deadline) override;

  /// Whether the later half of the work has cut the fewest clashes so far by a third.
  [[nodiscard]] bool is_closing_in() const { return ticks() <= 2 * ticks_at_milestone_; }

 private:
  void submit();

  std::unique_ptr<LocalSearch> search_;
  std::size_t milestone_ = ~std::size_t{0};  // the clashes to get down to
  std::uint64_t ticks_at_milestone_ = 0;
};

}  // namespace alldiff::search
