#pragma once

#include <algorithm>

#include "alldiff/engine/store.hpp"
#include "alldiff/support/outcome.hpp"

namespace alldiff::engine {

/// Decides when filtering that nobody asked for runs: always at the root, and below it about as
/// often as it has lately removed something.
class Pace {
 public:
  /// A run that costs many `ticks` may become the rarer.
  explicit Pace(bool adaptive, std::size_t ticks = 0)
      : adaptive_(adaptive),
        least_payback_(kLeastPayback / std::max(1.0F, static_cast<float>(ticks) / kUsualTicks)) {}

  [[nodiscard]] bool due(const Store& store) {
    if (!adaptive_ || store.thorough()) return true;
    credit_ += std::max(payback_, least_payback_);
    if (credit_ < kFullPayback) return false;
    credit_ = 0;
    return true;
  }

  void record(Outcome outcome) {
    payback_ += ((outcome == Outcome::unchanged ? 0.0F : 1.0F) - payback_) * kMemory;
  }

 private:
  static constexpr float kFullPayback = 1.0F / 8;  // one call in eight prunes: never skip
  static constexpr float kLeastPayback = kFullPayback / 64;
  static constexpr float kMemory = 1.0F / 32;
  static constexpr float kUsualTicks = 1024;

  bool adaptive_;
  float least_payback_;
  float payback_ = 1;
  float credit_ = 0;
};

}  // namespace alldiff::engine
