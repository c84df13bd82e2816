#pragma once

#include <string>
#include <vector>

#include "alldiff/render/scene.hpp"

namespace alldiff::assignment {

// Past these a graph is a thicket of lines.
inline constexpr std::size_t kMostGraphNodes = 30;
inline constexpr std::size_t kMostGraphEdges = 100;
// Past these a picture is a wall of some ten metres.
inline constexpr std::size_t kMostPeopleDrawn = 2000;
inline constexpr std::size_t kMostSlotsDrawn = 4000;
inline constexpr std::size_t kMostMarksDrawn = 500'000;

/// The scene as one SVG, or `in_parts` that a page can break between. None if it is too large.
[[nodiscard]] std::vector<std::string> pictures_of(const Scene& scene, const Drawing& drawing,
                                                   bool in_parts);

/// The one SVG. Throws if it is too large.
[[nodiscard]] std::string picture_of(const Scene& scene, const Drawing& drawing);

}  // namespace alldiff::assignment
