#pragma once

#include "alldiff/filter/algorithm.hpp"
#include "alldiff/filter/domain/value_numbering.hpp"
#include "alldiff/graph/bitset/many_words.hpp"
#include "alldiff/graph/bitset/one_word.hpp"

namespace alldiff {

/// Hyper-arc consistency by turning the domains into bitsets for the word-parallel kernels.
class WordParallelFilter final : public FilterAlgorithm {
 public:
  /// A quarter of a gigabyte of rows; the kernel needs as much again.
  static constexpr std::size_t kMaxWords = std::size_t{1} << 25;

  bool narrow(const RunLists& domains, RunLists& narrowed) override;

 private:
  Outcome narrow_rows(std::size_t width, std::span<std::uint32_t> matching);

  ValueNumbering numbering_;
  std::vector<Word> rows_;
  std::vector<std::uint8_t> small_matching_;
  OneWordMatching one_word_;
  ManyWordMatching many_words_;
};

}  // namespace alldiff
