#pragma once

#include <bit>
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

}  // namespace alldiff
