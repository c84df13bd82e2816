#pragma once

#include <cstdint>
#include <initializer_list>
#include <limits>
#include <span>
#include <vector>

namespace alldiff {

/// In a matching, the value of a variable that has none.
inline constexpr std::uint32_t kUnmatched = std::numeric_limits<std::uint32_t>::max();

/// The capacity of a value that any number of variables may share.
inline constexpr std::uint32_t kUnlimited = std::numeric_limits<std::uint32_t>::max();

/// A bipartite graph between variables and the values 0..value_count() - 1.
/// Variables and edges are numbered from 0 in the order in which they are added.
class ValueGraph {
 public:
  explicit ValueGraph(std::size_t value_count = 0) { reset(value_count); }

  /// Removes all variables, but keeps the memory.
  void reset(std::size_t value_count);

  /// Adds a variable with edges to these values, in any order.
  void add_variable(std::span<const std::uint32_t> values = {});
  void add_variable(std::initializer_list<std::uint32_t> values) {
    add_variable(std::span(values.begin(), values.size()));
  }

  /// Adds one more edge to the last variable.
  void add_edge(std::uint32_t value) {
    if (value >= value_count_ || starts_.size() == 1 || values_.size() == kMaxCount) refuse(value);
    values_.push_back(value);
    ++starts_.back();
  }

  [[nodiscard]] std::uint32_t variable_count() const { return starts_.size() - 1; }
  [[nodiscard]] std::uint32_t value_count() const { return value_count_; }
  [[nodiscard]] std::uint32_t edge_count() const { return values_.size(); }

  /// A variable's edges are first_edge(variable)..first_edge(variable + 1) - 1.
  [[nodiscard]] std::uint32_t first_edge(std::size_t variable) const { return starts_[variable]; }
  [[nodiscard]] std::uint32_t value_at(std::size_t edge) const { return values_[edge]; }
  [[nodiscard]] std::span<const std::uint32_t> values_of(std::size_t variable) const {
    return {values_.data() + starts_[variable], values_.data() + starts_[variable + 1]};
  }

 private:
  /// Variables and values can then be numbered together in 32 bits.
  static constexpr std::size_t kMaxCount = (std::size_t{1} << 31) - 2;

  [[noreturn]] void refuse(std::uint32_t value) const;

  std::uint32_t value_count_ = 0;
  std::vector<std::uint32_t> starts_;
  std::vector<std::uint32_t> values_;
};

/// Throws unless `capacities` is empty or has one entry for each of the values.
void check_capacities(std::span<const std::uint32_t> capacities, std::size_t value_count);

}  // namespace alldiff
