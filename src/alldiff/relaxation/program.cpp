#include "alldiff/relaxation/program.hpp"

#include <algorithm>
#include <numeric>
#include <tuple>
#include <utility>

namespace alldiff::relaxation {
namespace {

/// The entries of one group in a row, and what they can add up to.
struct Part {
  std::span<Entry> entries;
  Wide least, most;
};

template <class Visit>
void for_each_part(const Program& program, Row& row, Visit visit) {
  for (auto first = row.entries.begin(); first != row.entries.end();) {
    const Column& column = program.columns[first->column];
    const Group& group = program.groups[column.group];
    const auto end =
        std::find_if(first, row.entries.end(), [&](Entry e) { return e.column >= group.end; });
    Part part{{first, end}, first->coefficient, first->coefficient};
    if (!group.is_choice) {
      std::tie(part.least, part.most) =
          std::minmax({part.least * column.bounds.lo, part.least * column.bounds.hi});
    } else if (part.entries.size() < group.end - group.first) {
      part.least = part.most = 0;
    }
    for (Entry entry : group.is_choice ? part.entries : std::span<Entry>()) {
      part.least = std::min<Wide>(part.least, entry.coefficient);
      part.most = std::max<Wide>(part.most, entry.coefficient);
    }
    visit(group, part);
    first = end;
  }
}

void negate(Row& row) {
  for (Entry& entry : row.entries) entry.coefficient = -entry.coefficient;
  std::tie(row.lo, row.hi) = std::pair(-row.hi, -row.lo);
}

/// For a row with only an upper end, which its sum can pass by `excess`. Once a group adds that
/// much less than it can, the row holds, so it is no loss to count it as adding just that.
void lift(const Program& program, Row& row, Wide excess) {
  for_each_part(program, row, [&](const Group& group, const Part& part) {
    const Wide floor = part.most - excess;
    if (floor <= part.least) return;
    if (group.is_choice) {
      const Wide shift = std::max<Wide>(floor, 0);
      for (Entry& entry : part.entries)
        entry.coefficient = static_cast<Value>(std::max<Wide>(entry.coefficient, floor) - shift);
      row.hi -= shift;
    } else if (const Interval bounds = program.columns[group.first].bounds; bounds.size() == 2) {
      Value& coefficient = part.entries[0].coefficient;
      const Value top = coefficient > 0 ? bounds.hi : bounds.lo;
      coefficient = static_cast<Value>(coefficient > 0 ? excess : -excess);
      row.hi += Wide{coefficient} * top - part.most;
    }
  });
  std::erase_if(row.entries, [](Entry entry) { return entry.coefficient == 0; });
}

std::pair<Wide, Wide> reach_of(const Program& program, Row& row) {
  std::pair<Wide, Wide> reach;
  for_each_part(program, row, [&](const Group& /*group*/, const Part& part) {
    reach.first += part.least;
    reach.second += part.most;
  });
  return reach;
}

void divide_by_common_factor(Row& row) {
  Value factor = 0;
  for (std::size_t k = 0; k < row.entries.size() && factor != 1; ++k)
    factor = std::gcd(factor, row.entries[k].coefficient);
  if (factor <= 1) return;
  const Wide lo = ceil_div<Wide>(row.lo, factor);
  const Wide hi = floor_div<Wide>(row.hi, factor);
  if (lo > hi) return;
  for (Entry& entry : row.entries) entry.coefficient /= factor;
  std::tie(row.lo, row.hi) = std::pair(lo, hi);
}

class Narrower {
 public:
  Narrower(const Program& program, std::span<const Interval> bounds, const Stop& stop)
      : old_(program), bounds_(bounds), constants_(bounds.size()), lookout_(stop) {
    out_.columns.assign(bounds.size(), Narrowed::kDropped);
    out_.program.constant = program.constant;
  }

  Narrowed run(const std::vector<bool>& kept) {
    for (const Group& group : old_.groups) add(group);
    for (std::size_t r = 0; r < old_.rows.size(); ++r)
      out_.rows.push_back(kept[r] ? add(old_.rows[r]) : Narrowed::kDropped);
    for (const Feature& feature : old_.features) add(feature);
    for (const Tour& tour : old_.tours) add(tour);
    return std::move(out_);
  }

 private:
  [[nodiscard]] bool is_left(ColumnId column) const {
    return out_.columns[column] != Narrowed::kDropped;
  }

