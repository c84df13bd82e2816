#pragma once

// Runs one piece of source as code for the instruction set that is chosen at run time.

#include <type_traits>

#include "alldiff/support/simd.hpp"

namespace alldiff {

template <Simd kSimd>
using SimdTag = std::integral_constant<Simd, kSimd>;

#ifdef __x86_64__

#define ALLDIFF_AVX2 gnu::target("avx2,bmi,bmi2,lzcnt")
#define ALLDIFF_AVX512 gnu::target("avx2,bmi,bmi2,lzcnt,avx512f,avx512vl,avx512dq")

template <class Work>
[[ALLDIFF_AVX2, gnu::flatten]] auto compiled_for_avx2(Work& work) {
  return work(SimdTag<Simd::avx2>{});
}

template <class Work>
[[ALLDIFF_AVX512, gnu::flatten]] auto compiled_for_avx512(Work& work) {
  return work(SimdTag<Simd::avx512>{});
}

#endif

/// Calls `work` with the tag of `simd`, or of `kWidest` if that is narrower. All that `work` calls
/// is inlined and compiled for that instruction set, so its plain loops are vectorised too.
template <Simd kWidest = Simd::avx512, class Work>
auto compiled_for([[maybe_unused]] Simd simd, Work work) {
#ifdef __x86_64__
  if constexpr (kWidest == Simd::avx512) {
    if (simd == Simd::avx512) return compiled_for_avx512(work);
  }
  if (simd != Simd::portable) return compiled_for_avx2(work);
#endif
  return work(SimdTag<Simd::portable>{});
}

}  // namespace alldiff
