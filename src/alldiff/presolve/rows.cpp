// Nothing says which lines are rows, and they may be stated in any order. So a matrix is grown from
// one line: what crosses a row is a column, and the line that crosses most columns is the next row.

#include "alldiff/presolve/rows.hpp"

#include <algorithm>
#include <queue>
#include <tuple>

#include "alldiff/support/disjoint_sets.hpp"
#include "alldiff/support/groups.hpp"

namespace alldiff::model {
namespace {

/// The first line may be a column, or no part of the matrix, so those that cross it are tried too.
constexpr std::size_t kMostSeeds = 4;

class RowChooser {
 public:
  RowChooser(const Presolved& presolved, const std::vector<Line>& lines,
             const std::vector<bool>& may_be_row)
      : p_(presolved),
        lines_(lines),
        may_be_row_(may_be_row),
        states_(lines.size()),
        cells_(2 * presolved.images.size()) {
    lines_through_.build(cells_.size(), [&](auto put) {
      for (std::uint32_t k = 0; k < lines.size(); ++k) {
        for (Literal cell : lines[k].cells) put(cell, k);
      }
    });
  }

  std::vector<std::uint32_t> run() {
    DisjointSets joined(lines_.size());
    for (std::uint32_t k = 0; k < lines_.size(); ++k) {
      for (Literal cell : lines_[k].cells) joined.unite(k, lines_through_[cell].front());
    }
    Groups<std::uint32_t> parts;
    parts.build(lines_.size(), [&](auto put) {
      for (std::uint32_t k = 0; k < lines_.size(); ++k) put(joined.leader(k), k);
    });
    std::vector<std::uint32_t> chosen;
    for (std::size_t part = 0; part < lines_.size(); ++part) {
      const std::vector<std::uint32_t> rows = best_rows(parts[part]);
      chosen.insert(chosen.end(), rows.begin(), rows.end());
    }
    std::ranges::sort(chosen);
    return chosen;
  }

 private:
  static constexpr std::uint32_t kNoLine = ~std::uint32_t{0};

  struct LineState {
    enum class Role : std::uint8_t { none, row, column } role = Role::none;
    std::uint32_t crossings = 0;  // its cells that are in columns
    std::uint32_t last_crossed_by = kNoLine;
  };
  struct CellState {
    std::uint32_t row = kNoLine;
    bool in_column = false;
  };
  using Role = LineState::Role;

  std::vector<std::uint32_t> best_rows(std::span<const std::uint32_t> part) {
    const auto promise = [this](std::uint32_t k) {
      return std::tuple(may_be_row_[k], lines_[k].cells.size() > 2, lines_[k].is_exactly_one());
    };
    if (part.empty()) return {};
    const std::uint32_t first = *std::ranges::max_element(part, {}, promise);
    std::vector<std::uint32_t> seeds{first};
    for (std::uint32_t k : lines_through_[lines_[first].cells[lines_[first].cells.size() / 2]]) {
      if (k != first && seeds.size() < kMostSeeds && may_be_row_[k]) seeds.push_back(k);
    }
    std::vector<std::uint32_t> best;
    std::size_t best_worth = 0;
    for (std::uint32_t seed : seeds) {
      if (!may_be_row_[seed]) continue;
      grow(part, seed);
      if (const std::size_t worth = worth_of(part); worth > best_worth)
        std::tie(best, best_worth) = std::pair(rows_, worth);
    }
    return best;
  }

  void grow(std::span<const std::uint32_t> part, std::uint32_t seed) {
    rows_.clear();
    for (std::uint32_t k : part) {
      states_[k] = {};
      for (Literal cell : lines_[k].cells) cells_[cell] = {};
      offer(k);
    }
    make_row(seed);
    while (!offers_.empty()) {
      const std::uint32_t k = ~std::get<2>(offers_.top());
      offers_.pop();
      if (states_[k].role == Role::none) make_row(k);
    }
  }

  void offer(std::uint32_t k) {
    if (++offered_ % 4096 == 0) p_.check_stop();
    if (may_be_row_[k]) offers_.emplace(lines_[k].is_exactly_one(), states_[k].crossings, ~k);
  }

  void make_row(std::uint32_t row) {
    states_[row].role = Role::row;
    rows_.push_back(row);
    for (Literal cell : lines_[row].cells) {
      cells_[cell].row = row;
      for (std::uint32_t k : lines_through_[cell]) {
        if (states_[k].role == Role::none) make_column(k);
      }
    }
  }

  void make_column(std::uint32_t column) {
    states_[column].role = Role::column;
    for (Literal cell : lines_[column].cells) {
      if (std::exchange(cells_[cell].in_column, true)) continue;
      for (std::uint32_t k : lines_through_[cell]) {
        if (states_[k].role != Role::none) continue;
        ++states_[k].crossings;
        offer(k);
      }
    }
  }

  /// The cells in rows, twice if the row must have a true one; and those in lines that cross no row
  /// twice.
  std::size_t worth_of(std::span<const std::uint32_t> part) {
    std::size_t worth = 0;
    for (std::uint32_t k : part) {
      const Line& line = lines_[k];
      if (states_[k].role == Role::row) {
        worth += line.cells.size() * (line.is_exactly_one() ? 2 : 1);
        continue;
      }
      std::size_t crossed = 0;
      const bool is_straight = std::ranges::all_of(line.cells, [&](Literal cell) {
        if (cells_[cell].row == kNoLine) return true;
        ++crossed;
        return std::exchange(states_[cells_[cell].row].last_crossed_by, k) != k;
      });
      if (is_straight && crossed > 1) worth += crossed;
    }
    return worth;
  }

  const Presolved& p_;
  const std::vector<Line>& lines_;
  const std::vector<bool>& may_be_row_;
  Groups<std::uint32_t> lines_through_;  // by literal
  std::vector<LineState> states_;
  std::vector<CellState> cells_;
  std::vector<std::uint32_t> rows_;
  /// Whether exactly one cell is true, the crossings, and the complement of the line's place.
  std::priority_queue<std::tuple<bool, std::uint32_t, std::uint32_t>> offers_;
  std::size_t offered_ = 0;
};

}  // namespace

std::vector<std::uint32_t> choose_rows(const Presolved& presolved, const std::vector<Line>& lines,
                                       const std::vector<bool>& may_be_row) {
  return RowChooser(presolved, lines, may_be_row).run();
}

}  // namespace alldiff::model
