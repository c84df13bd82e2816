#include "alldiff/graph/bitset/many_words.hpp"

#include <algorithm>
#include <utility>

#include "alldiff/graph/bitset/row_operations.hpp"

namespace alldiff {
namespace {

constexpr std::size_t kWorkingSets = 4;
constexpr std::size_t kRowLists = 5;

/// Sweeps are cheaper per row than the depth-first search, but a chain needs one for each link.
/// Together they may visit each row this often, which keeps a call linear.
constexpr std::size_t kSweepsPerRow = 4;

constexpr std::size_t padded(std::size_t words) {
  return (words + kBlockWords - 1) / kBlockWords * kBlockWords;
}

/// On rows of 9 words, AVX-512 measured slower than both other paths; on rows of 32 it did not.
constexpr std::size_t kWordsForAvx512 = 16;

Simd simd_for(Simd simd, std::size_t width) {
  return width < kWordsForAvx512 ? std::min(simd, Simd::avx2) : simd;
}

/// Rows of two words fit in registers, where vectors have nothing to add.
template <class Work>
auto with_rows(Simd simd, std::size_t width, Work work) {
  if (width == 2) return work(PortableRows<std::integral_constant<std::size_t, 2>>{});
  return with_simd(simd_for(simd, width), width, work);
}

}  // namespace

/// One call, on the filter's memory.
template <class Rows, bool kLazy>
class ManyWordMatching::Call {
 public:
  Call(ManyWordMatching& filter, Rows ops, const Word* rows, std::span<std::uint32_t> matching,
       const LazyRows* lazy = nullptr)
      : ops_(ops),
        lazy_(lazy),
        filled_(filter.filled_.data()),
        rows_(rows),
        matching_(matching.data()),
        count_(matching.size()),
        owner_(filter.owner_.data()),
        lists_(filter.lists_.data()),
        unreached_(filter.sets_.data()),
        unexpanded_(unreached_ + padded(ops.width)),
        free_(unexpanded_ + padded(ops.width)),
        open_(free_ + padded(ops.width)) {}

  bool match() {
    std::fill_n(free_, width(), ~Word{0});
    std::uint32_t* const unmatched = list(0);
    std::size_t lost = 0;
    for (std::uint32_t i = 0; i < count_; ++i) {
      const std::uint32_t value = matching_[i];
      const std::size_t w = value / kWordBits;
      if (w < width() && (own_word(i) & free_[w] & bit(value)) != 0) {
        free_[w] ^= bit(value);
        owner_[value] = i;
      } else {
        unmatched[lost++] = i;
      }
    }
    return std::all_of(unmatched, unmatched + lost, [this](std::uint32_t i) { return augment(i); });
  }

  Outcome narrow(Word* rows) {
    if (!match()) return Outcome::failed;
    if (count_ == 0) return Outcome::unchanged;
    if (!ops_.intersect(row(0), free_) && is_one_component()) return Outcome::unchanged;
    std::copy_n(free_, width(), open_);
    if (all_rows_reach(open_)) return Outcome::unchanged;
    for (std::size_t i = 0; kLazy && i < count_; ++i) row(i);
    return split_into_components(rows) ? Outcome::narrowed : Outcome::unchanged;
  }

 private:
  std::size_t width() const { return ops_.width; }
  const Word* row(std::size_t i) const {
    if (kLazy && std::exchange(filled_[i], 1) == 0) lazy_->fill(i);
    return rows_ + i * width();
  }
  /// The word of the row's matched value. A row that has changed its value has been filled.
  Word own_word(std::size_t i) const {
    if (kLazy && filled_[i] == 0) return lazy_->guessed_words[i];
    return rows_[i * width() + matching_[i] / kWordBits];
  }
  std::uint32_t* list(std::size_t number) const { return lists_ + number * count_; }

