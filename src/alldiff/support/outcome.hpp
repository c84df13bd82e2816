#pragma once

#include <cstdint>

namespace alldiff {

/// What one call of a filter did.
enum class [[nodiscard]] Outcome : std::uint8_t{unchanged, narrowed, failed};

}  // namespace alldiff
