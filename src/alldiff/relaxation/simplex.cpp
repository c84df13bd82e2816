#include "alldiff/relaxation/simplex.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace alldiff::relaxation {
namespace {

constexpr double kPrimalTolerance = 1e-8;
constexpr double kDualTolerance = 1e-10;
constexpr double kSmallestPivot = 1e-8;
constexpr double kNegligible = 1e-12;

/// Reduced costs that are wrong by less after refactoring are put right by changing the cost.
constexpr double kLargestCostShift = 1e-8;

/// The pivot is computed twice. A relative difference above this calls for a fresh inverse.
constexpr double kPivotDrift = 1e-7;

/// So do this many updates, or updates that have made it this many times as large.
constexpr std::size_t kMostUpdates = 100;
constexpr std::size_t kMostGrowth = 4;

/// A solve takes a few pivots for each row. One that takes this many is going round in circles.
constexpr std::size_t kMostPivotsPerRow = 100;

}  // namespace

void Simplex::add_variable(double cost, Range bounds) {
  costs_.push_back(cost);
  sums_.push_back(0);
  state_.bounds_.push_back(bounds);
  state_.values_.push_back(bounds.lo);
  state_.reduced_costs_.push_back(0);
  state_.moves_.push_back(0);
  state_.places_.push_back(kNone);
  state_.weights_.push_back(1);
  state_.factored_ = false;
}

void Simplex::add_column(double cost, Range bounds) {
  add_variable(cost, bounds);
  ++column_count_;
}

void Simplex::add_row(Nonzeros entries, Range bounds, bool tight) {
  const auto row = static_cast<std::uint32_t>(rows_.size());
  add_variable(0, {-bounds.hi, -bounds.lo});
  entries.push_back({slack_of(row), 1});
  entry_count_ += entries.size();
  work_ += 10 * entries.size();
  rows_.push_back(std::move(entries));
  if (!tight) prefer(slack_of(row));
}

void Simplex::prefer(std::uint32_t column) {
  state_.places_[column] = static_cast<std::uint32_t>(state_.basis_.size());
  state_.basis_.push_back(column);
  state_.factored_ = false;
}

void Simplex::set_bounds(std::uint32_t column, Range bounds) {
  state_.bounds_[column] = bounds;
  if (state_.factored_ && !is_basic(column)) move_to_bound(column);
}

/// To the one that its reduced cost asks for, or with none, the nearer.
void Simplex::move_to_bound(std::uint32_t variable) {
  State& s = state_;
  const auto [lo, hi] = s.bounds_[variable];
  const double cost = s.reduced_costs_[variable];
  const bool up = std::abs(cost) > kDualTolerance ? cost < 0 : 2 * s.values_[variable] > lo + hi;
  s.moves_[variable] = static_cast<std::int8_t>(lo == hi ? 0 : up ? -1 : 1);
  const double step = (up ? hi : lo) - s.values_[variable];
  if (step == 0) return;
  s.values_[variable] = up ? hi : lo;
  s.objective_ += cost * step;
  for (const auto& [row, value] : column_of(variable)) s.shifts_[row] -= value * step;
  s.shifted_ = true;
}

void Simplex::apply_shifts() {
  State& s = state_;
  if (!std::exchange(s.shifted_, false)) return;
  s.inverse_.solve(s.shifts_);
  for (std::size_t row = 0; row < rows_.size(); ++row)
    s.values_[s.basis_[row]] += std::exchange(s.shifts_[row], 0);
  work_ += s.inverse_.size() + rows_.size();
}

void Simplex::list_columns() {
  column_starts_.assign(costs_.size() + 2, 0);
  for (const Nonzeros& row : rows_) {
    for (Nonzero entry : row) ++column_starts_[entry.index + 2];
  }
  std::partial_sum(column_starts_.begin(), column_starts_.end(), column_starts_.begin());
  column_entries_.resize(entry_count_);
  for (std::uint32_t row = 0; row < rows_.size(); ++row) {
    for (const auto& [variable, value] : rows_[row])
      column_entries_[column_starts_[variable + 1]++] = {row, value};
  }
  work_ += 4 * entry_count_;
}

