#include "alldiff/load/row_builder.hpp"

#include <algorithm>
#include <cmath>

namespace alldiff::model {
namespace {

constexpr auto kLargestSize = static_cast<double>(relaxation::kLargestSum) / 8;

double size_of(Wide w) {
  return std::abs(fits_value(w) ? static_cast<double>(static_cast<Value>(w))
                                : static_cast<double>(w));
}

Wide common_factor(Wide a, Wide b) {
  while (b != 0) a = std::exchange(b, a % b);
  return magnitude(a);
}

}  // namespace

RowBuilder::RowBuilder(const AtomView& view, relaxation::Program& program, std::size_t most_entries)
    : view_(view),
      p_(view.presolved()),
      program_(program),
      room_(most_entries),
      groups_(p_.images.size(), kNoGroup) {
  program.columns.reserve(view.atom_count());
  for (const AtomView::Menu& menu : std::span(view.menus()).subspan(1)) {
    const auto group = groups_[menu.var] = static_cast<std::uint32_t>(variables_.size());
    const relaxation::ColumnId first = column_of(menu.first);
    const auto end = static_cast<relaxation::ColumnId>(first + menu.values.size());
    variables_.push_back(menu.var);
    program.groups.push_back({first, end, true, group});
    for (relaxation::ColumnId c = first; c < end; ++c)
      program.columns.push_back({{0, 1}, 0, group, c});
  }
  sums_.resize(program.columns.size());
}

void RowBuilder::add(Wide times, Term term) {
  term = p_.resolve(term);
  if (times == 0 || is_full()) return;
  if (view_.has_cases(term)) {
    const AtomView::Cases parts = view_.sum(term);
    room_ -= std::min(room_, parts.size());
    for (const auto& [atom, value] : parts) {
      size_ += size_of(times) * size_of(value);
      if (size_ < kLargestSize) add_atom(times * value, atom);
    }
    return;
  }
  const Interval bounds = p_.domains[term.var].hull();
  size_ += size_of(times) * (1 + size_of(term.offset) + size_of(bounds.lo) + size_of(bounds.hi));
  if (size_ >= kLargestSize) return;
  if (!has_columns(term.var)) {
    const auto group = groups_[term.var] = static_cast<std::uint32_t>(variables_.size());
    const auto column = static_cast<relaxation::ColumnId>(sums_.size());
    variables_.push_back(term.var);
    program_.groups.push_back({column, column + 1, false, group});
    program_.columns.push_back({bounds, 0, group, column});
    sums_.push_back(0);
  }
  constant_ += times * term.offset;
  add_column(times * term.sign(), program_.groups[groups_[term.var]].first);
}

void RowBuilder::add_atom(Wide times, AtomView::AtomId atom) {
  if (atom != AtomView::kTrue) return add_column(times, column_of(atom));
  constant_ += times;
}

void RowBuilder::add_column(Wide times, relaxation::ColumnId column) {
  if (sums_[column] == 0) touched_.push_back(column);
  sums_[column] += times;
}

void RowBuilder::clear() {
  for (relaxation::ColumnId column : touched_) sums_[column] = 0;
  touched_.clear();
  constant_ = 0;
  size_ = 0;
}

void RowBuilder::within(Wide lo, Wide hi, Use use) {
  constexpr std::size_t kEntriesPerRow = 8;
  if (program_.rows.size() % kConstraintsPerStopCheck == 0) p_.check_stop();
  if (!std::is_sorted(touched_.begin(), touched_.end()))
    std::sort(touched_.begin(), touched_.end());
  touched_.erase(std::unique(touched_.begin(), touched_.end()), touched_.end());
  const auto end_at = [&](Wide end) { return std::clamp(end, -kFree, kFree) - constant_; };
  relaxation::Row row{{}, end_at(lo), end_at(hi), use};
  row.entries.reserve(touched_.size());
  bool fits = size_ < kLargestSize && !is_full();
  for (relaxation::ColumnId column : touched_) {
    fits = fits && magnitude(sums_[column]) <= kMaxValue;
    if (fits && sums_[column] != 0)
      row.entries.push_back({column, static_cast<Value>(sums_[column])});
  }
  room_ -= std::min(room_, touched_.size() + kEntriesPerRow);
  if (fits && relaxation::tighten(program_, row)) program_.rows.push_back(std::move(row));
  clear();
}

std::optional<std::pair<Wide, Wide>> RowBuilder::minimise() {
  std::optional<std::pair<Wide, Wide>> parts;
  if (size_ < kLargestSize && !is_full()) {
    auto& [offset, unit] = parts.emplace(constant_, 0);
    for (const relaxation::Group& group : program_.groups) {
      const Wide base = group.is_choice ? sums_[group.first] : 0;
      offset += base;
      for (relaxation::ColumnId c = group.first; c < group.end; ++c) {
        program_.columns[c].cost = sums_[c] - base;
        if (unit != 1) unit = common_factor(unit, program_.columns[c].cost);
      }
    }
    unit = std::max<Wide>(unit, 1);
    for (std::size_t c = 0; c < sums_.size() && unit > 1; ++c) program_.columns[c].cost /= unit;
  }
  clear();
  return parts;
}

}  // namespace alldiff::model
