#pragma once

#include <optional>
#include <string_view>

namespace alldiff::page {

/// The content of a file of `web/`, which the build puts into the program.
[[nodiscard]] std::optional<std::string_view> asset(std::string_view name);

}  // namespace alldiff::page