void Simplex::refactor() {
  State& s = state_;
  if (column_starts_.size() != costs_.size() + 2) list_columns();
  std::vector<Factoriser::Column> columns;
  columns.reserve(s.basis_.size());
  for (std::uint32_t variable : s.basis_) columns.push_back(column_of(variable));
  const std::vector<std::uint32_t>& rows = factoriser_.invert(rows_.size(), columns, s.inverse_);
  const std::vector<std::uint32_t> wanted = std::exchange(s.basis_, {});
  for (std::uint32_t row = 0; row < rows_.size(); ++row) s.basis_.push_back(slack_of(row));
  for (std::size_t k = 0; k < wanted.size(); ++k) {
    s.places_[wanted[k]] = kNone;
    if (rows[k] != kNone) s.basis_[rows[k]] = wanted[k];
  }
  for (std::uint32_t row = 0; row < rows_.size(); ++row) s.places_[s.basis_[row]] = row;
  s.fresh_size_ = s.inverse_.size() + rows_.size();
  s.updates_ = 0;
  s.factored_ = true;
  recompute_duals();
  recompute_values();
  work_ += 16 * factoriser_.work() + 2 * entry_count_ + 6 * costs_.size();
}

void Simplex::recompute_duals() {
  State& s = state_;
  dense_.resize(rows_.size());
  for (std::size_t row = 0; row < rows_.size(); ++row) dense_[row] = costs_[s.basis_[row]];
  s.inverse_.solve_transposed(dense_);
  s.reduced_costs_ = costs_;
  for (std::size_t row = 0; row < rows_.size(); ++row) {
    const double dual = dense_[row];
    if (dual == 0) continue;
    for (const auto& [variable, value] : rows_[row]) s.reduced_costs_[variable] -= dual * value;
  }
  for (std::uint32_t variable : s.basis_) s.reduced_costs_[variable] = s.moves_[variable] = 0;
}

void Simplex::recompute_values() {
  State& s = state_;
  s.shifts_.resize(rows_.size());
  for (std::uint32_t variable = 0; variable < costs_.size(); ++variable) {
    if (is_basic(variable)) continue;
    const double wrong_by = -s.moves_[variable] * s.reduced_costs_[variable];
    if (wrong_by > 0 && wrong_by < kLargestCostShift)
      costs_[variable] -= std::exchange(s.reduced_costs_[variable], 0);
    move_to_bound(variable);
  }
  std::fill(s.shifts_.begin(), s.shifts_.end(), 0);
  s.objective_ = 0;
  for (std::uint32_t variable : s.basis_) s.values_[variable] = 0;
  for (std::uint32_t variable = 0; variable < costs_.size(); ++variable) {
    const double own = s.values_[variable];
    if (own == 0) continue;
    s.objective_ += s.reduced_costs_[variable] * own;
    for (const auto& [row, value] : column_of(variable)) s.shifts_[row] -= value * own;
  }
  s.shifted_ = true;
}

Simplex::Outcome Simplex::solve(double cutoff, std::uint64_t deadline) {
  const Outcome outcome = iterate(cutoff, deadline);
  if (outcome != Outcome::unfinished) pivots_ = 0;
  return outcome;
}

Simplex::Outcome Simplex::iterate(double cutoff, std::uint64_t deadline) {
  State& s = state_;
  while (true) {
    if (!s.factored_ || s.updates_ >= kMostUpdates ||
        s.inverse_.size() > kMostGrowth * s.fresh_size_ + entry_count_ / kMostGrowth) {
      refactor();
    }
    apply_shifts();
    if (s.objective_ > cutoff) return Outcome::cut_off;
    const std::uint32_t row = choose_leaving();
    if (row == kNone) return Outcome::optimal;
    if (work_ >= deadline) return Outcome::unfinished;
    if (++pivots_ > kMostPivotsPerRow * rows_.size()) return Outcome::stalled;

    const double value = s.values_[s.basis_[row]];
    const auto [lo, hi] = s.bounds_[s.basis_[row]];
    direction_ = value < lo ? 1 : -1;
    compute_pivot_row(row);
    const std::uint32_t entering = choose_entering(std::max(lo - value, value - hi));
    if (entering == kNone) return Outcome::infeasible;
    if (pivot(row, entering)) continue;
    if (s.updates_ == 0) return Outcome::stalled;
    s.factored_ = false;
  }
}

