#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

#include "alldiff/filter/level.hpp"

namespace alldiff {

/// A way to reach a level. All those of one level give the same domains.
enum class Algorithm : std::uint8_t {
  fixed_values,    ///< value: removes the values of fixed variables.
  decomposition,   ///< value: arc consistency on the n(n - 1)/2 disequalities, each one explicit.
  relational,      ///< value and beyond: relational (1,m)-consistency on the disequalities.
  puget,           ///< bounds: Hall intervals by a balanced tree.
  mehlhorn_thiel,  ///< bounds: matching and components of a convex graph.
  lopez_ortiz,     ///< bounds: Hall intervals by union-find.
  leconte,         ///< range: Hall sets, for each lower bound in turn.
  convex,          ///< range: cuts each domain down to its Mehlhorn-Thiel component.
  regin,           ///< domain: the survey's Figure 4, by Hopcroft-Karp and Tarjan.
  word_parallel,   ///< domain: Régin's method on bitsets.
  run_graph,       ///< domain: Régin's method on runs of values, which are never listed.
  mohr_masini,     ///< domain: the general algorithm, over explicit tuples.
};

inline constexpr std::array kAlgorithms{
    Algorithm::fixed_values,  Algorithm::decomposition,  Algorithm::relational,
    Algorithm::puget,         Algorithm::mehlhorn_thiel, Algorithm::lopez_ortiz,
    Algorithm::leconte,       Algorithm::convex,         Algorithm::regin,
    Algorithm::word_parallel, Algorithm::run_graph,      Algorithm::mohr_masini};

/// With hyphens: "mehlhorn-thiel".
[[nodiscard]] std::string_view name_of(Algorithm algorithm);
/// Takes hyphens or underscores.
[[nodiscard]] std::optional<Algorithm> algorithm_named(std::string_view name);
[[nodiscard]] Level level_of(Algorithm algorithm);

/// How to filter: a level, reached in the fastest way for the domains at hand, or one algorithm.
class Method {
 public:
  Method(Level level) : level_(level) {}
  Method(Algorithm algorithm) : level_(level_of(algorithm)), algorithm_(algorithm) {}

  /// Considers every `m` disequalities together: 1 is `value`, n(n - 1)/2 or more is `domain`.
  [[nodiscard]] static Method relational(std::size_t m);

  [[nodiscard]] Level level() const { return level_; }
  [[nodiscard]] std::optional<Algorithm> algorithm() const { return algorithm_; }
  [[nodiscard]] std::size_t m() const { return m_; }

 private:
  Level level_;
  std::optional<Algorithm> algorithm_;
  std::size_t m_ = 1;
};

}  // namespace alldiff
