#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "alldiff/support/bits.hpp"
#include "alldiff/support/outcome.hpp"
#include "alldiff/support/simd.hpp"

namespace alldiff {

/// Matches rows of any one width, and removes the edges that no covering matching uses (Régin
/// 1994). As in OneWordMatching, each variable is merged with its matched value. A call costs
/// O(rows * words), and as much again for each row that has lost its value. When dense rows need
/// no pruning it reads about one word of each. Allocates only when the sizes grow.
///
/// For values that lie close together, where a step covers 64 edges and HopcroftKarp and Tarjan
/// take one. Components are by a path-based search, because the repeated sweeps of OneWordMatching
/// are cheap only while there are at most 64 rows.
class ManyWordMatching {
 public:
  explicit ManyWordMatching(Simd simd = default_simd()) : simd_(required(simd)) {}

  /// Narrows `rows`: one row of `words_per_row` words for each entry of `matching`, end to end.
  /// `matching` is any guess on entry and a covering matching on success, so nothing needs
  /// restoring on backtracking or after a failure. A failure leaves the rows as they were.
  Outcome narrow(std::span<Word> rows, std::size_t words_per_row,
                 std::span<std::uint32_t> matching);

  /// Rows that are filled in only if the filter needs them, which most of a dense graph's are not.
  struct LazyRows {
    std::span<const Word> guessed_words;  ///< By row: its word that has the bit of its guess.
    std::function<void(std::size_t)> fill;
  };

  /// The same. All rows have been filled if the outcome is `narrowed`.
  Outcome narrow(std::span<Word> rows, std::size_t words_per_row, std::span<std::uint32_t> matching,
                 const LazyRows& lazy);

  /// Only completes the matching; false if none covers the rows.
  [[nodiscard]] bool match(std::span<const Word> rows, std::size_t words_per_row,
                           std::span<std::uint32_t> matching);

  /// After a failure: values that are outnumbered by the rows lying within them.
  [[nodiscard]] std::span<const Word> crowded_values() const { return {sets_.data(), width_}; }

 private:
  template <class Rows, bool kLazy = false>
  class Call;

  void make_room(std::size_t rows, std::size_t words_per_row);

  Simd simd_;
  std::size_t width_ = 0;
  std::vector<Word> sets_;
  std::vector<std::uint32_t> owner_;  // by matched value: its row
  std::vector<std::uint32_t> lists_;
  std::vector<char8_t> filled_;  // by lazy row
};

}  // namespace alldiff
