#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "alldiff/support/stop.hpp"
#include "alldiff/support/value.hpp"

/// Lower bounds from a linear relaxation. Floating point proposes multipliers for its rows, and
/// exact integers say what follows from them.
namespace alldiff::relaxation {

using ColumnId = std::uint32_t;

/// In place of a column that is always 1.
inline constexpr ColumnId kOne = ~ColumnId{0};

/// No row, and not the objective, may reach this in its sum of magnitudes.
inline constexpr Wide kLargestSum = Wide{1} << 100;

/// Checks the stop signal once in so many entries of a long pass over a program.
class Lookout {
 public:
  explicit Lookout(const Stop& stop) : stop_(stop) {}

  [[nodiscard]] const Stop& stop() const { return stop_; }
  void pass(std::size_t entries) {
    constexpr std::size_t kEntriesPerCheck = 1 << 15;
    passed_ += entries + 1;
    if (passed_ < kEntriesPerCheck) return;
    passed_ = 0;
    stop_.check();
  }

 private:
  const Stop& stop_;
  std::size_t passed_ = 0;
};

struct Entry {
  ColumnId column;
  Value coefficient;
};

/// Sorts entries by column, adds up those of one column, and drops zeros. No sum overflows.
void gather(std::vector<Entry>& entries);

/// lo <= the sum of the entries <= hi.
struct Row {
  enum class Use : std::uint8_t {
    always,
    lazily,  ///< Only while it would be violated.
    once,    ///< The same, but it is found again and not looked for.
  };

  std::vector<Entry> entries;  ///< Ascending by column.
  Wide lo = -kLargestSum, hi = kLargestSum;
  Use use = Use::lazily;
};

/// An integer variable: one column for its value, or for a *choice* a column over 0..1 for each
/// value, of which exactly one is 1.
struct Group {
  ColumnId first, end;
  bool is_choice;
  std::uint32_t tag;  ///< The caller's.
};

struct Column {
  Interval bounds;
  Wide cost = 0;
  std::uint32_t group;
  std::uint32_t tag;  ///< The caller's.
};

/// A sum of columns that is 0 or 1 in every solution, and better to branch on than they are.
struct Feature {
  std::vector<ColumnId> columns;
  std::uint32_t tag;  ///< The caller's.
};

/// The arcs whose column is 1 form one cycle, and loops. Rows say that each node has one arc out
/// and one in.
struct Tour {
  struct Arc {
    std::uint32_t from, to;
    ColumnId column;
  };
  std::uint32_t nodes;
  std::vector<Arc> arcs;  ///< Ascending by `from`.
};

/// An integer program, in exact numbers. Its objective is the constant plus the columns' costs.
struct Program {
  std::vector<Group> groups;
  std::vector<Column> columns;
  std::vector<Row> rows;
  Wide constant = 0;
  std::vector<Feature> features;
  std::vector<Tour> tours;
};

/// A program for part of another's solutions, and where the other's parts went: kDropped if
/// nowhere.
struct Narrowed {
  static constexpr std::uint32_t kDropped = ~std::uint32_t{1};

  Program program;
  std::vector<std::uint32_t> columns, rows;
};

/// The program within tighter bounds, which leave each choice a column. Fixed columns, redundant
/// rows and those that are not `kept` are gone, and the other rows are as tight as `tighten` makes
/// them.
[[nodiscard]] Narrowed narrow(const Program& program, std::span<const Interval> bounds,
                              const std::vector<bool>& kept, const Stop& stop);

/// Brings both ends of a row within what its sum can reach, or just beyond if it cannot hold, and
/// makes coefficients as small as the same integer solutions allow. False if it cannot fail.
[[nodiscard]] bool tighten(const Program& program, Row& row);

}  // namespace alldiff::relaxation
