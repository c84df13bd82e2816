#pragma once

#include "alldiff/filter/many_words.hpp"
#include "alldiff/filter/one_word.hpp"
#include "alldiff/filter/value_numbering.hpp"

namespace alldiff {

/// Hyper-arc consistency by turning the domains into bitsets for the word-parallel kernels.
class WordFilter final : public TableFilter {
 public:
  /// A quarter of a gigabyte of rows; the kernel needs as much again.
  static constexpr std::size_t kMaxWords = std::size_t{1} << 25;

  bool narrow(const RunTable& domains, RunTable& narrowed) override;

 private:
  Outcome narrow_rows(std::size_t width, std::span<std::uint32_t> matching);

  ValueNumbering numbering_;
  std::vector<Word> rows_;
  std::vector<std::uint8_t> small_matching_;
  OneWordFilter one_word_;
  ManyWordFilter many_words_;
};

}  // namespace alldiff
