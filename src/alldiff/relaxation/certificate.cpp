#include "alldiff/relaxation/certificate.hpp"

#include <algorithm>
#include <cmath>

namespace alldiff::relaxation {
namespace {

/// Multiples are scaled so that all magnitudes add up to less than this power of two. A few such
/// sums can be added in 128 bits.
constexpr int kSumBits = 122;

/// At least 1, so that it bounds a coefficient as well as its product.
double extent_of(const Column& column) {
  return std::max(
      {1.0, -static_cast<double>(column.bounds.lo), static_cast<double>(column.bounds.hi)});
}

double size_of(Wide w) { return static_cast<double>(magnitude(w)); }

}  // namespace

void Certificate::Sizes::update(const Program& program) {
  if (objective == 0) {
    objective = 1 + size_of(program.constant);
    for (const Column& column : program.columns)
      objective += size_of(column.cost) * extent_of(column);
  }
  while (rows.size() < program.rows.size()) {
    const Row& row = program.rows[rows.size()];
    double size = 1 + size_of(row.lo) + size_of(row.hi);
    for (const auto& [column, coefficient] : row.entries)
      size += std::abs(static_cast<double>(coefficient)) * extent_of(program.columns[column]);
    rows.push_back(size);
  }
}

Certificate::Certificate(const Sizes& sizes, std::span<const Proposal> proposals, bool objective) {
  double total = objective ? sizes.objective : 0;
  for (const auto& [row, multiplier] : proposals) total += std::abs(multiplier) * sizes.rows[row];
  if (!std::isnormal(total)) return;
  const int shift = std::min(kSumBits - 1 - std::ilogb(total), 1000);
  if (objective && shift >= 0) scale_ = Wide{1} << shift;
  const double factor = std::ldexp(1.0, shift);
  multiples_.reserve(proposals.size());
  for (const auto& [row, multiplier] : proposals)
    multiples_.push_back({static_cast<Wide>(multiplier * factor), row});
}

Wide Certificate::combine(const Program& program, std::vector<Wide>& reduced_costs) const {
  reduced_costs.resize(program.columns.size());
  for (std::size_t c = 0; c < reduced_costs.size(); ++c)
    reduced_costs[c] = scale_ * program.columns[c].cost;
  Wide constant = scale_ * program.constant;
  for (const auto& [times, r] : multiples_) {
    const Row& row = program.rows[r];
    constant += times * (times > 0 ? row.lo : row.hi);
    for (const auto& [column, coefficient] : row.entries)
      reduced_costs[column] -= times * coefficient;
  }
  return constant;
}

std::size_t Certificate::length(const Program& program) const {
  std::size_t entries = program.columns.size();
  for (const Multiple& multiple : multiples_) entries += program.rows[multiple.row].entries.size();
  return entries;
}

}  // namespace alldiff::relaxation
