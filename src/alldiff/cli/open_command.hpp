#pragma once

#include "alldiff/cli/arguments.hpp"

namespace alldiff::cli {

/// Serves the page and shows it in a browser, until a signal comes.
[[nodiscard]] Exit open_page(const Arguments& arguments);

}  // namespace alldiff::cli
