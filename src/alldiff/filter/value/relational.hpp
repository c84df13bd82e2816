#pragma once

#include "alldiff/filter/algorithm.hpp"
#include "alldiff/filter/value/decomposition.hpp"

namespace alldiff {

/// Relational (1,m)-consistency on the disequalities (Dechter and van Beek 1997): a value stays iff
/// it appears in a solution of every m of them. Visits all C(n(n - 1)/2, m) sets, and searches
/// each.
class RelationalFilter final : public FilterAlgorithm {
 public:
  /// Constraints and values looked at in one call: a second or two.
  static constexpr std::size_t kMaxSteps = 100'000'000;

  explicit RelationalFilter(std::size_t m) : m_(m) {}

  bool narrow(const RunLists& domains, RunLists& narrowed) override;

 private:
  void select(std::span<const Disequality> all, std::span<const std::size_t> chosen);
  Outcome revise();
  [[nodiscard]] bool extends(std::size_t next);
  void spend(Wide steps);

  std::size_t m_;
  Wide steps_ = 0;
  std::vector<Domain> domains_;
  std::vector<std::vector<std::uint32_t>> neighbours_;  // in the selected constraints
  std::vector<std::uint32_t> involved_;
  std::vector<std::uint32_t> tight_;  // those with no more values than neighbours
  std::vector<std::optional<Value>> assigned_;
};

}  // namespace alldiff
