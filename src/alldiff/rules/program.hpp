#pragma once

#include "alldiff/rules.hpp"

/// Every rule but the loop comes down to limits on how many of some options are taken. The flow,
/// the solver and the explanations know only that form.
namespace alldiff::rules {

struct Option {
  std::uint32_t person = 0;
  std::uint32_t slot = 0;  ///< A place in `Program::slots`.
  Value cost = 0;
  bool listed = true;  ///< Or else it is there by a pin, or by `anywhere`.
};

/// For each option, whether it is taken.
using Selection = std::vector<std::uint8_t>;

/// How many of `plus` are taken, less how many of `minus`.
struct Tally {
  std::vector<std::uint32_t> plus;
  std::vector<std::uint32_t> minus{};
  /// If not empty, `plus` is all the options of these slots.
  std::vector<std::uint32_t> whole_slots{};

  template <class Taken>
  [[nodiscard]] Value count(Taken taken) const {
    Value sum = 0;
    for (const std::uint32_t option : plus) sum += taken(option);
    for (const std::uint32_t option : minus) sum -= taken(option);
    return sum;
  }
};

struct Limit {
  /// In place of a demand: it cannot be waived.
  static constexpr std::uint32_t kAlways = ~std::uint32_t{0};

  std::uint32_t tally = 0;
  Interval range;
  std::uint32_t demand = kAlways;
  bool or_none = false;  ///< 0 will do as well. Only for the tally of a slot.
};

struct Program {
  [[nodiscard]] std::uint32_t people() const { return first_option.size() - 1; }
  [[nodiscard]] std::uint32_t tally_of_slot(std::uint32_t slot) const { return people() + slot; }
  [[nodiscard]] std::optional<std::uint32_t> index_of(Value slot) const;
  [[nodiscard]] std::optional<std::uint32_t> option_of(std::size_t person, Value slot) const;
  [[nodiscard]] Plan plan_of(const Selection& taken) const;

  std::vector<Value> slots;     ///< Ascending.
  std::vector<Option> options;  ///< By person, and then by slot.
  std::vector<std::uint32_t> first_option{0};
  /// One for each person, then one for each slot, then the rest.
  std::vector<Tally> tallies;
  std::vector<Limit> limits;
  std::vector<Demand> demands;
};

/// Throws unless the rules are as their declaration says.
void check(const Problem& problem, const Rules& rules);

/// How many slots the person is to get.
[[nodiscard]] Interval wanted_by(const Rules& rules, std::size_t person);
/// Whether anyone may get more than one.
[[nodiscard]] bool gives_several(const Rules& rules);
/// All that the problem or the rules name.
[[nodiscard]] Domain slots_in(const Problem& problem, const Rules& rules);
[[nodiscard]] Minimum minimum_of(const Rules& rules, Value slot);

[[nodiscard]] Program compile(const Problem& problem, const Rules& rules);

/// One slot for each, among all that the rules open to them, and no costs.
[[nodiscard]] Problem without_rules(const Problem& problem, const Program& program);

/// The part of `compile` that is about time.
void add_time_limits(const Problem& problem, const Rules& rules, Program& program);

/// Adds limits to a program, and their demand with the first of them.
class DemandWriter {
 public:
  DemandWriter(Program& program, Demand demand) : program_(program), demand_(demand) {}

  void limit(std::uint32_t tally, Interval range, bool or_none = false);
  /// Does nothing if the tally cannot leave the range.
  void limit(Tally tally, Interval range);

 private:
  Program& program_;
  Demand demand_;
  std::optional<std::uint32_t> number_;
};

[[nodiscard]] constexpr Interval at_most(Value most) { return {kMinValue, most}; }
[[nodiscard]] constexpr Interval at_least(Value least) { return {least, kMaxValue}; }

}  // namespace alldiff::rules
