#pragma once

#include <memory>

#include "alldiff/relaxation/relaxation.hpp"
#include "alldiff/rules/network.hpp"

namespace alldiff::rules {

/// Asks of one option after another whether a best plan takes it, by a short branch and bound on
/// one linear program. Unlike the flow, that sees loose tallies and closing, so its reduced costs
/// settle most options at once; and unlike the solver, it starts each question from the last basis.
///
/// Floats only propose: each refutation is added up in integers, and each plan is checked.
class LinearProbe {
 public:
  enum class Finding : std::uint8_t { usable, useless, open };

  /// The best plans are those of the network, which has no loop, that keep the locks. `best` is
  /// one.
  LinearProbe(const Network& network, std::span<const Lock> locks, Selection best,
              const Stop& stop);

  /// Gives up after so many nodes.
  [[nodiscard]] Finding ask(std::uint32_t option, std::size_t nodes);
  /// The last that was found.
  [[nodiscard]] const Selection& plan() const { return plan_; }

 private:
  using ColumnId = relaxation::ColumnId;
  using Outcome = relaxation::Relaxation::Outcome;

  void narrow();
  [[nodiscard]] Outcome solve();
  [[nodiscard]] Wide slack_after(Outcome outcome);
  [[nodiscard]] Finding descend();
  [[nodiscard]] Finding descend_with(ColumnId column, Value value);
  [[nodiscard]] std::optional<ColumnId> fractional_column() const;
  [[nodiscard]] Finding read_plan();

  [[nodiscard]] std::uint32_t tag_of(ColumnId column) const {
    return linear_->program().columns[column].tag;
  }

  const Network& network_;
  const std::span<const Lock> locks_;
  const Stop& stop_;
  Selection plan_;  // it also has the values of the options that are no columns
  Value most_ = 0;  // of the objective
  /// A column's tag is its option. Those after the options say whether a closable slot is open.
  std::unique_ptr<relaxation::Relaxation> linear_;
  std::vector<std::optional<ColumnId>> column_of_;  // by option
  std::vector<Wide> reduced_costs_;
  std::size_t removed_ = 0;  // columns, since the last narrowing
  std::size_t nodes_left_ = 0;
};

}  // namespace alldiff::rules