std::uint32_t Simplex::choose_leaving() {
  const State& s = state_;
  std::uint32_t best = kNone;
  double steepest = 0;
  for (std::uint32_t row = 0; row < rows_.size(); ++row) {
    const std::uint32_t variable = s.basis_[row];
    const double violation = std::max(s.bounds_[variable].lo - s.values_[variable],
                                      s.values_[variable] - s.bounds_[variable].hi);
    if (violation > kPrimalTolerance && violation * violation > steepest * s.weights_[variable]) {
      best = row;
      steepest = violation * violation / s.weights_[variable];
    }
  }
  work_ += 2 * rows_.size();
  return best;
}

const std::vector<double>& Simplex::inverse_row(std::uint32_t column) {
  inverse_row_.assign(rows_.size(), 0);
  inverse_row_[state_.places_[column]] = 1;
  state_.inverse_.solve_transposed(inverse_row_);
  work_ += 2 * (state_.inverse_.size() + rows_.size());
  return inverse_row_;
}

/// The product of a row of the inverse with each nonbasic column.
void Simplex::compute_pivot_row(std::uint32_t row) {
  const std::vector<double>& multiples = inverse_row(state_.basis_[row]);
  touched_.resize(costs_.size() + 1);
  std::size_t count = 0;
  for (std::size_t i = 0; i < rows_.size(); ++i) {
    const double times = multiples[i];
    if (std::abs(times) < kNegligible) continue;
    for (const auto& [variable, value] : rows_[i]) {
      touched_[count] = variable;
      count += sums_[variable] == 0 ? 1 : 0;
      // The last term keeps a sum that cancels from being listed again.
      sums_[variable] = sums_[variable] + times * value + kNegligible * kNegligible * kNegligible;
    }
    work_ += 2 * rows_[i].size();
  }
  pivot_row_.resize(count);
  std::size_t kept = 0;
  for (std::uint32_t variable : std::span(touched_).first(count)) {
    pivot_row_[kept] = {variable, std::exchange(sums_[variable], 0)};
    kept += std::abs(pivot_row_[kept].value) > kNegligible && !is_basic(variable) ? 1 : 0;
  }
  pivot_row_.resize(kept);
  work_ += 2 * count + 3 * kept;
}

/// Splits off the blockers that block first, as has been done `taken` times before. Nearly all
/// steps end within a few scans. A longer one goes on with a heap.
std::span<Simplex::Blocker> Simplex::take_nearest(std::span<Blocker>& left, std::size_t taken) {
  constexpr std::size_t kMostScans = 16;
  double reach = HUGE_VAL;
  const auto shorten = [&reach](const Blocker& b) {
    const double room = std::max(b.room, 0.0) + kDualTolerance;
    if (room < reach * b.rate) reach = room / b.rate;
  };
  const auto is_near = [&reach](const Blocker& b) {
    return b.room <= reach * b.rate * (1 + kNegligible);
  };
  const std::span<Blocker> all = left;
  if (taken < kMostScans) {
    for (const Blocker& b : all) shorten(b);
    left = {std::partition(all.begin(), all.end(), is_near), all.end()};
    work_ += 2 * all.size();
    return all.first(all.size() - left.size());
  }
  const auto farther = [](const Blocker& a, const Blocker& b) {
    return a.room * b.rate > b.room * a.rate;
  };
  if (taken == kMostScans) {
    std::make_heap(all.begin(), all.end(), farther);
    work_ += 8 * all.size();
  }
  for (; !left.empty() && is_near(left.front()); left = left.first(left.size() - 1)) {
    shorten(left.front());
    std::pop_heap(left.begin(), left.end(), farther);
    work_ += 60;
  }
  return all.subspan(left.size());
}

/// Passes, and lists for flipping, the blockers whose whole range does not mend the violation. Of
/// those that block at about the same point, the largest pivot is taken (Harris 1973).
std::uint32_t Simplex::choose_entering(double violation) {
  const State& s = state_;
  blockers_.resize(pivot_row_.size());
  std::size_t count = 0;
  for (const auto& [variable, value] : pivot_row_) {
    const double move = s.moves_[variable];
    blockers_[count] = {variable, move * s.reduced_costs_[variable], -move * direction_ * value};
    count += blockers_[count].rate > kSmallestPivot ? 1 : 0;
  }
  flips_.clear();
  std::span<Blocker> left = std::span(blockers_).first(count);
  for (std::size_t taken = 0; !left.empty(); ++taken) {
    const std::span<Blocker> near = take_nearest(left, taken);
    if (near.empty()) break;
    for (const Blocker& b : near)
      violation -= b.rate * (s.bounds_[b.variable].hi - s.bounds_[b.variable].lo);
    if (violation <= kPrimalTolerance) {
      return std::max_element(near.begin(), near.end(),
                              [](const Blocker& a, const Blocker& b) { return a.rate < b.rate; })
          ->variable;
    }
    for (const Blocker& b : near) flips_.push_back(b.variable);
  }
  return kNone;
}

