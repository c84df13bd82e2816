#pragma once

#include <string>
#include <vector>

namespace alldiff::tables {

/// Printable text from which a POSIX shell gets these very words, and acts on nothing in them.
[[nodiscard]] std::string command_line(const std::vector<std::string>& words);

}  // namespace alldiff::tables
