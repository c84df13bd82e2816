#pragma once

// Operations between a row of `width` words and a working set, once per instruction set.
// A working set is padded with empty words to whole blocks; a row is not.

#ifdef __x86_64__
#include <immintrin.h>
#elif defined(__aarch64__)
#include <arm_neon.h>
#endif

#include <type_traits>

#include "alldiff/support/bits.hpp"
#include "alldiff/support/dispatch.hpp"

namespace alldiff {

/// The words in the widest vector.
inline constexpr std::size_t kBlockWords = 8;

/// `Width` is std::size_t, or a std::integral_constant so that the loops unroll.
template <class Width>
struct PortableRows {
  Width width;

  /// The first word in which the two meet, or `width`. They must not meet before word `from`.
  std::size_t first_common(const Word* row, const Word* set, std::size_t from) const {
    while (from < width && (row[from] & set[from]) == 0) ++from;
    return from;
  }

  bool intersect(const Word* row, const Word* set) const {
    if constexpr (std::is_empty_v<Width>) {
      Word common = 0;
      for (std::size_t w = 0; w < width; ++w) common |= row[w] & set[w];
      return common != 0;
    }
    return first_common(row, set, 0) < width;
  }

  /// Removes the row from the set, and tells whether anything is left.
  bool subtract(Word* set, const Word* row) const {
    Word left = 0;
    for (std::size_t w = 0; w < width; ++w) left |= set[w] &= ~row[w];
    return left != 0;
  }
};

#ifdef __x86_64__

struct Avx2Rows {
  static constexpr std::size_t kLanes = 4;
  std::size_t width;

  [[ALLDIFF_AVX2]] __m256i load(const Word* row, std::size_t w) const {
    if (w + kLanes <= width) return _mm256_loadu_si256(reinterpret_cast<const __m256i*>(row + w));
    const __m256i inside =
        _mm256_cmpgt_epi64(_mm256_set1_epi64x(width - w), _mm256_setr_epi64x(0, 1, 2, 3));
    return _mm256_maskload_epi64(reinterpret_cast<const long long*>(row + w), inside);
  }

  [[ALLDIFF_AVX2]] std::size_t first_common(const Word* row, const Word* set,
                                            std::size_t from) const {
    for (std::size_t w = from - from % kLanes; w < width; w += kLanes) {
      const __m256i common =
          load(row, w) & _mm256_loadu_si256(reinterpret_cast<const __m256i*>(set + w));
      if (_mm256_testz_si256(common, common) != 0) continue;
      const __m256i empty = _mm256_cmpeq_epi64(common, _mm256_setzero_si256());
      return w + lowest_bit(~_mm256_movemask_pd(_mm256_castsi256_pd(empty)));
    }
    return width;
  }

  [[ALLDIFF_AVX2]] bool intersect(const Word* row, const Word* set) const {
    return first_common(row, set, 0) < width;
  }

  [[ALLDIFF_AVX2]] bool subtract(Word* set, const Word* row) const {
    __m256i left = _mm256_setzero_si256();
    for (std::size_t w = 0; w < width; w += kLanes) {
      auto* block = reinterpret_cast<__m256i*>(set + w);
      const __m256i rest = _mm256_loadu_si256(block) & ~load(row, w);
      _mm256_storeu_si256(block, rest);
      left |= rest;
    }
    return _mm256_testz_si256(left, left) == 0;
  }
};

struct Avx512Rows {
  std::size_t width;

  [[ALLDIFF_AVX512]] __m512i load(const Word* row, std::size_t w) const {
    const __mmask8 inside = w + kBlockWords <= width ? 0xff : (1U << (width - w)) - 1;
    return _mm512_maskz_loadu_epi64(inside, row + w);
  }

  [[ALLDIFF_AVX512]] std::size_t first_common(const Word* row, const Word* set,
                                              std::size_t from) const {
    for (std::size_t w = from - from % kBlockWords; w < width; w += kBlockWords) {
      const __mmask8 common = _mm512_test_epi64_mask(load(row, w), _mm512_loadu_si512(set + w));
      if (common != 0) return w + lowest_bit(common);
    }
    return width;
  }

  [[ALLDIFF_AVX512]] bool intersect(const Word* row, const Word* set) const {
    return first_common(row, set, 0) < width;
  }

  [[ALLDIFF_AVX512]] bool subtract(Word* set, const Word* row) const {
    __m512i left = _mm512_setzero_si512();
    for (std::size_t w = 0; w < width; w += kBlockWords) {
      const __m512i rest = _mm512_loadu_si512(set + w) & ~load(row, w);
      _mm512_storeu_si512(set + w, rest);
      left |= rest;
    }
    return _mm512_test_epi64_mask(left, left) != 0;
  }
};

#elif defined(__aarch64__)

/// NEON has no masked load, so the words after the last whole vectors are taken one by one.
struct NeonRows {
  static constexpr std::size_t kLanes = 2;
  std::size_t width;

  static bool any(uint64x2_t words) { return vmaxvq_u32(vreinterpretq_u32_u64(words)) != 0; }

  /// Two vectors share a test, whose result has to cross to a general register.
  std::size_t first_common(const Word* row, const Word* set, std::size_t from) const {
    const auto common = [&](std::size_t w) { return vld1q_u64(row + w) & vld1q_u64(set + w); };
    while (from + 2 * kLanes <= width && !any(common(from) | common(from + kLanes)))
      from += 2 * kLanes;
    return PortableRows<std::size_t>{width}.first_common(row, set, from);
  }

  bool intersect(const Word* row, const Word* set) const {
    return first_common(row, set, 0) < width;
  }

  bool subtract(Word* set, const Word* row) const {
    uint64x2_t left = vdupq_n_u64(0);
    std::size_t w = 0;
    for (; w + kLanes <= width; w += kLanes) {
      const uint64x2_t rest = vbicq_u64(vld1q_u64(set + w), vld1q_u64(row + w));
      vst1q_u64(set + w, rest);
      left |= rest;
    }
    return PortableRows<std::size_t>{width - w}.subtract(set + w, row + w) || any(left);
  }
};

#endif

/// Calls `work`, compiled for `simd`, with its row operations.
template <class Work>
auto with_simd(Simd simd, std::size_t width, Work work) {
#ifdef __aarch64__
  // Every such processor has NEON, so all code is compiled for it already.
  if (simd == Simd::neon) return work(NeonRows{width});
#endif
  return compiled_for(simd, [&]<Simd kSimd>(SimdTag<kSimd>) {
#ifdef __x86_64__
    if constexpr (kSimd == Simd::avx512) return work(Avx512Rows{width});
    if constexpr (kSimd == Simd::avx2) return work(Avx2Rows{width});
#endif
    if constexpr (kSimd == Simd::portable) return work(PortableRows<std::size_t>{width});
  });
}

}  // namespace alldiff
