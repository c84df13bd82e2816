#pragma once

#include "alldiff/presolve/atom_view.hpp"
#include "alldiff/relaxation/program.hpp"

namespace alldiff::model {

/// Writes sums of terms and atoms as rows of a program. Atom k is column k - 1, and a variable with
/// no atoms gets a column when it is first named. A row is left out if it would overflow, or if
/// there are too many entries: the program is then weaker, and no less right.
class RowBuilder {
 public:
  using Use = relaxation::Row::Use;
  static constexpr Wide kFree = relaxation::kLargestSum;

  RowBuilder(const AtomView& view, relaxation::Program& program, std::size_t most_entries);

  [[nodiscard]] static relaxation::ColumnId column_of(AtomView::AtomId atom) { return atom - 1; }
  /// By group.
  [[nodiscard]] const std::vector<VarId>& variables() const { return variables_; }
  [[nodiscard]] bool has_columns(VarId var) const { return groups_[var] != kNoGroup; }
  [[nodiscard]] std::uint32_t group_of(VarId var) const { return groups_[var]; }
  [[nodiscard]] bool is_full() const { return room_ == 0; }

  void add(Wide times, Term term);
  void add_atom(Wide times, AtomView::AtomId atom);
  /// Each ends the sum.
  void within(Wide lo, Wide hi, Use use = Use::lazily);
  void at_most(Wide hi, Use use = Use::lazily) { within(-kFree, hi, use); }
  void at_least(Wide lo, Use use = Use::lazily) { within(lo, kFree, use); }
  /// Makes it the objective, less a constant and a common factor, which it returns.
  [[nodiscard]] std::optional<std::pair<Wide, Wide>> minimise();

 private:
  static constexpr std::uint32_t kNoGroup = ~std::uint32_t{0};

  void add_column(Wide times, relaxation::ColumnId column);
  void clear();

  const AtomView& view_;
  const Presolved& p_;
  relaxation::Program& program_;
  std::size_t room_;
  std::vector<VarId> variables_;
  std::vector<std::uint32_t> groups_;  // by variable

  std::vector<Wide> sums_;  // by column
  std::vector<relaxation::ColumnId> touched_;
  Wide constant_ = 0;
  double size_ = 0;  // the sum of all magnitudes
};

}  // namespace alldiff::model
