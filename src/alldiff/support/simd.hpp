#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace alldiff {

/// The vector instructions that a kernel may use, from the narrowest. All give the same answers.
enum class Simd : std::uint8_t { portable, neon, avx2, avx512 };

inline constexpr std::array kSimds{Simd::portable, Simd::neon, Simd::avx2, Simd::avx512};

[[nodiscard]] std::string_view name_of(Simd simd);
[[nodiscard]] bool processor_has(Simd simd);

/// `simd` itself; throws if the processor lacks it.
[[nodiscard]] Simd required(Simd simd);

/// The one named by the environment variable ALLDIFF_SIMD, or else the widest the processor has.
[[nodiscard]] Simd default_simd();

}  // namespace alldiff
