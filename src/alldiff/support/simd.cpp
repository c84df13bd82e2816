#include "alldiff/support/simd.hpp"

#ifdef __x86_64__
#include <cpuid.h>
#endif

#include <algorithm>
#include <cstdlib>
#include <string>

#include "alldiff/support/error.hpp"

namespace alldiff {

#ifdef __x86_64__
/// Clang 14 has no name for it in __builtin_cpu_supports.
static bool has_lzcnt() {
  std::array<unsigned, 4> r{};
  return __get_cpuid(0x80000001, r.data(), &r[1], &r[2], &r[3]) != 0 && (r[2] & bit_LZCNT) != 0;
}
#endif

std::string_view name_of(Simd simd) {
  constexpr std::array<std::string_view, kSimds.size()> kNames{"portable", "neon", "avx2",
                                                               "avx512"};
  return kNames[static_cast<std::size_t>(simd)];
}

bool processor_has(Simd simd) {
#ifdef __x86_64__
  static const bool avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi") &&
                           __builtin_cpu_supports("bmi2") && has_lzcnt();
  if (simd == Simd::avx2) return avx2;
  if (simd == Simd::avx512) {
    return avx2 && __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512vl") &&
           __builtin_cpu_supports("avx512dq");
  }
#elif defined(__aarch64__)
  if (simd == Simd::neon) return true;
#endif
  return simd == Simd::portable;
}

Simd required(Simd simd) {
  if (!processor_has(simd)) throw Error("this processor has no " + std::string(name_of(simd)));
  return simd;
}

Simd default_simd() {
  const char* wanted = std::getenv("ALLDIFF_SIMD");
  if (wanted == nullptr || *wanted == '\0') {
    return *std::find_if(kSimds.rbegin(), kSimds.rend(), processor_has);
  }
  for (Simd simd : kSimds) {
    if (name_of(simd) == wanted) return required(simd);
  }
  throw Error("ALLDIFF_SIMD is '" + std::string(wanted) +
              "': expected portable, neon, avx2 or avx512");
}

}  // namespace alldiff
