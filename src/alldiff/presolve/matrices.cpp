// A row of Booleans of which at most one is true becomes a variable, whose values the cells name.
// The cells of a column name the same value, so the column is then a count; see counts.cpp.

#include <algorithm>
#include <numeric>
#include <tuple>

#include "alldiff/presolve/lines.hpp"
#include "alldiff/presolve/presolve.hpp"
#include "alldiff/presolve/rows.hpp"
#include "alldiff/support/disjoint_sets.hpp"

namespace alldiff::model {
namespace {

/// The value of a row that has no true cell.
constexpr Value kNoCell = 0;

/// Aligning columns may visit each cell of each line this often.
constexpr std::size_t kVisitsPerCell = 32;

/// Sorts the cells of the rows into classes that are to name one value each.
class Alignment {
 public:
  Alignment(const Presolved& presolved, const std::vector<Line>& lines,
            const std::vector<std::uint32_t>& rows)
      : p_(presolved),
        row_of_(2 * presolved.images.size(), kNoRow),
        classes_(row_of_.size()),
        next_(row_of_.size()),
        matrices_(rows.size()),
        visits_(rows.size()) {
    std::iota(next_.begin(), next_.end(), 0);
    for (std::uint32_t row = 0; row < rows.size(); ++row) {
      for (Literal cell : lines[rows[row]].cells) row_of_[cell] = row;
    }
    for (const Line* column : likeliest_first(lines, rows)) align(*column);
  }

  [[nodiscard]] std::uint32_t class_of(Literal cell) { return classes_.leader(cell); }
  [[nodiscard]] bool is_alone(Literal cell) const { return next_[cell] == cell; }
  /// Rows that columns join are one matrix.
  [[nodiscard]] std::uint32_t matrix_of(std::uint32_t row) { return matrices_.leader(row); }

 private:
  static constexpr std::uint32_t kNoRow = ~std::uint32_t{0};

  /// The cells of a true column are in no other, while a diagonal's are all in one.
  std::vector<const Line*> likeliest_first(const std::vector<Line>& lines,
                                           const std::vector<std::uint32_t>& rows) {
    std::vector<const Line*> columns;
    std::vector<std::uint32_t> crowd(row_of_.size());
    for (std::uint32_t k = 0; k < lines.size(); ++k) {
      const std::vector<Literal>& cells = lines[k].cells;
      const auto in_rows = std::ranges::count_if(cells, [&](Literal c) { return is_in_row(c); });
      if (in_rows < 2 || 2 * in_rows < std::ssize(cells) || std::ranges::binary_search(rows, k))
        continue;
      columns.push_back(&lines[k]);
      visits_left_ += kVisitsPerCell * cells.size();
      for (Literal cell : cells) crowd[cell] += cells.size() > 2 ? 1 : 0;
    }
    std::vector<std::tuple<bool, std::size_t, bool, std::size_t>> doubts(lines.size());
    for (const Line* column : columns) {
      const std::size_t length = column->cells.size();
      std::size_t total = length / 2;
      for (Literal cell : column->cells) total += crowd[cell];
      doubts[column - lines.data()] = {length == 2, total / length, column->limits.lo == 0,
                                       ~length};
    }
    std::ranges::stable_sort(columns, {}, [&](const Line* c) { return doubts[c - lines.data()]; });
    return columns;
  }

  [[nodiscard]] bool is_in_row(Literal cell) const { return row_of_[cell] != kNoRow; }

  /// Joins the classes of a line's cells, unless that would give two cells of a row one value.
  void align(const Line& column) {
    if (++tried_ % kConstraintsPerStopCheck == 0) p_.check_stop();
    leaders_.clear();
    for (Literal cell : column.cells) {
      if (column.cells.size() == 2 && !is_alone(cell)) return;
      if (is_in_row(cell)) leaders_.push_back(class_of(cell));
    }
    std::ranges::sort(leaders_);
    leaders_.erase(std::unique(leaders_.begin(), leaders_.end()), leaders_.end());
    if (leaders_.size() < 2) return;
    for (Literal leader : leaders_) {
      Literal cell = leader;
      do {
        if (visits_left_ == 0 || std::exchange(visits_[row_of_[cell]], tried_) == tried_) return;
        --visits_left_;
      } while ((cell = next_[cell]) != leader);
    }
    for (Literal leader : leaders_) {
      if (classes_.unite(leader, leaders_.front()))
        std::swap(next_[leader], next_[leaders_.front()]);
      matrices_.unite(row_of_[leader], row_of_[leaders_.front()]);
    }
  }