  /// Offers `visit` each row that alternating paths reach, until it returns true. The visitor
  /// extends the search by subtracting the row from `unreached_`.
  template <class Visit>
  bool search_forward(Visit visit) {
    for (std::size_t w = 0; w < width(); ++w) unexpanded_[w] = ~free_[w];
    for (bool grew = true; grew;) {
      grew = false;
      for (std::size_t w = 0; w < width(); ++w) {
        const Word frontier = unexpanded_[w] & ~unreached_[w];
        unexpanded_[w] ^= frontier;
        grew |= frontier != 0;
        for (unsigned v : Members(frontier)) {
          if (visit(owner_[w * kWordBits + v])) return true;
        }
      }
    }
    return false;
  }

  /// Finds an alternating path from row `start` to a free value, and flips it.
  bool augment(std::uint32_t start) {
    std::uint32_t* const visited = list(1);
    std::size_t last = 0;
    visited[0] = start;
    if (!ops_.intersect(row(start), free_)) {
      for (std::size_t w = 0; w < width(); ++w) unreached_[w] = ~row(start)[w];
      const bool found = search_forward([&](std::uint32_t i) {
        visited[++last] = i;
        ops_.subtract(unreached_, row(i));
        return ops_.intersect(row(i), free_);
      });
      if (!found) {
        for (std::size_t w = 0; w < width(); ++w) unreached_[w] = ~unreached_[w];
        return false;
      }
    }

    const std::size_t w = ops_.first_common(row(visited[last]), free_, 0);
    std::uint32_t value = w * kWordBits + lowest_bit(row(visited[last])[w] & free_[w]);
    clear_bit(free_, value);
    // Each value released was reached from some row visited earlier.
    for (std::size_t k = last + 1; k-- > 0;) {
      if (!test_bit(row(visited[k]), value)) continue;
      owner_[value] = visited[k];
      std::swap(value, matching_[visited[k]]);
    }
    return true;
  }

  /// True only if the first row reaches all others and they reach it.
  bool is_one_component() {
    for (std::size_t w = 0; w < width(); ++w) unreached_[w] = ~free_[w];
    const auto reaches_all = [this](std::uint32_t i) { return !ops_.subtract(unreached_, row(i)); };
    if (!reaches_all(0) && !search_forward(reaches_all)) return false;
    std::fill_n(open_, width(), 0);
    set_bit(open_, matching_[0]);
    return all_rows_reach(open_);
  }

  /// Adds to `target` matched values that lead to it, as far as a few sweeps find them.
  /// True if that is all of them.
  bool all_rows_reach(Word* target) {
    std::uint32_t* const pending = list(0);
    std::size_t left = 0;
    const auto sweep = [&](std::uint32_t i) {
      // The word of the row's own value is in the cache, and in a dense row it is enough.
      const std::size_t w = matching_[i] / kWordBits;
      if ((width() > 2 && (own_word(i) & target[w]) != 0) || ops_.intersect(row(i), target)) {
        target[w] |= bit(matching_[i]);
      } else {
        pending[left++] = i;
      }
    };
    for (std::uint32_t i = 0; i < count_; ++i) sweep(i);
    for (std::size_t before = count_, effort = count_;
         left != 0 && left != before && effort < kSweepsPerRow * count_; effort += before) {
      before = std::exchange(left, 0);
      for (std::size_t k = 0; k < before; ++k) sweep(pending[k]);
    }
    return left == 0;
  }

