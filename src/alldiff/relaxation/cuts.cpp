// Choosing the sums of rows that are worth rounding.

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "alldiff/relaxation/relaxation.hpp"

namespace alldiff::relaxation {
namespace {

constexpr double kLeastDepth = 1e-3;
constexpr std::size_t kMostDivisors = 6;

/// Gomory's cut is tried for the columns that are farthest from a whole number.
constexpr double kLeastGomoryFraction = 0.05;
constexpr std::size_t kGomoryTries = 30;
constexpr std::size_t kGomoryCuts = 8;

double distance_from_whole(double value) { return std::abs(value - std::round(value)); }

/// The sizes of the steps between the columns of a row that are between their bounds.
std::vector<double> divisors_of(const Row& row, std::span<const double> values) {
  std::vector<double> divisors;
  for (const auto& [column, coefficient] : row.entries) {
    const double size = std::abs(static_cast<double>(coefficient));
    if (size > 1 && distance_from_whole(values[column]) > kLeastDepth) divisors.push_back(size);
  }
  std::sort(divisors.rbegin(), divisors.rend());
  divisors.erase(std::unique(divisors.begin(), divisors.end()), divisors.end());
  divisors.resize(std::min(divisors.size(), kMostDivisors));
  return divisors;
}

void attempt(Rounder& rounder, std::span<const Proposal> proposals,
             std::vector<Rounder::Cut>& cuts) {
  std::optional<Rounder::Cut> cut = rounder.round(proposals);
  if (cut && cut->depth > kLeastDepth) cuts.push_back(std::move(*cut));
}

/// Of those from `first` on.
void keep_deepest(std::vector<Rounder::Cut>& cuts, std::size_t first, std::size_t most) {
  std::stable_sort(cuts.begin() + static_cast<std::ptrdiff_t>(first), cuts.end(),
                   [](const Rounder::Cut& a, const Rounder::Cut& b) { return a.depth > b.depth; });
  cuts.resize(std::min(cuts.size(), first + most));
}

}  // namespace

std::size_t Relaxation::add_covers(std::uint64_t budget) {
  Rounder rounder(program_, sizes_, values_);
  std::vector<Rounder::Cut> cuts;
  for (std::size_t k = 0; k < used_.size() && rounder.work() < budget; ++k) {
    const std::uint32_t row = used_[k].row;
    if (program_.rows[row].use == Row::Use::once) continue;
    const std::size_t first = cuts.size();
    for (double divisor : divisors_of(program_.rows[row], values_)) {
      for (double times : {1.0, -1.0, 2.0, -2.0})
        attempt(rounder, std::array{Proposal{row, times / divisor}}, cuts);
    }
    keep_deepest(cuts, first, 1);
    work_ += 3 * program_.rows[row].entries.size();
  }
  return add_rounded(std::move(cuts), rounder);
}

std::size_t Relaxation::add_gomory_cuts(std::uint64_t budget) {
  std::vector<std::pair<double, ColumnId>> fractional;
  for (ColumnId c = 0; c < values_.size(); ++c) {
    if (simplex_.is_basic(c) && scales_[c].unit == 1 &&
        distance_from_whole(values_[c]) > kLeastGomoryFraction)
      fractional.emplace_back(-distance_from_whole(values_[c]), c);
  }
  std::sort(fractional.begin(), fractional.end());
  fractional.resize(std::min(fractional.size(), kGomoryTries));
  Rounder rounder(program_, sizes_, values_);
  std::vector<Rounder::Cut> cuts;
  std::vector<Proposal> proposals;
  for (std::size_t k = 0; k < fractional.size() && rounder.work() < budget; ++k) {
    const std::vector<double>& multiples = simplex_.inverse_row(fractional[k].second);
    proposals.clear();
    for (std::size_t i = 0; i < used_.size(); ++i) {
      const double multiple = multiples[choice_count_ + i];
      if (std::abs(multiple) > 1e-11) proposals.push_back({used_[i].row, multiple / used_[i].unit});
    }
    attempt(rounder, proposals, cuts);
  }
  keep_deepest(cuts, 0, kGomoryCuts);
  return add_rounded(std::move(cuts), rounder);
}

std::size_t Relaxation::add_rounded(std::vector<Rounder::Cut> cuts, const Rounder& rounder) {
  work_ += rounder.work() + 4 * values_.size();
  before_cuts_ = cuts.empty() ? std::nullopt : std::optional(current_basis());
  const std::size_t before = used_.size();
  for (Rounder::Cut& cut : cuts) {
    if (add_cut(std::move(cut.row)))
      use(static_cast<std::uint32_t>(program_.rows.size() - 1), false);
  }
  return used_.size() - before;
}

bool Relaxation::retract_cuts() {
  std::optional<Basis> basis = std::exchange(before_cuts_, std::nullopt);
  if (!basis) return false;
  basis->rows.resize(program_.rows.size(), Basis::Row::unused);
  start_from(*basis);
  return true;
}

}  // namespace alldiff::relaxation