  const Presolved& p_;
  std::vector<std::uint32_t> row_of_;  // by literal
  DisjointSets classes_;               // of literals
  std::vector<Literal> next_;          // each class is a ring
  DisjointSets matrices_;              // of rows
  std::vector<std::size_t> visits_;    // by row: the last try that met it
  std::size_t tried_ = 0, visits_left_ = 0;
  std::vector<Literal> leaders_;
};

class Recoverer {
 public:
  Recoverer(Presolved& presolved, std::vector<Line> lines, std::vector<std::uint32_t> rows)
      : p_(presolved),
        lines_(std::move(lines)),
        rows_(std::move(rows)),
        alignment_(presolved, lines_, rows_),
        matrices_(rows_.size()),
        values_(2 * presolved.images.size(), kNoCell) {}

  void run() {
    number_columns();
    std::vector<std::size_t> replaced;
    for (std::uint32_t row = 0; row < rows_.size(); ++row) {
      if (row % 16 == 0) p_.check_stop();
      const Line& line = lines_[rows_[row]];
      Matrix& matrix = matrices_[alignment_.matrix_of(row)];
      if (matrix.is_worth_recovering()) {
        add_variable(line, values_in(matrix, line));
      } else if (line.is_exactly_one() && line.cells.size() > 2) {
        add_variable(line, Domain::interval(1, std::ssize(line.cells)).values());
      } else {
        continue;
      }
      replaced.insert(replaced.end(), line.sources.begin(), line.sources.end());
    }
    p_.drop(replaced);
  }

 private:
  struct Matrix {
    std::size_t rows = 0, columns = 0, aligned_cells = 0, lone_cells = 0;
    Value last_lone = 0;

    [[nodiscard]] bool is_worth_recovering() const {
      return columns > 1 && aligned_cells >= lone_cells && are_long(rows, aligned_cells) &&
             are_long(columns, aligned_cells);
    }
  };

  /// From 1 in each matrix, in the order of their variables.
  void number_columns() {
    std::vector<std::pair<Literal, std::uint32_t>> aligned;
    for (std::uint32_t row = 0; row < rows_.size(); ++row) {
      Matrix& matrix = matrices_[alignment_.matrix_of(row)];
      ++matrix.rows;
      for (Literal cell : lines_[rows_[row]].cells) {
        ++(alignment_.is_alone(cell) ? matrix.lone_cells : matrix.aligned_cells);
        if (!alignment_.is_alone(cell)) aligned.emplace_back(cell, alignment_.matrix_of(row));
      }
    }
    std::ranges::sort(aligned);
    for (const auto& [cell, matrix] : aligned) {
      Value& value = values_[alignment_.class_of(cell)];
      if (value == kNoCell) value = static_cast<Value>(++matrices_[matrix].columns);
    }
  }

  /// Cells that are in no column come after the columns. If they are few each has a value to
  /// itself, so that the rows may all differ.
  std::vector<Value> values_in(Matrix& matrix, const Line& row) {
    if (matrix.lone_cells > matrix.columns) matrix.last_lone = 0;
    std::vector<Value> values;
    values.reserve(row.cells.size());
    for (Literal cell : row.cells) {
      values.push_back(alignment_.is_alone(cell)
                           ? static_cast<Value>(matrix.columns) + ++matrix.last_lone
                           : values_[alignment_.class_of(cell)]);
    }
    return values;
  }

  void add_variable(const Line& row, std::vector<Value> values) {
    if (row.limits.lo == 0) values.push_back(kNoCell);
    Recovered recovered{p_.add_variable(Domain::of_values(values)), {}};
    for (std::size_t i = 0; i < row.cells.size(); ++i) {
      recovered.cells.push_back(term_of(p_, row.cells[i]));
      add_name(p_, row.cells[i], recovered.variable, values[i]);
    }
    p_.recovered.push_back(std::move(recovered));
  }

  Presolved& p_;
  std::vector<Line> lines_;
  std::vector<std::uint32_t> rows_;  // places in lines_
  Alignment alignment_;
  std::vector<Matrix> matrices_;  // by the leader of their rows
  std::vector<Value> values_;     // by the leader of a class
};

}  // namespace

void recover_variables(Presolved& presolved) {
  const std::vector<Name> names = find_names(presolved);
  std::vector<Line> lines = find_lines(presolved, names);
  if (lines.empty()) return;
  const std::vector<const Name*> name_of = index_names(presolved, names);
  const auto has_variable = [&](Literal cell) {
    return name_of[cell] != nullptr || name_of[negation(cell)] != nullptr;
  };
  std::vector<bool> may_be_row;
  may_be_row.reserve(lines.size());
  for (const Line& line : lines) {
    may_be_row.push_back(line.limits.hi == 1 && line.ties.empty() &&
                         std::ranges::none_of(line.cells, has_variable));
  }
  std::vector<std::uint32_t> rows = choose_rows(presolved, lines, may_be_row);
  if (!rows.empty()) Recoverer(presolved, std::move(lines), std::move(rows)).run();
}

}  // namespace alldiff::model
