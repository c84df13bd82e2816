#include "alldiff/graph/weighted/quadratic_costs.hpp"

#include <algorithm>
#include <map>
#include <numeric>

namespace alldiff {
namespace {

using Matrix = std::vector<Value>;
using Table = QuadraticCosts::Table;

/// Each table is compared with at most so many matrices.
constexpr std::size_t kMostFamilies = 16;

/// Tables that are multiples of one matrix, which is known only where one of them is.
struct Family {
  Matrix flow, distance;
  std::vector<const Table*> members;
};

Matrix transposed(const Matrix& square, std::size_t size) {
  Matrix result(square.size());
  for (std::size_t a = 0; a < size; ++a) {
    for (std::size_t b = 0; b < size; ++b) result[b * size + a] = square[a * size + b];
  }
  return result;
}

Matrix added(Matrix sum, const Matrix& more) {
  for (std::size_t k = 0; k < sum.size(); ++k)
    sum[k] = sum[k] == kForbidden || more[k] == kForbidden ? kForbidden : sum[k] + more[k];
  return sum;
}

/// Gives the unknown entries their mirror's value, or else the dearest, and the diagonal 0.
Matrix completed(Matrix square, std::size_t size) {
  Value dearest = 0;
  for (Value cost : square) dearest = std::max(dearest, cost == kForbidden ? 0 : cost);
  const Matrix mirror = transposed(square, size);
  for (std::size_t k = 0; k < square.size(); ++k) {
    if (square[k] == kForbidden) square[k] = mirror[k] == kForbidden ? dearest : mirror[k];
  }
  for (std::size_t a = 0; a < size; ++a) square[a * size + a] = 0;
  return square;
}

Wide extent(std::span<const Value> costs) {
  Value most = 0;
  for (Value cost : costs) most = std::max(most, magnitude(cost));
  return most;
}

/// If `costs` is a multiple of `distance` where both are known: the factor, and `distance` learns
/// the other entries. Otherwise 0.
Value absorb(Matrix& distance, const Matrix& costs) {
  Value factor = 0;
  for (std::size_t k = 0; k < costs.size() && factor == 0; ++k) {
    if (costs[k] == kForbidden || distance[k] == kForbidden || distance[k] == 0) continue;
    factor = costs[k] / distance[k];
    if (factor == 0) return 0;
  }
  if (factor == 0) {
    for (Value cost : costs) factor = std::gcd(factor, cost == kForbidden ? 0 : cost);
    factor = std::max<Value>(factor, 1);
  }
  for (std::size_t k = 0; k < costs.size(); ++k) {
    if (costs[k] != kForbidden &&
        (distance[k] == kForbidden ? costs[k] % factor != 0
                                   : costs[k] != Wide{factor} * distance[k])) {
      return 0;
    }
  }
  for (std::size_t k = 0; k < costs.size(); ++k) {
    if (distance[k] == kForbidden && costs[k] != kForbidden) distance[k] = costs[k] / factor;
  }
  return factor;
}

/// One table for each pair of rows.
std::vector<Table> summed_by_pair(const std::vector<const Table*>& parts, std::size_t columns) {
  std::map<std::pair<std::uint32_t, std::uint32_t>, Matrix> sums;
  for (const Table* part : parts) {
    Matrix& sum = sums[std::minmax(part->row, part->other)];
    sum.resize(columns * columns);
    sum = added(std::move(sum),
                part->row < part->other ? part->costs : transposed(part->costs, columns));
  }
  std::vector<Table> tables;
  tables.reserve(sums.size());
  for (auto& [pair, sum] : sums) tables.push_back({pair.first, pair.second, std::move(sum)});
  return tables;
}

/// The tables, sorted into families.
class Factoring {
 public:
  Factoring(const QuadraticCosts& costs, const std::vector<Table>& parts, const Stop* stop)
      : rows_(costs.rows), columns_(costs.columns) {
    for (const Table& part : parts) {
      if (stop != nullptr) stop->check();
      if (!place(part)) strays_.push_back(&part);
    }
    // With under one pair for each row, a layer says no more than tables, which also see domains.
    std::erase_if(families_, [this](const Family& family) {
      const bool small = 2 * family.members.size() < rows_ || family.members.size() < 2;
      if (small) strays_.insert(strays_.end(), family.members.begin(), family.members.end());
      return small;
    });
  }

  [[nodiscard]] bool is_one_product() const { return families_.size() == 1 && strays_.empty(); }

  void add_to(QuadraticCosts& costs) const {
    for (const Family& family : families_) {
      const Matrix distance = completed(family.distance, columns_);
      const Matrix distance_back = transposed(distance, columns_);
      const Matrix flow_back = transposed(family.flow, rows_);
      if (distance == distance_back) {
        costs.layers.push_back({added(family.flow, flow_back), distance});
      } else if (family.flow == flow_back) {
        costs.layers.push_back({family.flow, added(distance, distance_back)});
      } else {
        costs.layers.push_back({family.flow, distance});
        costs.layers.push_back({flow_back, distance_back});
      }
    }
    for (Table& table : summed_by_pair(strays_, columns_)) {
      table.costs = completed(std::move(table.costs), columns_);
      costs.tables.push_back({table.other, table.row, transposed(table.costs, columns_)});
      costs.tables.push_back(std::move(table));
    }
  }

 private:
  bool place(const Table& part) {
    const Matrix back = transposed(part.costs, columns_);
    const auto joins = [&](Family& family) {
      Value factor = absorb(family.distance, part.costs);
      family.flow[part.row * rows_ + part.other] += factor;
      if (factor == 0) {
        factor = absorb(family.distance, back);
        family.flow[part.other * rows_ + part.row] += factor;
      }
      if (factor != 0) family.members.push_back(&part);
      return factor != 0;
    };
    if (std::any_of(families_.begin(), families_.end(), joins)) return true;
    if (families_.size() == kMostFamilies) return false;
    families_.push_back({Matrix(rows_ * rows_), Matrix(columns_ * columns_, kForbidden), {}});
    return joins(families_.back());
  }

  std::size_t rows_, columns_;
  std::vector<Family> families_;
  std::vector<const Table*> strays_;
};

/// A bound on the magnitude of any sum of costs.
Wide reach_of(const QuadraticCosts& costs) {
  Wide twice = 0;
  for (std::size_t row = 0; row < costs.rows; ++row)
    twice += 2 * extent(std::span(costs.linear).subspan(row * costs.columns, costs.columns));
  for (const QuadraticCosts::Layer& layer : costs.layers) {
    const Wide farthest = extent(layer.distance);
    for (Value flow : layer.flow) twice += magnitude(flow) * farthest;
  }
  for (const Table& table : costs.tables) twice += extent(table.costs);
  return twice / 2;
}

}  // namespace

std::optional<QuadraticCosts> with_pairs(QuadraticCosts costs, const std::vector<Table>& parts,
                                         const Stop* stop) {
  // A distance may come in parts, such as rows and columns of a grid, which bound best together.
  // But the two directions of a pair, once added, may no longer be a multiple of anything.
  std::vector<const Table*> all;
  all.reserve(parts.size());
  for (const Table& part : parts) all.push_back(&part);
  const std::vector<Table> sums = summed_by_pair(all, costs.columns);
  if (const Factoring together(costs, sums, stop); together.is_one_product()) {
    together.add_to(costs);
  } else {
    Factoring(costs, parts, stop).add_to(costs);
  }
  if (reach_of(costs) > QuadraticCosts::kMostCost) return std::nullopt;
  return costs;
}

}  // namespace alldiff
