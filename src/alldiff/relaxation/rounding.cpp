#include "alldiff/relaxation/rounding.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace alldiff::relaxation {
namespace {

/// Multipliers are whole multiples of 1 / kWhole, and the cut's coefficients of 1 / kGrain, which
/// is as fine as the simplex method can follow.
constexpr int kWholeBits = 40;
constexpr int kGrainBits = 20;
constexpr Wide kWhole = Wide{1} << kWholeBits;

/// The magnitudes in a sum of rows may add up to this. No step then passes 2^121.
constexpr double kLargestRounded = 0x1p40;

/// The right side must be this far from a whole number.
constexpr Wide kLeastFraction = kWhole / 50;

/// What a coefficient becomes, in grains, where the right side has this fraction.
Wide rounded(Wide coefficient, Wide fraction) {
  const Wide own = coefficient & (kWhole - 1);
  return ((coefficient >> kWholeBits) * (kWhole - fraction) + std::max<Wide>(own - fraction, 0)) >>
         (kWholeBits - kGrainBits);
}

}  // namespace

Rounder::Rounder(const Program& program, const Certificate::Sizes& sizes,
                 std::span<const double> values)
    : program_(program),
      sizes_(sizes),
      values_(values),
      sums_(program.columns.size()),
      touched_(program.groups.size()) {}

void Rounder::add(const Row& row, Wide times) {
  for (const auto& [column, coefficient] : row.entries) {
    sums_[column] += times * coefficient;
    const std::uint32_t group = program_.columns[column].group;
    if (!touched_[group]) groups_.push_back(group);
    touched_[group] = true;
  }
  work_ += 4 * row.entries.size();
}

Wide Rounder::centre() {
  Wide constant = 0;
  for (std::uint32_t g : groups_) {
    const Group& group = program_.groups[g];
    if (!group.is_choice) {
      constant += sums_[group.first] * nearer_bound(group.first);
      continue;
    }
    const auto own = values_.subspan(group.first, group.end - group.first);
    const Wide usual =
        sums_[group.first + (std::max_element(own.begin(), own.end()) - own.begin())];
    for (ColumnId c = group.first; c < group.end; ++c) sums_[c] -= usual;
    constant += usual;
    work_ += 12 * own.size();
  }
  return constant;
}

Value Rounder::nearer_bound(ColumnId column) const {
  const auto [lo, hi] = program_.columns[column].bounds;
  return 2 * values_[column] > static_cast<double>(lo) + static_cast<double>(hi) ? hi : lo;
}

std::optional<Rounder::Cut> Rounder::round(std::span<const Proposal> proposals) {
  double size = 0;
  for (const auto& [row, multiplier] : proposals)
    size += (1 + std::abs(multiplier)) * sizes_.rows[row];
  if (!(size < kLargestRounded)) return std::nullopt;

  // Each row is an equation with a slack: sign * its sum + slack = sign * its nearer end.
  struct Slack {
    const Row* row;
    Wide sign, coefficient;
  };
  std::vector<Slack> slacks;
  Wide right = 0;
  for (const auto& [r, multiplier] : proposals) {
    const Row& row = program_.rows[r];
    const Wide times = std::llround(std::clamp(multiplier, -0x1p20, 0x1p20) * 0x1p40);
    double sum = 0;
    for (const auto& [column, coefficient] : row.entries)
      sum += static_cast<double>(coefficient) * values_[column];
    const Wide sign = 2 * sum >= static_cast<double>(row.lo + row.hi) ? 1 : -1;
    add(row, times);
    right += times * (sign > 0 ? row.hi : row.lo);
    if (row.lo < row.hi) slacks.push_back({&row, sign, sign * times});
  }
  right -= centre();

  const Wide fraction = right & (kWhole - 1);
  Wide most = rounded(right, fraction);
  for (std::uint32_t g : groups_) {
    const Group& group = program_.groups[g];
    const Value origin = group.is_choice ? 0 : nearer_bound(group.first);
    const Wide sign = group.is_choice || origin == program_.columns[group.first].bounds.lo ? 1 : -1;
    for (ColumnId c = group.first; c < group.end; ++c)
      sums_[c] = sign * rounded(sign * sums_[c], fraction);
    most += sums_[group.first] * origin;
  }
  for (const auto& [row, sign, coefficient] : slacks) {
    const Wide times = -sign * rounded(coefficient, fraction);
    if (times != 0) add(*row, times);
    most += times * (sign > 0 ? row->hi : row->lo);
  }
  std::optional<Cut> cut = finish(most);
  return fraction < kLeastFraction || fraction > kWhole - kLeastFraction ? std::nullopt : cut;
}

/// Leaves the sums at zero.
std::optional<Rounder::Cut> Rounder::finish(Wide most) {
  std::sort(groups_.begin(), groups_.end());
  Cut cut{{{}, -kLargestSum, most, Row::Use::once}, 0};
  double length = 0;
  bool fits = true;
  for (std::uint32_t g : std::exchange(groups_, {})) {
    const Group& group = program_.groups[g];
    // Whatever most of a choice's columns have in common need not be written.
    Wide common = 0;
    int lead = 0;
    for (ColumnId c = group.first; group.is_choice && c < group.end; ++c) {
      if (lead == 0) common = sums_[c];
      lead += sums_[c] == common ? 1 : -1;
    }
    cut.row.hi -= common;
    for (ColumnId c = group.first; c < group.end; ++c) {
      const Wide own = std::exchange(sums_[c], 0) - common;
      fits = fits && magnitude(own) <= kMaxValue;
      if (own == 0 || !fits) continue;
      cut.row.entries.push_back({c, static_cast<Value>(own)});
      const auto real = static_cast<double>(static_cast<Value>(own));
      cut.depth += real * values_[c];
      length += real * real;
    }
    touched_[g] = false;
  }
  cut.depth = (cut.depth - static_cast<double>(cut.row.hi)) / std::sqrt(length + 1);
  return fits && cut.depth > 0 ? std::optional(std::move(cut)) : std::nullopt;
}

}  // namespace alldiff::relaxation
