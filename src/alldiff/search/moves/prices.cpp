#include "alldiff/search/moves/prices.hpp"

#include <algorithm>
#include <cstring>

namespace alldiff::search::moves {
namespace {

/// Rows pay from so many pairs for each cell that has any, and up to so many such cells.
constexpr std::size_t kManyPairs = 6;
constexpr std::size_t kMostPairedCells = 1024;

/// row += times * (more - less)
void add_difference(double* row, double times, const double* more, const double* less, Value size) {
  using Lanes = double __attribute__((vector_size(16)));
  const auto load = [](const double* from) {
    Lanes lanes;
    std::memcpy(&lanes, from, sizeof lanes);
    return lanes;
  };
  Value k = 0;
  for (; k + 2 <= size; k += 2) {
    const Lanes sum = load(row + k) + times * (load(more + k) - load(less + k));
    std::memcpy(row + k, &sum, sizeof sum);
  }
  if (k < size) row[k] += times * (more[k] - less[k]);
}

}  // namespace

std::span<const PriceList::Pair> PriceList::pairs_of(CellId a) const {
  return {std::ranges::lower_bound(pairs, a, {}, &Pair::a),
          std::ranges::upper_bound(pairs, a, {}, &Pair::a)};
}

bool PriceList::has(CellId cell) const {
  return slopes[cell] != 0 || !rows[cell].empty() || !pairs_of(cell).empty();
}

Prices::Prices(const Graph& graph, const PriceList& list)
    : graph_(graph), list_(list), payers_(graph.cells.size()) {
  links_.build(payers_.size(), [&](auto put) {
    for (const PriceList::Pair& pair : list.pairs) {
      const auto width = static_cast<Value>(graph.cells[pair.b].range.size());
      put(pair.a, Link{list.tables[pair.table].data(), pair.times, width, pair.b});
    }
  });
  for (CellId cell = 0; cell < payers_.size(); ++cell) paired_ += links_[cell].empty() ? 0 : 1;
  if (list.pairs.size() < kManyPairs * paired_ || paired_ > kMostPairedCells) paired_ = 0;

  Index numbered = 0;
  Value entries = 0;
  for (CellId cell = 0; cell < payers_.size(); ++cell) {
    Payer& payer = payers_[cell];
    payer.slope = list.slopes[cell];
    payer.first = graph.cells[cell].range.lo;
    if (paired_ > 0 && !links_[cell].empty()) payer.number = numbered++;
    if (payer.number != kNone || !list.rows[cell].empty())
      entries += payer.width = static_cast<Value>(graph.cells[cell].range.size());
  }
  rows_.resize(entries);
  first_links_.assign(std::size_t{paired_} * paired_, kNone);
  for (CellId cell = 0; cell < payers_.size(); ++cell) {
    Payer& payer = payers_[cell];
    if (payer.width > 0) payer.row = &rows_[entries -= payer.width];
    for (auto k = static_cast<Index>(links_[cell].size()); paired_ > 0 && k-- > 0;)
      first_links_[payer.number * paired_ + payers_[links_[cell][k].other].number] = k;
  }
}

void Prices::reset(Values values) {
  total_ = list_.constant;
  std::fill(rows_.begin(), rows_.end(), 0);
  for (CellId cell = 0; cell < payers_.size(); ++cell) {
    payers_[cell].held = values[cell] - payers_[cell].first;
    std::copy(list_.rows[cell].begin(), list_.rows[cell].end(), payers_[cell].row);
    total_ += list_.alone(cell, graph_.cells[cell].range, values[cell]);
  }
  for (CellId cell = 0; cell < payers_.size(); ++cell) {
    for (const Link& link : links_[cell]) {
      const Payer& other = payers_[link.other];
      if (cell < link.other) total_ += link.times * link.at(payers_[cell].held, other.held);
      for (Value v = 0; paired_ > 0 && v < other.width; ++v)
        other.row[v] += link.times * link.at(payers_[cell].held, v);
      ticks_ += 1 + other.width / 2;
    }
  }
  ticks_ += payers_.size() + rows_.size() / 8;
}

/// The rows price each of two changes as if the other were not made.
inline double Prices::correction(Change a, Change b) const {
  const Payer& p = payers_[a.cell];
  const Payer& q = payers_[b.cell];
  if (p.number == kNone || q.number == kNone) return 0;
  const std::span<const Link> links = links_[a.cell];
  const Value x = a.value - p.first;
  const Value y = b.value - q.first;
  double sum = 0;
  for (Index k = first_links_[p.number * paired_ + q.number];
       k < links.size() && links[k].other == b.cell; ++k) {
    const Link& link = links[k];
    sum += link.times *
           (link.at(x, y) - link.at(x, q.held) - link.at(p.held, y) + link.at(p.held, q.held));
  }
  return sum;
}

double Prices::change(const Move& changes) {
  double sum = 0;
  for (const auto& [cell, value] : changes) {
    const Payer& payer = payers_[cell];
    sum += payer.slope * static_cast<double>(value - payer.first - payer.held);
    if (payer.row != nullptr) sum += payer.row[value - payer.first] - payer.row[payer.held];
  }
  ticks_ += changes.size();
  if (paired_ > 0) {
    for (std::size_t i = 1; i < changes.size(); ++i) {
      for (std::size_t j = 0; j < i; ++j) sum += correction(changes[i], changes[j]);
    }
    ticks_ += changes.size() * changes.size() / 2;
  } else if (!list_.pairs.empty()) {
    saved_.clear();
    for (const auto& [cell, value] : changes) {
      const Value to = value - payers_[cell].first;
      const Value from = saved_.emplace_back(std::exchange(payers_[cell].held, to));
      for (const Link& link : links_[cell])
        sum += link.times *
               (link.at(to, payers_[link.other].held) - link.at(from, payers_[link.other].held));
      ticks_ += links_[cell].size();
    }
    for (std::size_t k = 0; k < changes.size(); ++k) payers_[changes[k].cell].held = saved_[k];
  }
  return sum;
}

void Prices::update_rows(CellId cell, Value from, Value to) {
  for (const Link& link : links_[cell]) {
    add_difference(payers_[link.other].row, link.times, link.table + to * link.width,
                   link.table + from * link.width, link.width);
    ticks_ += 1 + link.width / 8;
  }
}

void Prices::keep(const Move& changes, double change) {
  total_ += change;
  for (const auto& [cell, value] : changes) {
    const Value from = std::exchange(payers_[cell].held, value - payers_[cell].first);
    if (paired_ > 0) update_rows(cell, from, payers_[cell].held);
  }
}

}  // namespace alldiff::search::moves
