#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

#include "alldiff/support/outcome.hpp"

namespace alldiff {

/// How much a filter removes. Each level names one fixpoint of the survey's Section 2.
enum class Level : std::uint8_t {
  value,   ///< Arc consistency on the disequalities.
  bounds,  ///< Bound consistency.
  range,   ///< Range consistency.
  domain,  ///< Hyper-arc consistency.
};

inline constexpr std::array kLevels{Level::value, Level::bounds, Level::range, Level::domain};

[[nodiscard]] constexpr std::string_view name_of(Level level) {
  constexpr std::array<std::string_view, 4> kNames{"value", "bounds", "range", "domain"};
  return kNames[static_cast<std::size_t>(level)];
}

[[nodiscard]] constexpr std::optional<Level> level_named(std::string_view name) {
  for (Level level : kLevels) {
    if (name_of(level) == name) return level;
  }
  return std::nullopt;
}

}  // namespace alldiff
