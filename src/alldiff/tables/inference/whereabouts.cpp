#include "alldiff/tables/inference/whereabouts.hpp"

#include <set>

#include "alldiff/support/domain.hpp"
#include "alldiff/tables/formats/sheet.hpp"

namespace alldiff::tables {

void Whereabouts::add(std::uint32_t row, std::uint32_t person) {
  if (runs_.empty() || runs_.back().row + runs_.back().count != row ||
      runs_.back().person + runs_.back().count != person)
    runs_.push_back({row, person, 0});
  ++runs_.back().count;
}

void Whereabouts::for_each(const std::function<void(std::uint32_t, std::uint32_t)>& visit) const {
  for (const Run run : runs_) {
    for (std::uint32_t at = 0; at < run.count; ++at) visit(run.row + at, run.person + at);
  }
}

std::string Whereabouts::address(std::uint32_t row, std::uint32_t column) const {
  return is_transposed ? column_letters(row - 1) + std::to_string(column + 1)
                       : column_letters(column) + std::to_string(row);
}

std::vector<std::string> Whereabouts::cells_of(std::span<const std::size_t> people) const {
  const std::set<std::size_t> wanted(people.begin(), people.end());
  const Domain used = Domain::of_values(std::vector<Value>(columns.begin(), columns.end()));
  std::vector<std::string> cells;
  for_each([&](std::uint32_t row, std::uint32_t person) {
    if (!wanted.contains(person)) return;
    for (const Interval run : used.runs())
      cells.push_back(address(row, run.lo) + (run.hi > run.lo ? ':' + address(row, run.hi) : ""));
  });
  return cells;
}

}  // namespace alldiff::tables
