#pragma once

#include <set>

#include "alldiff/rules.hpp"

/// The rules by their definitions in rules.hpp, on every way of giving people slots. It shares no
/// code with the library.
namespace alldiff::rules::testing {

/// Slots are 0 to `slots` - 1.
struct Case {
  Problem problem;
  Rules rules;
  Value slots = 0;
};

using Slots = std::vector<std::vector<Value>>;

/// Each rule comes alone under the first seeds, and later in random company.
Case random_case(std::uint64_t seed);

class Oracle {
 public:
  explicit Oracle(const Case& given);

  /// The plans that are best, among those with this choice if there is one.
  [[nodiscard]] std::set<Slots> best_plans(std::optional<Pin> choice = {}) const;
  /// Whether some plan meets these demands, with all others waived.
  [[nodiscard]] bool can_meet(const std::vector<Demand>& demands,
                              std::optional<Pin> choice = {}) const;
  [[nodiscard]] bool is_open(std::size_t person, Value slot) const;
  [[nodiscard]] bool is_valid(const Slots& plan) const;
  /// Less is better, from the front.
  [[nodiscard]] std::vector<Value> score(const Slots& plan) const;
  [[nodiscard]] Value total(const Slots& plan) const;

 private:
  [[nodiscard]] bool meets(const Slots& plan, const Demand& demand) const;
  [[nodiscard]] std::optional<Period> period(Value slot) const;
  [[nodiscard]] bool in_use(std::size_t person, Value slot, Value time) const;
  [[nodiscard]] bool overlap_among(const Slots& plan, const std::vector<std::size_t>& people) const;
  [[nodiscard]] bool room_overflows(const Slots& plan, Value slot) const;
  [[nodiscard]] bool overruns(std::size_t person, Value slot) const;
  [[nodiscard]] Interval wanted(std::size_t person) const;
  [[nodiscard]] std::optional<Value> cost(std::size_t person, Value slot) const;

  const Problem& problem_;
  const Rules& rules_;
  Value slots_;
  std::vector<Demand> demands_;
  std::vector<Slots> candidates_;  // all that meet what cannot be waived
};

}  // namespace alldiff::rules::testing
