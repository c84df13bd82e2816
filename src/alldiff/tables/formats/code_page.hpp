#pragma once

#include <string>
#include <string_view>

namespace alldiff::tables {

/// The likeliest code page of a text that is not Unicode. Empty if there is no telling.
[[nodiscard]] std::string guess_code_page(std::string_view bytes);

}  // namespace alldiff::tables
