#pragma once

#include <optional>
#include <string>

#include "alldiff/assignment/scene.hpp"

namespace alldiff::assignment {

/// The scene as SVG, or nothing if it is too large to draw.
[[nodiscard]] std::optional<std::string> picture_of(const Scene& scene, const Drawing& drawing);

}  // namespace alldiff::assignment
