#pragma once

#include "alldiff/search/learning_worker.hpp"

namespace alldiff::search {

/// Clause learning that fixes the small variables, and decides how those of huge domains are
/// ordered, before it gives these values.
///
/// If the constraints force x = y where the two must differ, other searches fail once for each
/// value. This one fails once for x < y and once for x > y, and what it learns mentions no value.
/// With the cases decided, it also tries to refute the linear constraints all together.
class CaseSplitSearch final : public LearningWorker {
 public:
  static constexpr bool kComplete = false;
  [[nodiscard]] static Entry entry(const Lane& lane);
  [[nodiscard]] static double opening_bid(const Lane& lane, const Record& record);

  explicit CaseSplitSearch(const Lane& lane);

  [[nodiscard]] double bid(const Record& record) const override;
  State run(std::uint64_t deadline) override;

 private:
  [[nodiscard]] bool is_refuted_before(engine::Atom decision);
  [[nodiscard]] bool take_solution();

  double bid_;
  static constexpr std::uint32_t kNotPassed = ~std::uint32_t{0};
  std::uint32_t passed_at_ =
      kNotPassed;  // the level of this branch at which elimination found nothing
  Value cost_limit_ = engine::kLimit;
  std::optional<Value> withheld_cost_;  // of a solution that it may not report
};

}  // namespace alldiff::search