  void add(const Group& group) {
    Program& program = out_.program;
    lookout_.pass(group.end - group.first);
    const auto own = bounds_.subspan(group.first, group.end - group.first);
    const auto is_open = [&](Interval b) { return group.is_choice ? b.hi == 1 : b.lo < b.hi; };
    const bool fixed = std::count_if(own.begin(), own.end(), is_open) <= (group.is_choice ? 1 : 0);
    const auto first = static_cast<ColumnId>(program.columns.size());
    for (ColumnId c = group.first; c < group.end; ++c) {
      if (fixed) {
        constants_[c] = bounds_[c].hi;
        program.constant += old_.columns[c].cost * constants_[c];
      } else if (is_open(bounds_[c])) {
        out_.columns[c] = static_cast<ColumnId>(program.columns.size());
        program.columns.push_back({bounds_[c], old_.columns[c].cost,
                                   static_cast<std::uint32_t>(program.groups.size()),
                                   old_.columns[c].tag});
      }
    }
    if (fixed) return;
    program.groups.push_back(
        {first, static_cast<ColumnId>(program.columns.size()), group.is_choice, group.tag});
  }

  std::uint32_t add(const Row& old) {
    lookout_.pass(old.entries.size());
    Row row{{}, old.lo, old.hi, old.use};
    for (const auto& [column, coefficient] : old.entries) {
      if (is_left(column)) row.entries.push_back({out_.columns[column], coefficient});
      row.lo -= Wide{coefficient} * constants_[column];
      row.hi -= Wide{coefficient} * constants_[column];
    }
    if (!tighten(out_.program, row)) return Narrowed::kDropped;
    out_.program.rows.push_back(std::move(row));
    return static_cast<std::uint32_t>(out_.program.rows.size() - 1);
  }

  void add(const Feature& old) {
    Feature feature{{}, old.tag};
    for (ColumnId column : old.columns) {
      if (constants_[column] != 0) return;
      if (is_left(column)) feature.columns.push_back(out_.columns[column]);
    }
    if (!feature.columns.empty()) out_.program.features.push_back(std::move(feature));
  }

  void add(const Tour& old) {
    Tour& tour = out_.program.tours.emplace_back(Tour{old.nodes, {}});
    for (const auto& [from, to, column] : old.arcs) {
      if (column == kOne || constants_[column] != 0) {
        tour.arcs.push_back({from, to, kOne});
      } else if (is_left(column)) {
        tour.arcs.push_back({from, to, out_.columns[column]});
      }
    }
  }

  const Program& old_;
  std::span<const Interval> bounds_;
  std::vector<Value> constants_;  // by old column: its value if it is dropped, else 0
  Lookout lookout_;
  Narrowed out_;
};

}  // namespace

void gather(std::vector<Entry>& entries) {
  const auto before = [](Entry a, Entry b) { return a.column < b.column; };
  if (!std::is_sorted(entries.begin(), entries.end(), before))
    std::sort(entries.begin(), entries.end(), before);
  for (std::size_t k = 1; k < entries.size(); ++k) {
    if (entries[k].column == entries[k - 1].column)
      entries[k].coefficient += std::exchange(entries[k - 1].coefficient, 0);
  }
  std::erase_if(entries, [](Entry entry) { return entry.coefficient == 0; });
}

bool tighten(const Program& program, Row& row) {
  divide_by_common_factor(row);
  auto [least, most] = reach_of(program, row);
  if (row.lo <= least && most <= row.hi) return false;
  const bool only_upper = row.lo <= least;
  const Wide excess = only_upper ? most - row.hi : row.lo - least;
  if ((only_upper || most <= row.hi) && excess <= most - least) {
    if (!only_upper) negate(row);
    lift(program, row, excess);
    row.lo = -kLargestSum;
    std::tie(least, most) = reach_of(program, row);
  }
  row.lo = std::clamp(row.lo, std::min(least, std::max(row.hi, least - 1)), most + 1);
  row.hi = std::clamp(row.hi, row.lo, std::max(most, row.lo));
  return true;
}

Narrowed narrow(const Program& program, std::span<const Interval> bounds,
                const std::vector<bool>& kept, const Stop& stop) {
  return Narrower(program, bounds, stop).run(kept);
}

}  // namespace alldiff::relaxation