/// False, with nothing changed, if the pivot cannot be trusted.
bool Simplex::pivot(std::uint32_t row, std::uint32_t entering) {
  State& s = state_;
  dense_.assign(rows_.size(), 0);
  double by_row = 0;
  for (const auto& [i, value] : column_of(entering)) {
    dense_[i] = value;
    by_row += value * inverse_row_[i];
  }
  s.inverse_.solve(dense_);
  const double pivot = dense_[row];
  if (!(std::abs(pivot - by_row) < kPivotDrift * std::abs(pivot))) return false;
  pivot_column_.resize(rows_.size() + 1);
  std::size_t count = 0;
  for (std::uint32_t i = 0; i < rows_.size(); ++i) {
    pivot_column_[count] = {i, dense_[i]};
    count += std::abs(dense_[i]) > kNegligible ? 1 : 0;
  }
  pivot_column_.resize(count);

  // Flips are priced at the duals before the step, at which the objective is the costs' own sum.
  for (std::uint32_t variable : flips_) {
    const double step = s.moves_[variable] * (s.bounds_[variable].hi - s.bounds_[variable].lo);
    s.values_[variable] = s.moves_[variable] > 0 ? s.bounds_[variable].hi : s.bounds_[variable].lo;
    s.moves_[variable] = static_cast<std::int8_t>(-s.moves_[variable]);
    s.objective_ += s.reduced_costs_[variable] * step;
    for (const auto& [i, value] : column_of(variable)) s.shifts_[i] -= value * step;
    s.shifted_ = true;
  }
  apply_shifts();

  const std::uint32_t leaving = s.basis_[row];
  const auto [lo, hi] = s.bounds_[leaving];
  const double bound = direction_ > 0 ? lo : hi;
  const double step = (s.values_[leaving] - bound) / pivot;
  for (const auto& [i, value] : pivot_column_) s.values_[s.basis_[i]] -= step * value;
  s.values_[leaving] = bound;
  s.values_[entering] += step;
  if (s.moves_[entering] * s.reduced_costs_[entering] < 0)
    costs_[entering] -= std::exchange(s.reduced_costs_[entering], 0);
  s.objective_ += step * s.reduced_costs_[entering];
  move_duals(leaving, s.reduced_costs_[entering] / pivot);
  update_weights(row, entering, pivot);

  s.reduced_costs_[entering] = s.moves_[entering] = 0;
  s.moves_[leaving] = static_cast<std::int8_t>(lo == hi ? 0 : direction_);
  s.places_[leaving] = kNone;
  s.places_[entering] = row;
  s.basis_[row] = entering;
  s.inverse_.replace(row, pivot_column_);
  ++s.updates_;
  work_ += 2 * s.inverse_.size() + 3 * rows_.size() + 8 * count;
  return true;
}

void Simplex::move_duals(std::uint32_t leaving, double step) {
  for (const auto& [variable, value] : pivot_row_) state_.reduced_costs_[variable] -= step * value;
  state_.reduced_costs_[leaving] = -step;
}

void Simplex::update_weights(std::uint32_t row, std::uint32_t entering, double pivot) {
  constexpr double kLightest = 1e-4;
  State& s = state_;
  double own = 0;
  for (double value : inverse_row_) own += value * value;
  s.inverse_.solve(inverse_row_);
  for (const auto& [i, value] : pivot_column_) {
    const double ratio = value / pivot;
    double& weight = s.weights_[s.basis_[i]];
    if (i != row)
      weight = std::max(weight + ratio * (ratio * own - 2 * inverse_row_[i]), kLightest);
  }
  s.weights_[entering] = std::max(own / (pivot * pivot), kLightest);
}

}  // namespace alldiff::relaxation
