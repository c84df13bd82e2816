#include "alldiff/relaxation/basis_inverse.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

namespace alldiff::relaxation {
namespace {

/// Smaller numbers are rounding error.
constexpr double kNoise = 1e-13;
constexpr double kSmallestFactorPivot = 1e-10;

/// A pivot is at least this part of the largest entry of its column.
constexpr double kStableShare = 0.05;

/// Markowitz's rule looks at so many of the shortest columns.
constexpr std::size_t kColumnsWeighed = 4;

double largest_of(const Nonzeros& column) {
  double largest = 0;
  for (Nonzero entry : column) largest = std::max(largest, std::abs(entry.value));
  return largest;
}

bool is_stable(Nonzero entry, double largest) {
  return std::abs(entry.value) >= std::max(kStableShare * largest, kSmallestFactorPivot);
}

Nonzeros::iterator find_row(Nonzeros& column, std::uint32_t row) {
  return std::find_if(column.begin(), column.end(), [row](Nonzero e) { return e.index == row; });
}

/// Removes a row's entry from a column that has it.
Nonzero take_row(Nonzeros& column, std::uint32_t row) {
  std::iter_swap(find_row(column, row), column.end() - 1);
  const Nonzero entry = column.back();
  column.pop_back();
  return entry;
}

}  // namespace

void BasisInverse::append(std::uint32_t row, double pivot, std::span<const Nonzero> others) {
  if (others.empty() && pivot == 1) return;
  for (Nonzero entry : others) {
    if (entry.index != row && std::abs(entry.value) > kNoise) entries_.push_back(entry);
  }
  steps_.push_back({row, static_cast<std::uint32_t>(entries_.size()), 1 / pivot});
}

void BasisInverse::replace(std::uint32_t row, std::span<const Nonzero> solved) {
  const auto own =
      std::find_if(solved.begin(), solved.end(), [row](Nonzero e) { return e.index == row; });
  append(row, own->value, solved);
}

void BasisInverse::solve(std::vector<double>& x) const {
  std::uint32_t start = 0;
  for (const Step& step : steps_) {
    if (x[step.row] != 0) {
      const double own = std::abs(x[step.row]) > kNoise ? x[step.row] * step.reciprocal : 0;
      x[step.row] = own;
      for (std::uint32_t k = start; k < step.end; ++k)
        x[entries_[k].index] -= entries_[k].value * own;
    }
    start = step.end;
  }
}

void BasisInverse::solve_transposed(std::vector<double>& y) const {
  for (std::size_t s = steps_.size(); s-- > 0;) {
    const Step& step = steps_[s];
    double own = y[step.row];
    for (std::uint32_t k = s > 0 ? steps_[s - 1].end : 0; k < step.end; ++k)
      own -= entries_[k].value * y[entries_[k].index];
    y[step.row] = own * step.reciprocal;
  }
}

const std::vector<std::uint32_t>& Factoriser::invert(std::size_t rows,
                                                     std::span<const Column> columns,
                                                     BasisInverse& inverse) {
  load(rows, columns);
  inverse.clear();
  for (Pivot pivot = choose(); pivot.column != kNone; pivot = choose()) eliminate(pivot, inverse);
  for (auto pivot = pivots_.rbegin(); pivot != pivots_.rend(); ++pivot)
    inverse.append(pivot->entry.index, pivot->entry.value, upper_[pivot->column]);
  return rows_;
}

void Factoriser::load(std::size_t rows, std::span<const Column> columns) {
  active_.resize(std::max(active_.size(), columns.size()));
  upper_.resize(active_.size());
  holders_.resize(std::max(holders_.size(), rows));
  for (std::size_t row = 0; row < rows; ++row) holders_[row].clear();
  rows_.assign(columns.size(), kNone);
  places_.assign(rows, kNone);
  counts_.assign(rows, 0);
  for (auto* list : {&lone_columns_, &lone_rows_, &kernel_}) list->clear();
  pivots_.clear();
  work_ = rows;
  shortest_ = 2;
  for (std::uint32_t column = 0; column < columns.size(); ++column) {
    active_[column].assign(columns[column].begin(), columns[column].end());
    upper_[column].clear();
    for (Nonzero entry : active_[column]) {
      holders_[entry.index].push_back(column);
      ++counts_[entry.index];
    }
    (active_[column].size() == 1 ? lone_columns_ : kernel_).push_back(column);
    work_ += active_[column].size();
  }
  for (std::uint32_t row = 0; row < rows; ++row) {
    if (counts_[row] == 1) lone_rows_.push_back(row);
  }
}

Factoriser::Pivot Factoriser::choose() {
  for (; !lone_columns_.empty(); lone_columns_.pop_back()) {
    const std::uint32_t column = lone_columns_.back();
    if (is_open(column) && active_[column].size() == 1 && is_stable(active_[column][0], 0))
      return {column, active_[column][0]};
  }
  for (; !lone_rows_.empty(); lone_rows_.pop_back()) {
    const std::uint32_t row = lone_rows_.back();
    if (counts_[row] != 1) continue;
    const std::uint32_t column = *std::find_if(holders_[row].begin(), holders_[row].end(),
                                               [this](std::uint32_t k) { return is_open(k); });
    const Nonzero entry = *find_row(active_[column], row);
    if (is_stable(entry, kStableShare * largest_of(active_[column]))) return {column, entry};
  }
  return choose_in_kernel();
}

/// Moves them to the end of the kernel. Columns seldom get shorter than the last ones were, so any
/// of that length will do.
std::span<const std::uint32_t> Factoriser::find_short_columns() {
  for (std::size_t found = 0; !kernel_.empty();) {
    std::size_t least = ~std::size_t{0};
    for (std::size_t k = kernel_.size(); k-- > 0 && found < kColumnsWeighed; ++work_) {
      const std::size_t length = is_open(kernel_[k]) ? active_[kernel_[k]].size() : 0;
      if (length > shortest_) {
        least = std::min(least, length);
        continue;
      }
      std::swap(kernel_[k], kernel_[kernel_.size() - found - 1]);
      if (length > 0) {
        ++found;
      } else {
        kernel_.erase(kernel_.end() - static_cast<std::ptrdiff_t>(found) - 1);
      }
    }
    if (found > 0) return std::span(kernel_).last(found);
    shortest_ = least;
  }
  return {};
}

Factoriser::Pivot Factoriser::choose_in_kernel() {
  while (true) {
    const std::span<const std::uint32_t> weighed = find_short_columns();
    Pivot best{kNone, {}};
    std::size_t least_fill = ~std::size_t{0};
    for (std::uint32_t column : weighed) {
      const double largest = largest_of(active_[column]);
      for (Nonzero entry : active_[column]) {
        const std::size_t fill = (active_[column].size() - 1) * (counts_[entry.index] - 1);
        if (fill < least_fill && is_stable(entry, largest))
          std::tie(best, least_fill) = std::pair(Pivot{column, entry}, fill);
      }
    }
    if (best.column != kNone || weighed.empty()) return best;
    // These depend on the others.
    kernel_.resize(kernel_.size() - weighed.size());
  }
}

void Factoriser::eliminate(Pivot pivot, BasisInverse& inverse) {
  const std::uint32_t row = pivot.entry.index;
  rows_[pivot.column] = row;
  counts_[row] = 0;
  pivots_.push_back(pivot);
  Nonzeros& lower = active_[pivot.column];
  take_row(lower, row);
  for (Nonzero& entry : lower) entry.value /= pivot.entry.value;
  inverse.append(row, 1, lower);
  for (std::uint32_t column : holders_[row]) {
    if (!is_open(column)) continue;
    work_ += active_[column].size();
    upper_[column].push_back(take_row(active_[column], row));
    if (!lower.empty()) subtract(column, upper_[column].back().value, lower);
    if (active_[column].size() == 1) lone_columns_.push_back(column);
  }
  for (Nonzero entry : lower) {
    if (--counts_[entry.index] == 1) lone_rows_.push_back(entry.index);
  }
}

void Factoriser::subtract(std::uint32_t column, double times, const Nonzeros& lower) {
  Nonzeros& own = active_[column];
  for (std::uint32_t k = 0; k < own.size(); ++k) places_[own[k].index] = k;
  for (const auto& [row, value] : lower) {
    if (places_[row] != kNone) {
      own[places_[row]].value -= times * value;
      continue;
    }
    own.push_back({row, -times * value});
    holders_[row].push_back(column);
    ++counts_[row];
  }
  for (Nonzero entry : own) places_[entry.index] = kNone;
  work_ += lower.size() + own.size();
}

}  // namespace alldiff::relaxation
