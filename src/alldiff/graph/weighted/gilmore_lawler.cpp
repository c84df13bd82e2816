#include "alldiff/graph/weighted/gilmore_lawler.hpp"

#include <array>
#include <numeric>

#include "alldiff/support/dispatch.hpp"

namespace alldiff {
namespace {

/// The values in the widest vector.
constexpr std::size_t kLanes = 8;

std::size_t in_whole_vectors(std::size_t count) { return (count + kLanes - 1) / kLanes * kLanes; }

}  // namespace

GilmoreLawler::GilmoreLawler(const QuadraticCosts& costs, Simd simd)
    : costs_(costs),
      simd_(required(simd)),
      place_(costs.rows),
      cells_(costs.rows * in_whole_vectors(costs.columns)),
      lines_((costs.columns + costs.rows) * in_whole_vectors(costs.columns)),
      matrix_(costs.rows * costs.columns),
      row_prices_(costs.rows) {
  const auto sorted = [](const std::vector<Value>& square, std::size_t size, auto key) {
    std::vector<Links> all(size);
    for (std::uint32_t from = 0; from < size; ++from) {
      for (std::uint32_t to = 0; to < size; ++to) {
        if (to != from) all[from].push_back({square[from * size + to], to});
      }
      std::stable_sort(all[from].begin(), all[from].end(),
                       [&](Link a, Link b) { return key(a.weight) < key(b.weight); });
    }
    return all;
  };
  for (const auto& [flow, distance] : costs.layers) {
    layers_.push_back(
        {sorted(flow, costs.rows, [](Value f) { return std::pair(f < 0, -magnitude(f)); }),
         sorted(distance, costs.columns, [](Value d) { return d; })});
    for (Links& links : layers_.back().flows)
      std::erase_if(links, [](Link link) { return link.weight == 0; });
  }
  orders_.resize(costs.tables.size() * costs.columns * costs.columns);
  std::uint8_t* order = orders_.data();
  for (const QuadraticCosts::Table& table : costs.tables) {
    for (std::size_t a = 0; a < costs.columns; ++a, order += costs.columns) {
      const Value* const entries = &table.costs[a * costs.columns];
      std::iota(order, order + costs.columns, 0);
      std::sort(order, order + costs.columns,
                [&](auto x, auto y) { return entries[x] < entries[y]; });
    }
  }
}

bool GilmoreLawler::solve(std::span<const Word> domains, Value budget) {
  return compiled_for(simd_, [&](auto) {
    work_ = 4 * costs_.rows;
    if (!find_placed(domains)) return false;
    add_linear();
    for (std::size_t k = 0; k < layers_.size(); ++k) add_layer(costs_.layers[k], layers_[k]);
    for (std::size_t k = 0; k < costs_.tables.size(); ++k)
      add_table(costs_.tables[k], &orders_[k * costs_.columns * costs_.columns], domains);
    return assign(domains, budget);
  });
}

bool GilmoreLawler::find_placed(std::span<const Word> domains) {
  open_.clear();
  placed_.clear();
  free_.clear();
  open_set_ = 0;
  free_set_ = bits_through(costs_.columns - 1);
  for (std::uint32_t row = 0; row < costs_.rows; ++row) {
    if (at_most_one_bit(domains[row])) {
      if ((free_set_ & domains[row]) == 0) return false;
      free_set_ ^= domains[row];
      place_[row] = lowest_bit(domains[row]);
      placed_.push_back(row);
    } else {
      open_set_ |= bit(row);
      place_[row] = open_.size();
      open_.push_back(row);
    }
  }
  for (unsigned column : Members(free_set_)) free_.push_back(column);
  stride_ = in_whole_vectors(free_.size());
  return open_.size() <= free_.size();
}

void GilmoreLawler::add_linear() {
  twice_bound_ = 0;
  for (std::uint32_t row : placed_)
    twice_bound_ += 2 * costs_.linear[row * costs_.columns + place_[row]];
  std::fill_n(cells_.begin(), open_.size() * stride_, 0);
  for (std::size_t r = 0; r < open_.size(); ++r) {
    const Value* const own = &costs_.linear[open_[r] * costs_.columns];
    for (std::size_t c = 0, width = free_.size(); c < width; ++c)
      cells_[r * stride_ + c] = 2 * own[free_[c]];
  }
}

/// Line k has each free column's distance to the k-th nearest of the others, and line
/// `columns + j` twice its distance to the placed row j. Each flow of a row multiplies one line.
void GilmoreLawler::add_layer(const QuadraticCosts::Layer& layer, const SortedLayer& sorted) {
  const std::size_t columns = costs_.columns;
  const std::size_t width = free_.size();
  const std::size_t stride = stride_;
  const Word free_set = free_set_;
  const Word open_set = open_set_;
  Value* const lines = lines_.data();
  Value settled = 0;
  for (std::uint32_t j : placed_) {
    const Value* const to_j = &layer.distance[place_[j]];
    for (std::uint32_t i : placed_)
      settled += layer.flow[i * costs_.rows + j] * to_j[place_[i] * columns];
    for (std::size_t c = 0; c < width; ++c)
      lines[(columns + j) * stride + c] = 2 * to_j[free_[c] * columns];
  }
  twice_bound_ += settled;
  for (std::size_t c = 0; c < width; ++c) {
    Value* next = lines + c;
    for (Link link : sorted.distances[free_[c]]) {
      *next = link.weight;
      next += word_if((free_set & bit(link.to)) != 0, stride);
    }
  }
  work_ += (placed_.size() * (placed_.size() + width) + width * columns) / 2;

  for (std::size_t r = 0; r < open_.size(); ++r) {
    const Links& flows = sorted.flows[open_[r]];
    for (std::size_t first = 0; first < width; first += kLanes) {
      // Unsigned, as the lanes beyond the width hold stale distances.
      std::array<Word, kLanes> sums{};
      std::size_t near = 0;
      std::size_t far = width - 2;
      for (const auto& [flow, j] : flows) {
        const std::size_t open = open_set >> j & 1;
        const std::size_t rank = flow > 0 ? near : far;
        const Value* const line = lines + (open != 0 ? rank : columns + j) * stride + first;
        near += open;
        far -= flow < 0 ? open : 0;
#pragma GCC unroll 1
        for (std::size_t c = 0; c < kLanes; ++c)
          sums[c] += static_cast<Word>(flow) * static_cast<Word>(line[c]);
      }
      Value* const cells = &cells_[r * stride + first];
      for (std::size_t c = 0; c < kLanes; ++c)
        cells[c] = static_cast<Value>(static_cast<Word>(cells[c]) + sums[c]);
      work_ += flows.size();
    }
  }
}

void GilmoreLawler::add_table(const QuadraticCosts::Table& table, const std::uint8_t* order,
                              std::span<const Word> domains) {
  const std::size_t columns = costs_.columns;
  const bool other_is_open = (open_set_ & bit(table.other)) != 0;
  ++work_;
  if ((open_set_ & bit(table.row)) == 0) {
    if (!other_is_open)
      twice_bound_ += table.costs[place_[table.row] * columns + place_[table.other]];
    return;
  }
  work_ += (other_is_open ? 2 : 1) * free_.size();
  Value* const cells = &cells_[place_[table.row] * stride_];
  for (std::size_t c = 0; c < free_.size(); ++c) {
    const Value* const entries = &table.costs[free_[c] * columns];
    if (!other_is_open) {
      cells[c] += 2 * entries[place_[table.other]];
      continue;
    }
    const Word within_reach = domains[table.other] & free_set_ & ~bit(free_[c]);
    const std::uint8_t* const cheapest_first = order + free_[c] * columns;
    cells[c] += entries[*std::find_if(cheapest_first, cheapest_first + columns - 1,
                                      [&](unsigned b) { return (within_reach & bit(b)) != 0; })];
  }
}

bool GilmoreLawler::assign(std::span<const Word> domains, Value budget) {
  const std::size_t height = open_.size();
  const std::size_t width = free_.size();
  Value by_rows = twice_bound_;
  for (std::size_t r = 0; r < height; ++r) {
    const Word allowed = domains[open_[r]];
    Value least = kForbidden;
    for (std::size_t c = 0, stride = stride_; c < width; ++c) {
      const Value cell = cells_[r * stride + c];
      const Value cost = (allowed >> free_[c] & 1) != 0 ? cell : kForbidden;
      matrix_[r * width + c] = cost;
      least = std::min(least, cost);
    }
    if (least == kForbidden) return false;
    by_rows += least;
  }
  work_ += height * width;
  if (by_rows > 2 * budget) return false;

  work_ += height * (30 + 4 * width);
  if (!assignment_.solve({height, width, matrix_}, false, nullptr)) return false;
  for (std::size_t r = 0; r < height; ++r) {
    const std::size_t c = assignment_.column_of()[r];
    twice_bound_ += matrix_[r * width + c];
    row_prices_[r] = matrix_[r * width + c] - assignment_.price(c);
  }
  slack_ = 2 * budget - twice_bound_;
  return slack_ >= 0;
}

Word GilmoreLawler::affordable(std::size_t r) const {
  Word columns = 0;
  for (std::size_t c = 0; c < free_.size(); ++c)
    columns |= word_if(excess(r, c) <= slack_, bit(free_[c]));
  return columns;
}

}  // namespace alldiff
