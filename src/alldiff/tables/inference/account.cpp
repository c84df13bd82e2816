#include "alldiff/tables/inference/account.hpp"

#include <algorithm>
#include <array>

namespace alldiff::tables {

std::string_view name_of(ColumnRole role) {
  constexpr std::array<std::string_view, 16> kNames{
      "name",     "wishes", "exclusions", "earliest",    "latest", "choice",    "slot",  "cost",
      "capacity", "mark",   "rule",       "bookkeeping", "detail", "free text", "total", "unknown"};
  return kNames[static_cast<std::size_t>(role)];
}

std::string_view name_of(RowRole role) {
  constexpr std::array<std::string_view, 9> kNames{
      "title", "heading", "person", "capacity", "rule", "total", "comment", "replaced", "outside"};
  return kNames[static_cast<std::size_t>(role)];
}

std::vector<Account::Rows> Account::rows() const {
  std::vector<Rows> sorted = exceptions_;
  std::stable_sort(sorted.begin(), sorted.end(), [](Rows a, Rows b) { return a.first < b.first; });
  std::vector<Rows> runs;
  const auto append = [&](Rows rows) {
    if (rows.first > rows.last) return;
    if (!runs.empty() && runs.back().role == rows.role && runs.back().last + 1 == rows.first) {
      runs.back().last = rows.last;
    } else {
      runs.push_back(rows);
    }
  };
  Rows rest = people;
  for (std::size_t at = 0; at < sorted.size(); ++at) {
    if (at + 1 < sorted.size() && sorted[at + 1].first == sorted[at].first) continue;
    append({rest.first, std::min(rest.last, sorted[at].first - 1), rest.role});
    append(sorted[at]);
    rest.first = std::max(rest.first, sorted[at].last + 1);
  }
  append(rest);
  return runs;
}

}  // namespace alldiff::tables
