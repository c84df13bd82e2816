#pragma once

#include "alldiff/relaxation/basis_inverse.hpp"

namespace alldiff::relaxation {

/// The dual simplex method (Lemke 1954) with steepest edges (Forrest and Goldfarb 1992) and bound
/// flipping, in floating point: all it says is a proposal.
///
/// Every column and row has two finite bounds. Any basis is then dual feasible once each column
/// sits at the bound that its reduced cost asks for, so there is no first phase, bounds may change
/// at will, and the duals give a lower bound whenever it is stopped. Numbers should be near 1.
class Simplex {
 public:
  enum class Outcome : std::uint8_t {
    optimal,
    infeasible,
    cut_off,
    unfinished,  ///< Another call goes on from here.
    stalled,     ///< Rounding errors keep it from getting anywhere.
  };

  struct Range {
    double lo, hi;
  };

  /// All that changes while columns and rows do not. Variables are the columns, and then for each
  /// row a slack: the negated sum of the row.
  class State {
    friend class Simplex;
    std::vector<Range> bounds_;
    std::vector<double> values_, reduced_costs_;
    std::vector<std::int8_t> moves_;     // 1 if it can rise from its bound, -1 fall, else 0
    std::vector<std::uint32_t> places_;  // the row in which it is basic, or kNone
    std::vector<double> weights_;        // if basic: the squared length of its row of the inverse
    std::vector<std::uint32_t> basis_;   // by row
    std::vector<double> shifts_;         // by row: what moves of nonbasic variables took from it
    BasisInverse inverse_;
    std::size_t fresh_size_ = 0, updates_ = 0;
    double objective_ = 0;
    bool shifted_ = false, factored_ = false;
  };

  /// Before any row.
  void add_column(double cost, Range bounds);
  /// Its slack is basic unless `tight`.
  void add_row(Nonzeros entries, Range bounds, bool tight = false);
  /// Asks for a column to be basic. Too many or too few are mended.
  void prefer(std::uint32_t column);
  void set_bounds(std::uint32_t column, Range bounds);

  /// Minimises, until the objective passes `cutoff` or `work()` reaches `deadline`.
  [[nodiscard]] Outcome solve(double cutoff, std::uint64_t deadline);

  [[nodiscard]] std::size_t row_count() const { return rows_.size(); }
  [[nodiscard]] double objective() const { return state_.objective_; }
  [[nodiscard]] double value(std::uint32_t column) const { return state_.values_[column]; }
  [[nodiscard]] bool is_basic(std::uint32_t column) const {
    return state_.places_[column] != kNone;
  }
  [[nodiscard]] bool is_tight(std::uint32_t row) const { return !is_basic(slack_of(row)); }
  /// Positive if the row is held at its lower bound.
  [[nodiscard]] double dual(std::uint32_t row) const {
    return -state_.reduced_costs_[slack_of(row)];
  }
  /// Just after `infeasible`: a direction in which the duals raise the bound without end.
  [[nodiscard]] double ray(std::uint32_t row) const { return -direction_ * inverse_row_[row]; }

  /// For a basic column, at an optimum: the multiples of the rows that add up to it and nonbasic
  /// ones.
  [[nodiscard]] const std::vector<double>& inverse_row(std::uint32_t column);

  [[nodiscard]] const State& state() const { return state_; }
  /// No row has been added since.
  void restore(const State& state) { state_ = state; }

  /// In steps of about a nanosecond.
  [[nodiscard]] std::uint64_t work() const { return work_; }

 private:
  /// A variable whose reduced cost reaches zero as the duals move by `room / rate`.
  struct Blocker {
    std::uint32_t variable;
    double room, rate;
  };

  [[nodiscard]] std::uint32_t slack_of(std::uint32_t row) const { return column_count_ + row; }
  [[nodiscard]] std::span<const Nonzero> column_of(std::uint32_t variable) const {
    return {column_entries_.data() + column_starts_[variable],
            column_entries_.data() + column_starts_[variable + 1]};
  }
  [[nodiscard]] Outcome iterate(double cutoff, std::uint64_t deadline);
  void add_variable(double cost, Range bounds);
  void move_to_bound(std::uint32_t variable);
  void apply_shifts();

  void list_columns();
  void refactor();
  void recompute_duals();
  void recompute_values();

  [[nodiscard]] std::uint32_t choose_leaving();
  void compute_pivot_row(std::uint32_t row);
  [[nodiscard]] std::span<Blocker> take_nearest(std::span<Blocker>& left, std::size_t taken);
  [[nodiscard]] std::uint32_t choose_entering(double violation);
  [[nodiscard]] bool pivot(std::uint32_t row, std::uint32_t entering);
  void move_duals(std::uint32_t leaving, double step);
  void update_weights(std::uint32_t row, std::uint32_t entering, double pivot);

  std::uint32_t column_count_ = 0;
  std::vector<Nonzeros> rows_;
  Nonzeros column_entries_;  // the same by variable, as of the last refactoring
  std::vector<std::uint32_t> column_starts_;
  std::vector<double> costs_;
  std::size_t entry_count_ = 0;
  State state_;
  Factoriser factoriser_;
  std::uint64_t work_ = 0;
  std::size_t pivots_ = 0;  // since a solve last came to an end

  double direction_ = 0;             // 1 if the leaving variable must rise, or -1
  std::vector<double> inverse_row_;  // by row
  std::vector<double> sums_;         // by variable; zero between uses
  std::vector<double> dense_;        // by row
  std::vector<std::uint32_t> touched_, flips_;
  Nonzeros pivot_row_, pivot_column_;
  std::vector<Blocker> blockers_;
};

}  // namespace alldiff::relaxation