  /// Path-based strong components (Gabow 2000) with the stack held as the set `open_`, which starts
  /// as values known to lead to a free one. A component that closes is a Hall set and keeps only
  /// its own values; the rows still open at the end lose the values of all Hall sets.
  bool split_into_components(Word* rows) {
    std::uint32_t* const path = list(0);
    std::uint32_t* const resume = list(1);   // by depth: the word at which to look for a child
    std::uint32_t* const stack = list(2);    // the open rows, in order of entry
    std::uint32_t* const roots = list(3);    // the places in `stack` where a component may start
    std::uint32_t* const entered = list(4);  // by depth: the row's place in `stack`
    std::size_t depth = 0;
    std::size_t stacked = 0;
    std::size_t rooted = 0;
    const auto open_before = [this](std::size_t root) {
      return open_ + (root + 1) * padded(width());
    };
    Word removed = 0;
    const auto keep_only = [&](std::uint32_t i, const Word* __restrict values) {
      Word* __restrict narrowed = rows + i * width();
      for (std::size_t w = 0, end = width(); w < end; ++w) {
        removed |= narrowed[w] & ~values[w];
        narrowed[w] &= values[w];
      }
    };
    const auto enter = [&](std::uint32_t i) {
      if (ops_.intersect(row(i), open_)) {
        while (rooted > 0 && ops_.intersect(row(i), open_before(rooted - 1))) --rooted;
      } else {
        std::copy_n(open_, width(), open_before(rooted));
        roots[rooted++] = stacked;
      }
      set_bit(open_, matching_[i]);
      clear_bit(unreached_, matching_[i]);
      path[depth] = i;
      resume[depth] = 0;
      entered[depth++] = stacked;
      stack[stacked++] = i;
    };
    const auto close = [&] {
      const Word* const older = open_before(--rooted);
      ops_.subtract(open_, older);
      while (stacked > roots[rooted]) keep_only(stack[--stacked], open_);
      std::copy_n(older, width(), open_);
    };

    for (std::size_t w = 0; w < width(); ++w) unreached_[w] = ~open_[w];
    for (std::uint32_t start = 0; start < count_; ++start) {
      if (test_bit(unreached_, matching_[start])) enter(start);
      while (depth > 0) {
        const Word* const top = row(path[depth - 1]);
        const std::size_t w = ops_.first_common(top, unreached_, resume[depth - 1]);
        if (w < width()) {
          resume[depth - 1] = w;
          enter(owner_[w * kWordBits + lowest_bit(top[w] & unreached_[w])]);
        } else if (--depth; rooted > 0 && roots[rooted - 1] == entered[depth]) {
          close();
        }
      }
    }
    for (std::uint32_t i = 0; i < count_; ++i) {
      if (test_bit(open_, matching_[i])) keep_only(i, open_);
    }
    return removed != 0;
  }

  const Rows ops_;
  const LazyRows* const lazy_;
  char8_t* const filled_;
  const Word* const rows_;
  std::uint32_t* const matching_;
  const std::size_t count_;
  std::uint32_t* const owner_;
  std::uint32_t* const lists_;
  Word* const unreached_;  // after a failure: the crowded values
  Word* const unexpanded_;
  Word* const free_;
  Word* const open_;  // followed by room for one saved copy per row
};

void ManyWordMatching::make_room(std::size_t rows, std::size_t words_per_row) {
  if (words_per_row != width_) {
    width_ = words_per_row;
    sets_.clear();  // so that the padding is empty again
    owner_.resize(width_ * kWordBits);
  }
  const std::size_t words = (kWorkingSets + rows) * padded(width_);
  if (sets_.size() < words) sets_.resize(words);
  if (lists_.size() < kRowLists * rows) lists_.resize(kRowLists * rows);
}

Outcome ManyWordMatching::narrow(std::span<Word> rows, std::size_t words_per_row,
                                 std::span<std::uint32_t> matching) {
  make_room(matching.size(), words_per_row);
  return with_rows(simd_, width_, [&](auto ops) {
    return Call<decltype(ops)>(*this, ops, rows.data(), matching).narrow(rows.data());
  });
}

Outcome ManyWordMatching::narrow(std::span<Word> rows, std::size_t words_per_row,
                                 std::span<std::uint32_t> matching, const LazyRows& lazy) {
  make_room(matching.size(), words_per_row);
  filled_.assign(matching.size(), 0);
  return with_simd(simd_for(simd_, width_), width_, [&](auto ops) {
    return Call<decltype(ops), true>(*this, ops, rows.data(), matching, &lazy).narrow(rows.data());
  });
}

bool ManyWordMatching::match(std::span<const Word> rows, std::size_t words_per_row,
                             std::span<std::uint32_t> matching) {
  make_room(matching.size(), words_per_row);
  return with_rows(simd_, width_, [&](auto ops) {
    return Call<decltype(ops)>(*this, ops, rows.data(), matching).match();
  });
}

}  // namespace alldiff
