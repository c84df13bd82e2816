#pragma once

namespace alldiff::cli {

/// The whole command. Returns the exit status.
[[nodiscard]] int run(int argc, const char* const* argv);

}  // namespace alldiff::cli
