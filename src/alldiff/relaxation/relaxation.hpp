#pragma once

#include <memory>

#include "alldiff/relaxation/rounding.hpp"
#include "alldiff/relaxation/simplex.hpp"

namespace alldiff::relaxation {

/// A program over the reals, kept solved as its bounds change. It scales the exact numbers for the
/// simplex method, and gives that only the rows that are needed.
///
/// Rows are only ever added to the program, so a certificate stays valid for as long as this lives.
class Relaxation {
 public:
  using Outcome = Simplex::Outcome;

  /// Where a probe started.
  struct Bookmark {
    Simplex::State simplex;
    std::vector<Interval> bounds;
    std::vector<double> values;
  };

  /// For the program within these bounds. It is of no further use once `stop` has interrupted it.
  Relaxation(const Program& program, std::span<const Interval> bounds, const Stop& stop);
  /// For the current bounds alone, starting from the current basis.
  [[nodiscard]] std::unique_ptr<Relaxation> narrowed() const;

  [[nodiscard]] const Program& program() const { return program_; }
  [[nodiscard]] Interval bounds(ColumnId column) const { return bounds_[column]; }
  void set_bounds(ColumnId column, Interval bounds);
  /// A row that all solutions keep. False if it is of no use.
  bool add_cut(Row row);

  /// At an optimum: each adds the deepest cuts that it finds by rounding, and says how many
  /// (cuts.cpp).
  std::size_t add_covers(std::uint64_t budget);
  std::size_t add_gomory_cuts(std::uint64_t budget);
  /// Goes back to the basis before the last of those calls, if that added any.
  bool retract_cuts();

  /// Ends early if the objective must be above `most`, or after about `budget` of work. Unless
  /// `cutting` it makes do with the rows in use, so that a bookmark stays valid.
  [[nodiscard]] Outcome solve(Wide most, std::uint64_t budget, bool cutting);
  /// For each row, just after `solve` gave that outcome.
  [[nodiscard]] std::vector<Proposal> propose(Outcome outcome) const;
  [[nodiscard]] const Certificate::Sizes& sizes() const { return sizes_; }

  /// As of the last `solve`.
  [[nodiscard]] double objective() const { return offset_ + simplex_.objective() * cost_unit_; }
  [[nodiscard]] double value(ColumnId column) const { return values_[column]; }

  void mark(Bookmark& bookmark) const;
  void return_to(const Bookmark& bookmark);

  /// Whether cuts have piled up, which `narrowed` would drop.
  [[nodiscard]] bool crowded() const;
  /// In steps of about a nanosecond.
  [[nodiscard]] std::uint64_t work() const { return work_ + simplex_.work(); }

 private:
  /// A column's value is `origin + unit * x`, with x as the simplex method has it.
  struct Scale {
    Value origin;
    double unit;
  };

  /// Which columns are basic, and which rows are in use and tight. Choices have a row each.
  struct Basis {
    enum class Row : std::uint8_t { unused, loose, tight };
    std::vector<bool> columns, choices;
    std::vector<Row> rows;
  };

  Relaxation(Program program, const Stop& stop);
  void choose_costs();
  void price_budgets();
  void watch(std::uint32_t row);
  [[nodiscard]] Basis cheapest_basis() const;
  [[nodiscard]] Basis current_basis() const;
  void start_from(const Basis& basis);
  void use(std::uint32_t row, bool tight);
  [[nodiscard]] Simplex::Range scaled(ColumnId column) const;
  std::size_t add_rounded(std::vector<Rounder::Cut> cuts, const Rounder& rounder);
  void read_values();
  [[nodiscard]] bool use_violated_rows();
  [[nodiscard]] bool cut_subtours();

  Program program_;
  Lookout lookout_;
  Certificate::Sizes sizes_;
  std::vector<Interval> bounds_;
  std::vector<Scale> scales_;
  std::vector<double> costs_, values_;
  double offset_ = 0, cost_unit_ = 1, perturbation_ = 0;

  Simplex simplex_;
  struct Used {
    std::uint32_t row;
    double unit;
  };
  std::uint32_t choice_count_ = 0;  // their rows come first in the simplex
  std::vector<Used> used_;          // the rows after those
  std::vector<bool> is_used_;       // by row
  std::size_t most_used_ = 0;

  /// A lazy row's sum, and how far it may be out before the row is used.
  struct Watched {
    std::uint32_t row;
    double lo, hi, tolerance;
  };
  std::vector<Watched> watched_;
  std::vector<Nonzeros> watchers_;  // by column: places in watched_
  std::vector<double> sums_;
  std::size_t cut_entries_ = 0;
  std::optional<Basis> before_cuts_;
  std::uint64_t work_ = 0;
};

}  // namespace alldiff::relaxation
