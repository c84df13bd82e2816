#pragma once

#include "alldiff/search/swap_search.hpp"
#include "alldiff/search/worker.hpp"

namespace alldiff::search {

/// Runs SwapSearch on what root filtering leaves. It can find a solution, and prove nothing.
class Swapper final : public Worker {
 public:
  /// Whether the problem is made of alldifferents over views, and of restrictions on one variable.
  [[nodiscard]] static bool suits(const model::Presolved& presolved);

  Swapper(Board& board, const model::Presolved& presolved, std::uint64_t seed);

  State run(std::uint64_t deadline) override;

 private:
  std::optional<SwapSearch> search_;
};

}  // namespace alldiff::search
