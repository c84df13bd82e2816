#pragma once

#include "alldiff/model.hpp"
#include "alldiff/rules/network.hpp"

namespace alldiff::rules {

/// A network's limits as a model. Whoever gets at most one slot is one variable, whose value is
/// that slot. The others have a Boolean for each option.
class SolverModel {
 public:
  /// With a `slack`, it leaves out what the network, which is solved, shows to cost more.
  SolverModel(const Network& network, std::optional<Wide> slack);

  [[nodiscard]] Expr value_of(const Objective& objective);
  [[nodiscard]] const Expr& taken(std::uint32_t option) const { return taken_[option]; }
  [[nodiscard]] Selection selection_in(std::span<const Value> values) const;
  void hint(const Selection& selection);

  /// Shows `visit` a plan, or ever better ones, until it returns false.
  Report solve(const Options& options, const std::function<bool(Selection)>& visit) const;

  Model model;

 private:
  void add_person(std::uint32_t person);
  void add_cardinality();
  void limit(const Tally& tally, Interval range);
  [[nodiscard]] const Expr& size_of(std::uint32_t slot);
  [[nodiscard]] Expr weight_of(std::uint32_t person, const std::vector<Value>& weights) const;

  const Program& program_;
  const Value no_slot_ = std::ssize(program_.slots);
  std::vector<Interval> option_ranges_;
  std::vector<Interval> tally_ranges_;  // of people and slots
  std::vector<Value> least_if_open_;    // by slot

  std::vector<std::optional<Var>> slot_of_;   // by person
  std::vector<std::optional<Var>> booleans_;  // by option
  Exprs taken_;
  std::vector<std::optional<Expr>> sizes_;  // by slot, made on demand
};

inline void require_complete(const Report& report) {
  if (!report.complete()) throw Stop::Reached{};
}

}  // namespace alldiff::rules
