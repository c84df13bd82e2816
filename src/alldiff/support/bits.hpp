#pragma once

#include <bit>
#include <concepts>
#include <cstddef>
#include <cstdint>

namespace alldiff {

/// A set of up to 64 small numbers.
using Word = std::uint64_t;

inline constexpr unsigned kWordBits = 64;

[[nodiscard]] constexpr std::size_t words_for(std::size_t bits) {
  return (bits + kWordBits - 1) / kWordBits;
}

/// The set {position mod 64}.
[[nodiscard]] constexpr Word bit(std::size_t position) { return Word{1} << (position % kWordBits); }

/// The set {position mod 64, ..., 63}.
[[nodiscard]] constexpr Word bits_from(std::size_t position) {
  return ~Word{0} << (position % kWordBits);
}

/// The set {0, ..., position mod 64}.
[[nodiscard]] constexpr Word bits_through(std::size_t position) {
  return ~Word{0} >> (kWordBits - 1 - position % kWordBits);
}

/// The smallest and largest members of a set that is not empty.
[[nodiscard]] constexpr unsigned lowest_bit(Word w) { return __builtin_ctzll(w); }
[[nodiscard]] constexpr unsigned highest_bit(Word w) { return __builtin_clzll(w) ^ 63; }

[[nodiscard]] constexpr unsigned count_bits(Word w) { return std::popcount(w); }
[[nodiscard]] constexpr bool at_most_one_bit(Word w) { return (w & (w - 1)) == 0; }

/// The set {63 - k : k in w}.
[[nodiscard]] constexpr Word reverse_bits(Word w) {
  w = __builtin_bswap64(w);
  w = (w >> 4 & 0x0f0f0f0f0f0f0f0fU) | (w & 0x0f0f0f0f0f0f0f0fU) << 4;
  w = (w >> 2 & 0x3333333333333333U) | (w & 0x3333333333333333U) << 2;
  return (w >> 1 & 0x5555555555555555U) | (w & 0x5555555555555555U) << 1;
}

/// `w` if the condition holds and the empty set if not, without a branch to mispredict.
[[nodiscard]] constexpr Word word_if(bool condition, Word w) { return w & -Word{condition}; }

[[nodiscard]] constexpr bool test_bit(const Word* words, std::size_t position) {
  return (words[position / kWordBits] & bit(position)) != 0;
}
constexpr void set_bit(Word* words, std::size_t position) {
  words[position / kWordBits] |= bit(position);
}
constexpr void clear_bit(Word* words, std::size_t position) {
  words[position / kWordBits] &= ~bit(position);
}

/// A set of up to 128 small numbers, with the same operations. None branches on a word.
__extension__ using TwoWords = unsigned __int128;

[[nodiscard]] constexpr Word low_word(TwoWords set) { return static_cast<Word>(set); }
[[nodiscard]] constexpr Word high_word(TwoWords set) { return static_cast<Word>(set >> kWordBits); }

[[nodiscard]] constexpr unsigned lowest_bit(std::same_as<TwoWords> auto set) {
  const bool high = low_word(set) == 0;
  return lowest_bit(low_word(set) | word_if(high, high_word(set))) + word_if(high, kWordBits);
}
[[nodiscard]] constexpr unsigned highest_bit(std::same_as<TwoWords> auto set) {
  const bool high = high_word(set) != 0;
  return highest_bit(high_word(set) | word_if(!high, low_word(set))) + word_if(high, kWordBits);
}
[[nodiscard]] constexpr unsigned count_bits(std::same_as<TwoWords> auto set) {
  return count_bits(low_word(set)) + count_bits(high_word(set));
}
[[nodiscard]] constexpr bool at_most_one_bit(std::same_as<TwoWords> auto set) {
  return (set & (set - 1)) == 0;
}

/// The Word or TwoWords {lo, ..., hi}.
template <class Set>
[[nodiscard]] constexpr Set bits_within(std::size_t lo, std::size_t hi) {
  if constexpr (std::same_as<Set, Word>) {
    return bits_from(lo) & bits_through(hi);
  } else {
    return (Set{2} << hi) - (Set{1} << lo);
  }
}

/// The members of a word in ascending order: `for (unsigned v : Members(word))`.
class Members {
 public:
  constexpr explicit Members(Word w) : rest_(w) {}

  [[nodiscard]] constexpr Members begin() const { return *this; }
  [[nodiscard]] static constexpr Members end() { return Members(0); }
  constexpr unsigned operator*() const { return lowest_bit(rest_); }
  constexpr void operator++() { rest_ &= rest_ - 1; }
  friend constexpr bool operator==(Members, Members) = default;

 private:
  Word rest_;
};

/// The members of a set for which `test` is true. It is asked in ascending order, and its answers
/// are not branched on.
template <class Set, class Test>
[[nodiscard]] constexpr Set members_where(Set set, Test test) {
  Word low = 0;
  for (unsigned k : Members(static_cast<Word>(set))) low |= Word{test(k)} << k;
  if constexpr (std::same_as<Set, Word>) {
    return low;
  } else {
    Word high = 0;
    for (unsigned k : Members(high_word(set))) high |= Word{test(kWordBits + k)} << k;
    return TwoWords{high} << kWordBits | low;
  }
}

/// Calls `visit` with each member in ascending order, until it returns false.
template <class Set, class Visit>
constexpr bool all_members(Set set, Visit visit) {
  for (; set != 0; set &= set - 1) {
    if (!visit(lowest_bit(set))) return false;
  }
  return true;
}

}  // namespace alldiff
